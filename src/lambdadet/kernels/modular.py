"""The recurrence modulo primes, with one (prime, value of the symbol) in each lane.

A cell holds the leading coefficient of its value in t, and `powers` the power of t. `alive` is
the product of all divisors so far: the result of a lane counts only if it is not zero.
"""

from typing import Any

import numpy as np

from .grid import row, row_count, wrap
from .jit import helper, inline, kernel
from .residues import (
    LANES,
    all_zero,
    field_of,
    get,
    inverse,
    invert_all,
    put,
    raised,
    reduced,
    times,
)
from .simd import Lanes, full_like, packed, where

# Loops for: no zeros, no edges, μ = 1 and one λ; that, with |λ| ≤ 4, which needs no reduction.
_GENERAL, _PLAIN, _SMALL = range(3)
_CACHED_CELLS = 800  # share an inversion: their two passes then stay in the L2 cache


@inline
def weigh(x: Lanes, grid: Any, job: Any, table: np.ndarray, at: Any, field: Any) -> Lanes:
    """x times a bias and two edges. Entry 0 of the table is 1, and costs nothing."""
    if job.weights[at[0]]:
        x = times(x, get(table, job.weights[at[0]]), field)
    if grid.has_edges:
        if job.weights[at[1]]:
            x = times(x, get(table, job.weights[at[1]]), field)
        if job.weights[at[2]]:
            x = times(x, get(table, job.weights[at[2]]), field)
    return x


@inline
def leading(grid: Any, job: Any, powers: np.ndarray, places: Any, j: int) -> int:
    """Update a cell's power of t. Returns the H term's power minus the V term's."""
    if not job.weight_powers.size:
        return 0
    _, cell, upper, lower, lam, mu, west, north, south, east = places
    h = powers[upper + j] + powers[lower + j + 1] + job.weight_powers[mu + j]
    v = powers[lower + j] + powers[upper + j + 1] + job.weight_powers[lam + j]
    if grid.has_edges:
        h += job.weight_powers[north + j] + job.weight_powers[south + j]
        v += job.weight_powers[west + j] + job.weight_powers[east + j]
    powers[cell + j] = min(h, v) - powers[cell + j]
    return h - v


@inline
def _numerator(grid: Any, job: Any, work: Any, places: Any, j: int, field: Any, form: int) -> Lanes:
    """H term + V term."""
    _, _, upper, lower, lam, mu, west, north, south, east = places
    h = times(get(work.cells, upper + j), get(work.cells, lower + j + 1), field)
    v = times(get(work.cells, lower + j), get(work.cells, upper + j + 1), field)
    if form == _SMALL:
        return h + v * get(work.table, job.weights[0])
    if form == _PLAIN:
        return h + times(v, get(work.table, job.weights[0]), field)
    gap = leading(grid, job, work.powers, places, j)
    if gap <= 0:
        h = weigh(h, grid, job, work.table, (mu + j, north + j, south + j), field)
    if gap >= 0:
        v = weigh(v, grid, job, work.table, (lam + j, west + j, east + j), field)
    return h + v if gap == 0 else h if gap < 0 else v


@inline
def _rows(
    grid: Any, job: Any, work: Any, k: int, first: int, last: int, field: Any, form: int
) -> Lanes:
    """Some rows of a level, with one inversion. Returns the product of their divisors."""
    cells, scratch = work.cells, work.scratch
    product, done = full_like(field[0], 1.0), 0
    for i in range(first, last):
        places = row(grid, k, i)
        count, cell = places[:2]
        for j in range(count):
            total = _numerator(grid, job, work, places, j, field, form)
            put(scratch, done + j, times(total, product, field))
            product = times(product, get(cells, cell + j), field)
        done += count
    running = inverse(product, field)
    for i in range(last - 1, first - 1, -1):
        count, cell = row(grid, k, i)[:2]
        done -= count
        for j in range(count - 1, -1, -1):
            divisor = get(cells, cell + j)
            put(cells, cell + j, times(get(scratch, done + j), running, field))
            running = times(running, divisor, field)
    return product


@helper
def _level(grid: Any, job: Any, work: Any, k: int, alive: Lanes, field: Any) -> Lanes:
    general = (
        grid.has_edges or grid.varying_bias or job.weight_powers.size or job.weights[grid.bias]
    )
    lam = get(work.table, job.weights[0])
    rows, step = row_count(grid, k), _CACHED_CELLS // row(grid, k, 0)[0] + 1
    for first in range(0, rows, step):
        last = min(first + step, rows)
        if general:
            alive = times(alive, _rows(grid, job, work, k, first, last, field, _GENERAL), field)
        elif packed(lam * lam > 16.0):
            alive = times(alive, _rows(grid, job, work, k, first, last, field, _PLAIN), field)
        else:
            alive = times(alive, _rows(grid, job, work, k, first, last, field, _SMALL), field)
    wrap(grid, k, work.cells, np.int64(LANES))
    wrap(grid, k, work.powers, np.int64(1))
    return alive


