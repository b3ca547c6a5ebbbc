"""Alternating sign matrices, and the Robbins–Rumsey formulas.

>>> import lambdadet as ld
>>> [ld.asm.count(n) for n in range(6)]
[1, 1, 2, 7, 42, 429]
"""

from .bijection import random
from .counting import count
from .formulas import (
    central_row_sum,
    general_robbins_rumsey,
    robbins_rumsey,
    sum_over_larger,
    sum_over_smaller,
)
from .listing import arrays, matrices
from .matrix import ASM, compatible

__all__ = [
    "ASM",
    "arrays",
    "central_row_sum",
    "compatible",
    "count",
    "general_robbins_rumsey",
    "matrices",
    "random",
    "robbins_rumsey",
    "sum_over_larger",
    "sum_over_smaller",
]
