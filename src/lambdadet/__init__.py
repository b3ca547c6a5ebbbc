"""λ-determinants and weighted domino tilings of Aztec diamonds.

>>> import lambdadet as ld
>>> ld.det([[1, 2, 3], [4, 5, 6], [7, 8, 9]], 2)
11529/5
"""

from .central_row import central_row_observations, central_row_polynomial
from .determinant import condense, det, slogdet
from .errors import InputError, LambdadetError, LimitError, UndefinedError
from .matrices import generic_matrix, toeplitz_matrix
from .resources import limits
from .values.expression import Expression

__version__ = "0.1.0"
__all__ = [
    "Expression",
    "InputError",
    "LambdadetError",
    "LimitError",
    "UndefinedError",
    "central_row_observations",
    "central_row_polynomial",
    "condense",
    "det",
    "generic_matrix",
    "limits",
    "slogdet",
    "toeplitz_matrix",
]
