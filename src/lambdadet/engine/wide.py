"""Floats with a 64-bit exponent, for weights that are not negative.

The recurrence then never subtracts. It also gives two things to the exact routes: the size of
a result, and min-plus sums, which are the exponents of a run on powers of a tiny number.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from flint import arb

from .. import kernels
from ..errors import LimitError
from ..progress import bar
from ..resources import require
from ..values.balls import precision
from . import direct, storage, zeros
from .problem import FACES, Options, Problem
from .threads import pipeline

BAND = 16  # levels that a thread takes through the cache together
_NARROW = 130  # three weights within 2^±130 multiply safely as plain doubles
CELL_SECONDS = 1.2e-9


class Wide(direct.Scaled):
    """Numbers value·2^power. It rounds exactly as the kernel does."""

    __slots__ = ()

    @classmethod
    def of(cls, array: np.ndarray) -> Wide:
        """The absolute values of real weights, each rounded once; 0 becomes 1."""
        if array.dtype != object:
            return cls(*np.frexp(array if array.min() > 0 else np.abs(array) + (array == 0)))
        pairs = [_split(x) for x in array.flat]
        values, powers = zip(*pairs, strict=True)
        return cls(np.reshape(values, array.shape), np.reshape(powers, array.shape))

    def plain(self) -> np.ndarray:
        """As doubles, which must be able to hold them."""
        if not any(self.power.strides) and not self.power.flat[0]:
            return self.value
        return np.ldexp(self.value, self.power.astype(np.int32))

    def aligned(self, other: Wide) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Both values scaled to the larger power, and that power."""
        top = np.maximum(self.power, other.power)
        with np.errstate(under="ignore"):
            a, b = (
                np.ldexp(x.value, np.maximum(x.power - top, -1100).astype(np.int32))
                for x in (self, other)
            )
        return a, b, top

    def __add__(self, other: Wide) -> Wide:
        a, b, top = self.aligned(other)
        return Wide(a + b, top)

    def __truediv__(self, other: Wide) -> Wide:
        value, shift = np.frexp(self.value / other.value)
        return Wide(value, self.power - other.power + shift)


def _split(number: Any) -> tuple[float, int]:
    top, bottom = abs(int(number.numerator)) or 1, int(number.denominator)
    shift = top.bit_length() - bottom.bit_length()
    value, power = math.frexp((top << max(-shift, 0)) / (bottom << max(shift, 0)))
    return value, power + shift


def error_bound(order: int) -> float:
    """Bounds |log result − log exact value|.

    A cell rounds at most six times, and the result's logarithmic derivative by any cell lies in
    [−1, 1], being the mean of a face's exponent. Rounding the weights adds 4(n + 1)².
    """
    return 2 * (order + 2) ** 3 * 2.0**-53


class Encoded(NamedTuple):
    """A problem in `Wide` numbers, with t = 2^-gap: too small to show beside any other term."""

    problem: Problem
    gap: int


