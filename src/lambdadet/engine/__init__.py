"""The one recurrence, in every arithmetic. State a `Problem`; the dispatcher picks the route."""

from .dispatch import approximate, enclose, enclose_logarithm, logarithm, value
from .minors import minors
from .problem import Options, Problem

__all__ = [
    "Options",
    "Problem",
    "approximate",
    "enclose",
    "enclose_logarithm",
    "logarithm",
    "minors",
    "value",
]
