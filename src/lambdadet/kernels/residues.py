"""Arithmetic modulo several primes at once. Each is below 2^49 and is held in a double.

A `field` is the pair (primes, their reciprocals). Results lie within 0.8·p of zero, so a
residue of zero is always the double 0. A sum of up to five results may be multiplied by another.
"""

from typing import Any

import numpy as np

from . import LANES
from .jit import helper, inline
from .simd import ROUNDER, Lanes, as_bits, full_like, loader, multiply_modulo, packed, store, where

_load = loader(LANES)


@inline
def get(array: np.ndarray, at: int) -> Lanes:
    return _load(array, at * LANES)


@inline
def put(array: np.ndarray, at: int, value: Lanes) -> None:
    store(array, at * LANES, value)


@inline
def field_of(primes: Lanes) -> tuple[Lanes, Lanes]:
    return primes, full_like(primes, 1.0) / primes


@inline
def times(a: Lanes, b: Lanes, field: Any) -> Lanes:
    return multiply_modulo(a, b, field[0], field[1])


@inline
def reduced(a: Lanes, field: Any) -> Lanes:
    """For a within 8·p of zero."""
    return a - (a * field[1] + ROUNDER - ROUNDER) * field[0]


@inline
def all_zero(a: Lanes) -> bool:
    return packed(a != 0.0) == 0


@helper
def raised(a: Lanes, exponent: int, field: Any) -> Lanes:
    result = full_like(a, 1.0)
    while exponent:
        if exponent & 1:
            result = times(result, a, field)
        a, exponent = times(a, a, field), exponent >> 1
    return result


@helper
def inverse(a: Lanes, field: Any) -> Lanes:
    """a^(p−2): the inverse, and 0 for 0."""
    exponent = as_bits(field[0] + (ROUNDER - 2.0))
    result = full_like(a, 1.0)
    for bit in range(49):
        result = where((exponent >> bit & 1) > 0, times(result, a, field), result)
        a = times(a, a, field)
    return result


@helper
def invert_all(values: np.ndarray, count: int, out: np.ndarray, field: Any) -> Lanes:
    """Montgomery's trick. Returns the product: a lane where it is zero has no inverses."""
    product = full_like(field[0], 1.0)
    for at in range(count):
        put(out, at, product)
        product = times(product, get(values, at), field)
    running = inverse(product, field)
    for at in range(count - 1, -1, -1):
        put(out, at, times(get(out, at), running, field))
        running = times(running, get(values, at), field)
    return product
