"""The recurrence on positive floats whose mantissas and exponents are kept apart."""

from typing import Any

import numpy as np

from .bits import position, random_lanes
from .grid import row, row_count, wrap
from .jit import inline, kernel
from .simd import (
    Lanes,
    as_bits,
    counting,
    first_lanes,
    from_bits,
    full_like,
    loader,
    narrowed,
    packed,
    quarters,
    store,
    where,
    widened,
)

WIDTH = 16
_TILE = 64 * WIDTH  # columns: with a band of levels, a tile stays in the L2 cache
load, _load_four = loader(WIDTH), loader(4)
_NOTHING = np.zeros(4, np.int64)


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
def _toss(h: Lanes, v: Lanes, key: int, at: int) -> int:
    """A bit for each cell, set with probability h / (h + v).

    Sixteen random bits nearly always decide; when they do not, 52 more follow.
    """
    total, four = h + v, counting(_load_four(_NOTHING, 0))
    margin = h * 65536.0 - quarters(random_lanes(key, at, four)) * total
    heads = packed(margin > 0.0)
    if heads & packed(margin < total):
        more = random_lanes(key, at + WIDTH, counting(h))
        unit = from_bits(more >> 12 | 1023 << 52) - 1.0
        # Rounding must not give a chance to a term that is exactly zero.
        heads = packed(unit * total < margin) | packed(v != 0.0) ^ 0xFFFF
    return heads


@inline
def _spread(flow: np.ndarray, places: Any, j: int, h: Lanes, v: Lanes) -> None:
    """Share out what the four edges of each cell lack of probability 1, as H is to V."""
    west, north, south, east = places[6] + j, places[7] + j, places[8] + j, places[9] + j
    a, b, c, d = load(flow, west), load(flow, north), load(flow, south), load(flow, east)
    lack = (full_like(a, 1.0) - (a + d) - (b + c)) / (h + v)
    if places[0] - j < WIDTH:
        lack = where(first_lanes(lack, places[0] - j), lack, 0.0)
    store(flow, west, a + v * lack)
    store(flow, east, d + v * lack)
    store(flow, north, b + h * lack)
    store(flow, south, c + h * lack)


@inline
def _run(
    grid: Any, state: Any, span: Any, edges: bool, general: bool, coins: Any, shares: Any, flow: Any
) -> None:
    k, i, start, stop = span
    places, form = row(grid, k, i), (edges, general, state[2][grid.bias], state[2][0])
    for j in range(max(start, 0), min(stop, places[0]), WIDTH):
        h, v, top = terms(state, places, j, form)
        replace(state, places, j, h + v, top)
        if coins is not None:
            bits, offsets, key = coins
            at = 4 * (offsets[k] + i * ((places[0] + 63) >> 6)) + j // WIDTH
            bits[np.uint64(at)] = _toss(h, v, key, position(grid.order, k, i) + 2 * j)
        if shares is not None:
            store(shares[0], shares[1][k] + i * places[0] + j, h / (h + v))
        if flow is not None:
            _spread(flow, places, j, h, v)


@inline
def _step(grid: Any, state: Any, span: Any, coins: Any, shares: Any, flow: Any) -> None:
    """The span (level, row, first column, end) of cells. Outputs that are None compile away."""
    # Constant flags give each usual case a loop with no branches.
    if grid.varying_bias or state[3].size:
        _run(grid, state, span, grid.has_edges > 0, np.bool_(True), coins, shares, flow)
    elif grid.has_edges:
        _run(grid, state, span, np.bool_(True), np.bool_(False), coins, shares, flow)
    else:
        _run(grid, state, span, np.bool_(False), np.bool_(False), coins, shares, flow)


@kernel
def rise(grid: Any, state: Any, low: int, high: int, first: int, last: int, coins: Any) -> None:
    """Dense levels low ≤ k < high, in the rows with first ≤ i + k < last.

    The rows and the tiles lean back as k grows, so that every input is ready, and still cached.
    `coins`, if given, is (bits, each level's offset in words, key), and gets a toss a cell.
    """
    for tile in range(0, grid.order + 1 - low + WIDTH * (high - low), _TILE):
        for leaning in range(first, last):
            for k in range(low, min(high, leaning + 1)):
                start = tile - WIDTH * (k - low)
                _step(grid, state, (k, leaning - k, start, start + _TILE), coins, None, None)


@kernel
def fall(
    grid: Any, state: Any, low: int, high: int, first: int, last: int, coins: Any, flow: Any
) -> None:
    """Undo the dense levels high > k ≥ low, in the rows first ≤ i < last.

    `flow`, laid out like the weights, ends up holding the edge probabilities.
    """
    for tile in range(0, grid.order + 1 - low, _TILE // 2):
        for i in range(first, last):
            for k in range(min(high - 1, grid.order - i), low - 1, -1):
                _step(grid, state, (k, i, tile, tile + _TILE // 2), coins, None, flow)


@kernel
def rise_whole(grid: Any, state: Any, low: int, high: int, shares: Any) -> None:
    """Levels low ≤ k < high of any grid, one after the other.

    `shares`, if given, is (table, each level's offset), and gets H's share of each cell.
    """
    for k in range(low, high):
        for i in range(row_count(grid, k)):
            _step(grid, state, (k, i, np.int64(0), 2 * grid.order + 2), None, shares, None)
        wrap(grid, k, state[0], np.int64(1))
        wrap(grid, k, state[1], np.int64(1))
