"""The recurrence on positive floats whose mantissas and exponents are kept apart."""

from typing import Any

import numpy as np

from .grid import row, row_count, wrap
from .jit import inline, kernel
from .simd import (
    Lanes,
    as_bits,
    first_lanes,
    from_bits,
    loader,
    narrowed,
    packed,
    store,
    where,
    widened,
)

WIDTH = 16
_TILE = 64 * WIDTH  # columns: with a band of levels, a tile stays in the L2 cache
load = loader(WIDTH)


@inline
def terms(state: Any, places: Any, j: int, form: Any) -> tuple[Lanes, Lanes, Lanes]:
    """The H term and the V term of some cells, and the exponent that both are scaled to."""
    mantissas, exponents, weights, scales = state
    _, _, upper, lower, lam, mu, west, north, south, east = places
    edges, general, h_bias, v_bias = form
    h = load(mantissas, upper + j) * load(mantissas, lower + j + 1)
    v = load(mantissas, lower + j) * load(mantissas, upper + j + 1)
    h_exponent = load(exponents, upper + j) + load(exponents, lower + j + 1)
    v_exponent = load(exponents, lower + j) + load(exponents, upper + j + 1)
    if edges:
        h = h * (load(weights, north + j) * load(weights, south + j))
        v = v * (load(weights, west + j) * load(weights, east + j))
    if general:
        h, v = h * load(weights, mu + j), v * load(weights, lam + j)
    else:
        h, v = h * h_bias, v * v_bias
    if general and scales.size:
        h_exponent, v_exponent = (
            h_exponent + load(scales, mu + j),
            v_exponent + load(scales, lam + j),
        )
        if edges:
            h_exponent = h_exponent + load(scales, north + j) + load(scales, south + j)
            v_exponent = v_exponent + load(scales, west + j) + load(scales, east + j)
    gap = v_exponent - h_exponent
    if not packed((gap + 512 & -1024) != 0):  # as nearly always: scaling V alone is safe
        return h, from_bits(as_bits(v) + (widened(gap) << 52)), h_exponent
    top = where(h_exponent > v_exponent, h_exponent, v_exponent)
    return h * _two_to(h_exponent - top), v * _two_to(v_exponent - top), top


@inline
def _two_to(exponent: Lanes) -> Lanes:
    """2^exponent for exponents up to 0, and exactly 0 below the normal range."""
    biased = widened(exponent) + 1023
    return from_bits(where(biased > 0, biased, 0) << 52)


@inline
def replace(state: Any, places: Any, j: int, total: Lanes, top: Lanes) -> None:
    """Put total·2^top / cell in place of the cells of a row from j on."""
    mantissas, exponents, _, _ = state
    left, at = places[0] - j, places[1] + j
    old, old_exponent = load(mantissas, at), load(exponents, at)
    bits = as_bits(total / old)
    mantissa = from_bits(bits & (2**52 - 1) | 1022 << 52)
    exponent = top - old_exponent + narrowed(bits >> 52, top) - 1022
    if left < WIDTH:
        inside = first_lanes(old, left)
        mantissa, exponent = where(inside, mantissa, old), where(inside, exponent, old_exponent)
    store(mantissas, at, mantissa)
    store(exponents, at, exponent)


@inline
def _run(state: Any, places: Any, start: int, stop: int, form: Any) -> None:
    for j in range(start, stop, WIDTH):
        h, v, top = terms(state, places, j, form)
        replace(state, places, j, h + v, top)


@inline
def _step(grid: Any, state: Any, k: int, i: int, start: int, stop: int) -> None:
    places = row(grid, k, i)
    start, stop, biases = max(start, 0), min(stop, places[0]), (state[2][grid.bias], state[2][0])
    # Constant flags give each usual case a loop with no branches.
    if grid.varying_bias or state[3].size:
        _run(state, places, start, stop, (grid.edge_plane > 0, True, biases[0], biases[1]))
    elif grid.edge_plane:
        _run(state, places, start, stop, (True, False, biases[0], biases[1]))
    else:
        _run(state, places, start, stop, (False, False, biases[0], biases[1]))


@kernel
def rise(grid: Any, state: Any, low: int, high: int, first: int, last: int) -> None:
    """Dense levels low ≤ k < high, in the rows with first ≤ i + k < last.

    The rows and the tiles lean back as k grows, so that every input is ready, and still cached.
    """
    for tile in range(0, grid.order + 1 - low + WIDTH * (high - low), _TILE):
        for leaning in range(first, last):
            for k in range(low, min(high, leaning + 1)):
                start = tile - WIDTH * (k - low)
                _step(grid, state, k, leaning - k, start, start + _TILE)


@kernel
def rise_compact(grid: Any, state: Any, low: int, high: int) -> None:
    """Periodic or Toeplitz levels low ≤ k < high."""
    for k in range(low, high):
        for i in range(row_count(grid, k)):
            _step(grid, state, k, i, np.int64(0), 2 * grid.order + 2)
        wrap(grid, k, state[0], np.int64(1))
        wrap(grid, k, state[1], np.int64(1))
