"""The first levels of the modular recurrence, for inputs whose minors vanish.

Every face weight x becomes x + rε with its own r, which leaves the value at ε = 0 alone
and makes every minor a non-zero series. A cell is ε^order times `length` known coefficients, of
which the first is not zero; `depth` is the room for them. The grid is dense.
"""

from typing import Any

import numpy as np

from .grid import row
from .jit import helper, kernel
from .modular import begin, finish, leading, weigh
from .residues import LANES, all_zero, field_of, get, invert_all, put, reduced, times
from .simd import Lanes, full_like

TOO_SHALLOW = -1


@helper
def _term(
    grid: Any, job: Any, work: Any, deep: Any, a: int, b: int, weights: Any, at: int, field: Any
) -> Lanes:
    """The coefficient of ε^at in the weighted product of the cells a and b."""
    total = full_like(field[0], 0.0)
    at -= deep.orders[a] + deep.orders[b]
    for k in range(at + 1):
        x, y = get(deep.series, a * deep.depth + k), get(deep.series, b * deep.depth + at - k)
        total = reduced(total + times(x, y, field), field)
    return weigh(total, grid, job, work.table, weights, field)


@helper
def _level(grid: Any, job: Any, work: Any, deep: Any, k: int, alive: Lanes, field: Any) -> Any:
    """Returns (alive, how many cells vanish at ε = 0 or TOO_SHALLOW)."""
    series, orders, lengths, depth = deep.series, deep.orders, deep.lengths, deep.depth
    size, vanishing = grid.order + 1 - k, 0
    for i in range(size):
        cell = row(grid, k, i)[1]
        for j in range(size):
            if not lengths[cell + j]:
                return alive, TOO_SHALLOW
            put(work.cells, i * size + j, get(series, (cell + j) * depth))
    alive = times(alive, invert_all(work.cells, size * size, work.scratch, field), field)
    for i in range(size):
        places = row(grid, k, i)
        _, cell, upper, lower, lam, mu, west, north, south, east = places
        for j in range(size):
            gap = leading(grid, job, work.powers, places, j)
            ul, ur, ll, lr, c = upper + j, upper + j + 1, lower + j, lower + j + 1, cell + j
            order = known = 2**60
            if gap <= 0:
                order = orders[ul] + orders[lr]
                known = order + min(lengths[ul], lengths[lr])
            if gap >= 0:
                order = min(order, orders[ll] + orders[ur])
                known = min(known, orders[ll] + orders[ur] + min(lengths[ll], lengths[ur]))
            length, reciprocal = 0, get(work.scratch, i * size + j)
            for at in range(order, known):
                total = full_like(alive, 0.0)
                if gap <= 0:
                    total = _term(
                        grid, job, work, deep, ul, lr, (mu + j, north + j, south + j), at, field
                    )
                if gap >= 0:
                    v = _term(
                        grid, job, work, deep, ll, ur, (lam + j, west + j, east + j), at, field
                    )
                    total = total + v
                if not length and all_zero(times(total, alive, field)):
                    order += 1
                    continue
                for m in range(length):
                    x = times(get(deep.quotient, m), get(series, c * depth + length - m), field)
                    total = reduced(total - x, field)
                put(deep.quotient, length, times(total, reciprocal, field))
                length += 1
                if length == lengths[c]:
                    break
            orders[c], lengths[c] = order - orders[c], length
            for m in range(length):
                put(series, c * depth + m, get(deep.quotient, m))
            if orders[c] <= 0 and not length:
                return alive, TOO_SHALLOW
            vanishing += orders[c] > 0
    return alive, vanishing


@kernel
def run(
    grid: Any,
    job: Any,
    work: Any,
    deep: Any,
    primes: np.ndarray,
    points: np.ndarray,
    out: np.ndarray,
) -> tuple[int, int]:
    """As `modular.run`, on series up to `deep.until` and until two levels in a row have no zero.

    Failure is a level beyond those, or TOO_SHALLOW.
    """
    for batch in range(primes.size // LANES):
        field = field_of(get(primes, batch))
        alive, multiplier = begin(job, work, get(points, batch), field)
        zero = full_like(alive, 0.0)
        for c in range(job.faces.size):
            deep.orders[c], deep.lengths[c] = 0, deep.depth
            put(deep.series, c * deep.depth, get(work.cells, c))
            put(deep.series, c * deep.depth + 1, full_like(zero, deep.directions[c]))
            for m in range(2, deep.depth):
                put(deep.series, c * deep.depth + m, zero)
        k, clean = 1, 2
        while k <= grid.order and (k <= deep.until or clean < 2):
            if job.stop[0] or all_zero(alive):
                break
            alive, vanishing = _level(grid, job, work, deep, k, alive, field)
            if vanishing == TOO_SHALLOW and not all_zero(alive):
                return batch, TOO_SHALLOW
            k, clean = k + 1, 0 if vanishing else clean + 1
        for c in range(job.faces.size):
            put(work.cells, c, zero if deep.orders[c] else get(deep.series, c * deep.depth))
        value, failed = finish(grid, job, work, k, alive, multiplier, field)
        if failed:
            return batch, failed
        put(out, batch, value)
    return primes.size // LANES, 0