def decode(power: int, gap: int) -> tuple[int, int]:
    """A power of 2 as (power of t, remaining power of 2)."""
    of_t = -((power + gap // 2) // gap)
    return of_t, power + of_t * gap


def _extent(problem: Problem) -> int:
    """Bounds the sum of the absolute values of the integers in a tiling's factors."""
    sizes = (int(abs(array).max()) for array in problem.arrays().values())
    return (problem.order + 1) ** 2 * sum(sizes)


def _spread(array: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    return array if array.shape == shape else np.broadcast_to(array, shape)


def _convert(array: np.ndarray, is_face: bool) -> tuple[Wide, int]:
    """`Wide.of`, and a bound on |log₂|. Other weights of moderate size need no copy."""
    if not is_face and array.dtype == np.float64 and (low := array.min()) > 0:
        size = max(abs(math.frexp(x)[1]) for x in (low, array.max()))
        if size < _NARROW:
            return Wide(array, np.zeros((1,) * array.ndim, np.int32)), size + 1
    numbers = Wide.of(array)
    return numbers, int(abs(numbers.power).max()) + 1


def encode(problem: Problem, powers: Problem | None) -> Encoded:
    """Weights of which only the absolute value counts, each times a power of t."""
    split = {name: _convert(array, name in FACES) for name, array in problem.arrays().items()}
    wide = problem.but(**{name: numbers for name, (numbers, _) in split.items()})
    gap = 4 * (problem.order + 1) ** 2 * (sum(size for _, size in split.values()) + 2) + 4096
    reach = 1
    if powers is not None:
        names = tuple(powers.arrays())
        reach += min(_extent(powers), zeros.count(problem, powers.map(abs), names))
    if gap * reach >= 2**62:
        raise LimitError(
            f"at {problem.extent} these weights pass the fixed limit of a 64-bit exponent; "
            "try a lower order"
        )
    # Half-size exponents, where they suffice, make the kernel faster.
    integer = np.int32 if gap * reach < 2**30 else np.int64
    if powers is not None:
        wide = wide.zip(lambda x, k: Wide(x.value, x.power - gap * k) if k.any() else x, powers)
    wide = wide.map(lambda x: Wide(x.value, _spread(x.power.astype(integer, copy=False), x.shape)))
    return Encoded(wide, gap)


def _is_narrow(power: np.ndarray) -> bool:
    return (not any(power.strides) and not power.flat[0]) or bool(abs(power).max() < _NARROW)


def lay_out(problem: Problem, grid: storage.Grid) -> tuple[np.ndarray, ...]:
    """The kernel's state: the cells' mantissas and exponents, then the weights'."""
    values, powers = problem.map(lambda x: x.value), problem.map(lambda x: x.power)
    zero = powers.p.dtype.type(0)
    weights = {name: x for name, x in problem.arrays().items() if name not in FACES}
    if all(_is_narrow(x.power) for x in weights.values()):
        values = values.but(**{name: x.plain() for name, x in weights.items()})
        scales = np.empty(0, zero.dtype)
    else:
        scales = storage.weights(grid, powers, zero)
    flat = storage.weights(grid, values, 1.0)
    return storage.faces(grid, values, 1.0), storage.faces(grid, powers, zero), flat, scales


def bands(order: int) -> list[range]:
    return [range(low, min(low + BAND, order + 1)) for low in range(1, order + 1, BAND)]


def block_rows(order: int) -> int:
    """Rows a call: about a millisecond's worth, and never much more."""
    return max(4, min(96, 2**17 // (order + 1)))


def rise(
    grid: storage.Grid, state: tuple[np.ndarray, ...], coins: Any = None, shares: Any = None
) -> None:
    """Run the kernel from level 1 to the top; see `kernels.wide` for the outputs."""
    from ..kernels import wide as kernel

    n = grid.order
    if grid.shape != kernels.DENSE or shares is not None:
        step = max(1, 2**23 // (grid.rows * (grid.columns + 32)))
        with bar("condensing", n) as advance:
            for low in range(1, n + 1, step):
                kernel.rise_whole(grid, state, low, min(low + step, n + 1), shares)
                advance(step)
        return
    levels, rows = bands(n), block_rows(n)

    def work(stage: int, block: int) -> None:
        band, last = levels[stage], min((block + 1) * rows, n + 1)
        kernel.rise(grid, state, band.start, band.stop, block * rows, last, coins)

    stages = [range(band.start // rows, n // rows + 1) for band in levels]
    costs = [(n + 1 - band.start) ** 2 for band in levels]
    pipeline("condensing", work, stages, costs, n**3 / 3 * CELL_SECONDS)


def descend(
    label: str,
    order: int,
    levels: list[range],
    rows: int,
    seconds: float,
    work: Callable[[range, int, int], None],
) -> None:
    """work(band, first row, last row) over bands of levels, from the highest down."""

    def call(stage: int, block: int) -> None:
        band = levels[stage]
        work(band, block * rows, min((block + 1) * rows, order + 1 - band.start))

    stages = [range((order - band.start) // rows + 1) for band in levels]
    pipeline(label, call, stages, [(order + 1 - band.start) ** 2 for band in levels], seconds)


def afford(problem: Problem) -> None:
    job, instead = f"a float run of {problem.extent}", "a lower order or periodic weights"
    require("seconds", problem.cells * CELL_SECONDS + problem.order * 5e-8, job, instead)
    require("memory", problem.level_cells(0) * (64 + 128 * problem.has_edges), job, instead)


def _top(problem: Problem, options: Options) -> tuple[float, int]:
    slow = problem.order * 1.5e-4 + problem.cells * 4e-8
    fast = 2e-4 + problem.cells * CELL_SECONDS
    if options.route == "direct" or not (options.route or kernels.worthwhile(slow, fast)):
        last = direct.top(problem, direct.levels(problem))
        return float(last.value[0, 0]), int(last.power[0, 0])
    grid = storage.grid_for(problem)
    state = lay_out(problem, grid)
    rise(grid, state)
    return float(state[0][grid.result]), int(state[1][grid.result])


def leading(problem: Problem, powers: Problem | None, options: Options) -> tuple[int, float, int]:
    """(v, m, e): the sum over tilings, on absolute values, is m·2^e·t^v + higher powers of t."""
    afford(problem)
    encoded = encode(problem, powers)
    value, power = _top(encoded.problem, options)
    of_t, of_two = decode(power, encoded.gap)
    return of_t, value, of_two


def least(costs: Problem, options: Options) -> int:
    """The least sum over a tiling of cost × exponent, for integer costs in place of weights."""
    if not any(array.any() for array in costs.arrays().values()):
        return 0
    return leading(costs.map(np.ones_like), costs, options)[0]


def enclosure(value: float, power: int, order: int) -> Any:
    """A result as a ball whose radius says how many of its digits are sure."""
    with precision(64):
        return arb(value, value * min(2 * error_bound(order), 0.25)) * arb((1, power))
