"""Random tilings by shuffling. The routes differ only in where the coins come from.

- "table": the H shares are few, as for periodic weights, so they are computed once and kept.
- "forward": one run up the recurrence tosses all n³/3 coins.
- "backward": the run up is undone band by band, tossing each band's coins just before use.
"""

from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from .. import kernels
from ..errors import InputError, quote
from ..resources import require
from . import wide
from .measure import Run
from .problem import Problem
from .storage import grid_for
from .structure import compact

Route = Literal["table", "forward", "backward"]
_TABLE_CELLS = 2**18  # for dense weights; beyond it, tossing in the float kernel is faster
_PERIODIC_TABLE_CELLS = 2**24
_COIN_BYTES = 3e8
_BAND, _ROWS = 64, 256  # of a call that only shuffles
_FACE_SECONDS = 2.5e-11


class Source(NamedTuple):
    """The shuffle's coins: tossed already, or fair, or by a table with `rows`×`columns` period."""

    key: int
    offsets: np.ndarray
    coins: np.ndarray = np.empty(0, np.int64)
    fair: np.ndarray = np.empty(0, bool)
    shares: np.ndarray = np.empty(0)
    cycle: np.ndarray = np.empty(0, np.int32)
    rows: int = 0
    columns: int = 0


def generator(seed: Any) -> np.random.Generator:
    try:
        return np.random.default_rng(seed)
    except (TypeError, ValueError):
        raise InputError(
            f"a seed is a whole number from 0 up or a NumPy Generator, not {quote(seed)}"
        ) from None


def next_key(draws: np.random.Generator) -> int:
    """All the randomness of one tiling."""
    return int(draws.integers(2**63))


def _offsets(sizes: np.ndarray) -> np.ndarray:
    """Where each level starts, from level 0, which is empty, to one past the top."""
    return np.cumsum([0, 0, *sizes])


class Sampler:
    """Draws from a problem that `measure.checked` has passed."""

    def __init__(self, problem: Problem, route: Route | None = None) -> None:
        n, job = problem.order, f"a random tiling of order {problem.order}"
        require("memory", 3 * n * n, job, "a lower order")
        require("seconds", n**3 / 3 * _FACE_SECONDS, job, "a lower order")
        self.problem = compact(problem)
        periodic = grid_for(self.problem).shape == kernels.PERIODIC
        if route is None:
            cells = n * self.problem.level_cells(0) if periodic else n**3 // 3
            small = cells <= (_PERIODIC_TABLE_CELLS if periodic else _TABLE_CELLS)
            route = "table" if small else "forward" if n**3 / 24 <= _COIN_BYTES else "backward"
        self.route = route
        sizes = np.arange(n, 0, -1)
        self.offsets = _offsets(sizes * ((sizes + 63) // 64))
        if route == "table":
            self.table = self._tabulate(periodic, sizes)

    def _tabulate(self, periodic: bool, sizes: np.ndarray) -> Source:
        run = Run(self.problem, dense=not periodic)
        rows, columns = run.grid[2:4] if periodic else (0, 0)
        offsets = _offsets(np.full_like(sizes, rows * columns) if periodic else sizes**2)
        shares = np.empty(offsets[-1] + 16)
        run.rise(shares=(shares, offsets))
        unfair = np.cumsum(np.append(0, shares[: offsets[-1]] != 0.5))[offsets]
        cycle = np.arange(2 * len(sizes) + 1, dtype=np.int32)
        cycle %= columns or len(cycle)
        return Source(
            0,
            offsets,
            fair=np.diff(unfair) == 0,
            shares=shares,
            cycle=cycle,
            rows=rows,
            columns=columns,
        )

    def _shuffler(self, key: int, planes: np.ndarray) -> tuple[Any, int, int, float]:
        """(work on a band's rows, levels in a band, rows in a call, seconds a face)."""
        from ..kernels.shuffle import WORDS, grow
        from ..kernels.wide import fall

        n = self.problem.order

        def shuffle(source: Source, band: range, first: int, last: int) -> None:
            grow(n, planes, source, band.stop, band.start, first, last, np.empty(WORDS, np.int64))

        if self.route == "table":
            source = self.table._replace(key=key)
            return lambda *part: shuffle(source, *part), _BAND, _ROWS, 10 * _FACE_SECONDS
        run = Run(self.problem, dense=True)
        if self.route == "forward":
            source = Source(key, self.offsets, np.empty(self.offsets[-1] + WORDS, np.int64))
            run.rise(coins=(source.coins.view(np.uint16), self.offsets, key))
            return lambda *part: shuffle(source, *part), _BAND, _ROWS, _FACE_SECONDS
        run.rise()

        def undo_and_shuffle(band: range, first: int, last: int) -> None:
            # Room for just these rows of these levels.
            words = (n + 64 - np.arange(band.start, band.stop)) // 64
            offsets = np.empty(band.stop, np.int64)
            offsets[band.start :] = (last - first) * (np.cumsum(words) - words) - first * words
            coins = np.empty((last - first) * words.sum() + WORDS, np.int64)
            tosses = coins.view(np.uint16), offsets, key
            fall(run.grid, run.state, band.start, band.stop, first, last, tosses, None)
            shuffle(Source(key, offsets, coins), band, first, last)

        return undo_and_shuffle, wide.BAND, wide.block_rows(n), wide.CELL_SECONDS

    def grow(self, key: int, orders: Sequence[int]) -> Iterator[np.ndarray]:
        """Yield the tiling at each of some rising orders, as the bit planes of a `Tiling`."""
        from ..kernels.shuffle import WORDS, place

        n = self.problem.order
        planes = np.zeros((4, n, -(-n // (64 * WORDS)) * WORDS), np.int64)
        work, height, rows, seconds = self._shuffler(key, planes)
        high = n + 1
        for order in orders:
            low = n + 1 - order
            bands = [range(max(top - height, low), top) for top in range(high, low, -height)]
            wide.descend("shuffling", n, bands, rows, (high - low) * order**2 / 3 * seconds, work)
            out, high = np.zeros((2, 2 * order, -(-order // 4)), np.uint8), low
            for first in range(0, order, 1000):
                place(planes, low, order, first, min(first + 1000, order), out)
            yield out
