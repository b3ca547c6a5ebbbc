"""The one recurrence, in every arithmetic. State a `Problem`; `Recurrence` picks the route."""

from .minors import afford_all, minors
from .problem import Options, Problem
from .quantity import Product, Quantity, Recurrence

__all__ = ["Options", "Problem", "Product", "Quantity", "Recurrence", "afford_all", "minors"]