@inline
def _polynomial(job: Any, at: int, x: Lanes, field: Any) -> Lanes:
    value = x
    for term in range(job.polynomials[at], job.polynomials[at + 1]):
        number = full_like(x, job.limbs[job.coefficients[term]])
        for limb in range(job.coefficients[term] + 1, job.coefficients[term + 1]):
            number = times(number, full_like(x, 2.0**32), field) + job.limbs[limb]
        if term > job.polynomials[at]:
            number = reduced(times(value, x, field) + number, field)
        value = number
    return value


@inline
def _gather(above: Lanes, below: Lanes, x: Lanes, power: int, field: Any) -> tuple[Lanes, Lanes]:
    """The fraction above / below, times x^power."""
    if abs(power) > 1:
        x = raised(x, abs(power), field)
    if power > 0:
        above = times(above, x, field)
    elif power < 0:
        below = times(below, x, field)
    return above, below


@helper
def begin(job: Any, work: Any, x: Lanes, field: Any) -> tuple[Lanes, Lanes]:
    """Fill the table of weights and the first two levels. Returns (alive, multiplier).

    Weight w is x^shift[w] · polynomial[2w] / polynomial[2w + 1]. The multiplier, which makes the
    result an integer, is x^shift[-1] times each polynomial to its exponent.
    """
    # Ones are skipped, and all divisions share one inversion.
    alive = above = below = full_like(x, 1.0)
    quotients = 0
    for w in range(job.exponents.size // 2):
        top, bottom = _polynomial(job, 2 * w, x, field), _polynomial(job, 2 * w + 1, x, field)
        alive = times(alive, top, field)
        above, below = _gather(above, below, top, job.exponents[2 * w], field)
        above, below = _gather(above, below, bottom, job.exponents[2 * w + 1], field)
        top, bottom = _gather(top, bottom, x, job.shifts[w], field)
        put(work.table, w, top)
        if not all_zero(bottom - 1.0):
            put(work.values, quotients, bottom)
            work.quotients[quotients] = w
            quotients += 1
    above, below = _gather(above, below, x, job.shifts[-1], field)
    put(work.values, quotients, below)
    alive = times(alive, invert_all(work.values, quotients + 1, work.inverses, field), field)
    multiplier = times(above, get(work.inverses, quotients), field)
    for at in range(quotients):
        w = work.quotients[at]
        put(work.table, w, times(get(work.table, w), get(work.inverses, at), field))
    for at in range(job.faces.size):
        put(work.cells, at, get(work.table, job.faces[at]))
    for at in range(job.face_powers.size):
        work.powers[at] = job.face_powers[at]
    return alive, multiplier


@helper
def finish(
    grid: Any, job: Any, work: Any, first: int, alive: Lanes, multiplier: Lanes, field: Any
) -> tuple[Lanes, int]:
    """Run from level `first` on. Returns the result, with p in the dead lanes, and the level at
    which a divisor was zero in all lanes, or 0."""
    if not all_zero(alive):
        for k in range(first, grid.order + 1):
            if job.stop[0]:
                break
            alive = _level(grid, job, work, k, alive, field)
            if all_zero(alive):
                return alive, k
    value = times(get(work.cells, grid.result), multiplier, field)
    return where(alive != 0.0, value, field[0]), 0


@kernel
def run(
    grid: Any, job: Any, work: Any, primes: np.ndarray, points: np.ndarray, out: np.ndarray
) -> tuple[int, int]:
    """Batch after batch, until one fails: returns (batches done, the level where it failed)."""
    for batch in range(primes.size // LANES):
        field = field_of(get(primes, batch))
        alive, multiplier = begin(job, work, get(points, batch), field)
        value, failed = finish(grid, job, work, np.int64(1), alive, multiplier, field)
        if failed:
            return batch, failed
        put(out, batch, value)
    return primes.size // LANES, 0


@kernel
def interpolate(
    primes: np.ndarray, starts: np.ndarray, values: np.ndarray, spare: np.ndarray
) -> None:
    """Turn the values at starts, starts + 1, ... into coefficients, for one batch of primes."""
    field, start = field_of(get(primes, 0)), get(starts, 0)
    count = values.size // LANES
    for step in range(1, count):
        for at in range(count - 1, step - 1, -1):
            put(values, at, reduced(get(values, at) - get(values, at - 1), field))
    factorial = full_like(start, 1.0)
    for step in range(1, count):
        factorial = times(factorial, full_like(start, step), field)
    scale = inverse(factorial, field)
    # Horner's rule on Newton's form, with the coefficients growing in `spare`.
    for step in range(count - 1, -1, -1):
        node, carry = start + step, times(get(values, step), scale, field)
        for at in range(count - 1 - step):
            old = get(spare, at)
            put(spare, at, reduced(carry - times(old, node, field), field))
            carry = old
        put(spare, count - 1 - step, carry)
        scale = times(scale, full_like(start, step), field)
    for at in range(count):
        put(values, at, get(spare, at))
