"""Domino shuffling on four bit planes, 256 faces at a time.

Level k of the recurrence makes the diamond of order m = n + 1 − k. Bit j of a row is an edge of
the face q[i, j]: W and N lie in row i of their planes, and S and E in row i + k − 1. Sliding is
then a shift by one bit, or nothing at all.
"""

from typing import Any

import numpy as np

from .bits import position, random_lanes, random_unit
from .jit import inline, kernel
from .simd import Lanes, counting, full_like, loader, lowest_bit, preceding, store, where

WORDS = 4
load = loader(WORDS)


@inline
def _table_coins(
    source: Any, k: int, i: int, size: int, word: int, at: int, scratch: np.ndarray
) -> None:
    """Toss a coin for each bit in the scratch words, by the table of H shares."""
    start, turn = source.offsets[k] + i * size, 0
    if source.rows:
        turn = k // 2
        start = (
            source.offsets[k]
            + np.int64(np.uint32(i + turn) % np.uint32(source.rows)) * source.columns
        )
    for w in range(WORDS):
        empty, heads = scratch[w], 0
        while empty:
            bit = lowest_bit(empty)
            j = 64 * (word + w) + bit
            share = source.shares[np.uint64(start + source.cycle[np.uint64(j + turn)])]
            heads |= np.int64(random_unit(source.key, at + j) < share) << bit
            empty &= empty - 1
        scratch[w] = heads


@inline
def _inside(like: Lanes, bits: int) -> Lanes:
    """The mask of so many first bits."""
    left = full_like(like, bits) - (counting(like) << 6)
    return where(left < 64, (full_like(like, 1) << (where(left > 0, left, 0) & 63)) - 1, -1)


@kernel
def grow(
    order: int,
    planes: np.ndarray,
    source: Any,
    high: int,
    low: int,
    first: int,
    last: int,
    scratch: np.ndarray,
) -> None:
    """Levels high > k ≥ low, downwards, in the rows first ≤ i < last. A set coin is horizontal."""
    stride, plane = planes.shape[2], planes.shape[1] * planes.shape[2]
    for i in range(first, last):
        for k in range(min(high - 1, order - i), low - 1, -1):
            size, at = order + 1 - k, position(order, k, i)
            west, south = i * stride, (i + k - 1) * stride + 2 * plane
            north, east = west + plane, south + plane
            north_before = east_before = full_like(load(planes, 0), 0)
            for w in range(0, (size + 63) // 64, WORDS):
                # Each name says where the domino is about to be.
                a, b = load(planes, west + w), load(planes, south + w)
                c, d = load(planes, north + w), load(planes, east + w)
                up = c << 1 | preceding(north_before, c) >> 63
                right = d << 1 | preceding(east_before, d) >> 63
                north_before, east_before = c, d
                empty = (a | b | up | right) ^ -1
                if size - 64 * w < 64 * WORDS:
                    empty = empty & _inside(empty, size - 64 * w)
                if source.coins.size:
                    heads = load(source.coins, source.offsets[k] + i * ((size + 63) // 64) + w)
                elif source.fair[k]:
                    heads = random_lanes(source.key, at + w, counting(empty))
                else:
                    store(scratch, 0, empty)
                    _table_coins(source, k, i, size, w, at, scratch)
                    heads = load(scratch, 0)
                # Two dominoes that meet are destroyed; an empty face gets a new pair.
                across = (a & right) ^ (empty & (heads ^ -1))
                along = (b & up) ^ (empty & heads)
                store(planes, west + w, a ^ across)
                store(planes, east + w, right ^ across)
                store(planes, south + w, b ^ along)
                store(planes, north + w, up ^ along)


@kernel
def place(planes: np.ndarray, k: int, size: int, first: int, last: int, out: np.ndarray) -> None:
    """Turn rows of faces by 45°, into the bit planes of a `Tiling`."""
    for i in range(first, last):
        for side in range(4):
            vertical = side == 0 or side == 3
            for w in range((size + 63) // 64):
                bits = planes[side, i + (k - 1) * (side // 2), w]
                while bits:
                    j = 64 * w + lowest_bit(bits)
                    x, y = i + j + (side == 3), j - i + size - 1 + (side == 1)
                    out[np.int64(vertical), np.uint64(y), np.uint64(x >> 3)] |= 1 << (x & 7)
                    bits &= bits - 1
