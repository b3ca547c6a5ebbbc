"""Residues of a cleared problem at any list of (prime, point) pairs, by the modular kernels."""

from typing import Any, NamedTuple

import numpy as np

from ..kernels import LANES
from ..resources import require, threads
from . import storage
from .clearing import Cleared

CELL_SECONDS = 1.2e-9  # for each lane
INVERSION_CELLS = 40  # what a level's one inversion costs, in cells


class Job(NamedTuple):
    """The kernels' input. `polynomials` slices `coefficients`, which slices the 32-bit `limbs`;
    all run from the most significant down."""

    limbs: np.ndarray
    coefficients: np.ndarray
    polynomials: np.ndarray
    shifts: np.ndarray
    exponents: np.ndarray
    faces: np.ndarray
    weights: np.ndarray
    face_powers: np.ndarray
    weight_powers: np.ndarray
    stop: np.ndarray


class Work(NamedTuple):
    cells: np.ndarray
    scratch: np.ndarray
    values: np.ndarray
    inverses: np.ndarray
    table: np.ndarray
    powers: np.ndarray
    quotients: np.ndarray


class Deep(NamedTuple):
    depth: int
    until: int
    series: np.ndarray
    quotient: np.ndarray
    orders: np.ndarray
    lengths: np.ndarray
    directions: np.ndarray


def _digits(parts: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    if parts.dtype == np.int64 and abs(parts).max() < 2**47:  # a first limb may be this large
        each = np.arange(len(parts) + 1)
        return parts.astype(float), each, each
    rows = [
        [x] if isinstance(x, int) else [int(c) for c in x.coeffs()[::-1]] for x in parts.tolist()
    ]
    # Two's complement, so only the first limb of a number has a sign.
    words = [c.to_bytes(c.bit_length() // 32 * 4 + 4, signed=True) for row in rows for c in row]
    data, starts = b"".join(words), np.cumsum([0, *(len(word) // 4 for word in words)])
    limbs = np.frombuffer(data, ">u4").astype(float)
    limbs[starts[:-1]] = np.frombuffer(data, ">i4")[starts[:-1]]
    return limbs, starts, np.cumsum([0, *map(len, rows)])


def _vectors(count: int) -> np.ndarray:
    """Room for so many cells, starting on a cache line."""
    room = np.empty(count * LANES + 8)
    skip = -room.__array_interface__["data"][0] % 64 // 8
    return room[skip : skip + count * LANES]


class Solver:
    """Runs the kernels, and remembers for later calls how deep a series the input needs."""

    def __init__(self, cleared: Cleared, seconds: float) -> None:
        self.index, self.powers, self.seconds = cleared.index, cleared.powers, seconds
        self.table = (*_digits(cleared.parts), cleared.shifts, cleared.exponents)
        self.stopped = np.zeros(1, np.int64)
        self.series = 0, 0  # (depth, last level)
        self._jobs: dict[bool, tuple[storage.Grid, Job]] = {}

    def stop(self) -> None:
        self.stopped[0] = 1

    def _job(self, dense: bool) -> tuple[storage.Grid, Job]:
        if dense not in self._jobs:
            grid, none = storage.grid_for(self.index, dense), np.empty(0, np.int64)
            flat = [
                lay_out(grid, problem, 0) if problem else none
                for problem in (self.index, self.powers)
                for lay_out in (storage.faces, storage.weights)
            ]
            self._jobs[dense] = grid, Job._make((*self.table, *flat, self.stopped))
        return self._jobs[dense]

    def _attempt(self, depth: int, until: int, *lanes: np.ndarray) -> tuple[int, int]:
        from ..kernels import modular

        n = self.index.order
        if depth:
            job_name = f"a problem of {self.index.extent} with so many vanishing minors"
            share = (n**3 / 3 + min(until, n) * n * n * depth**2 / 2) / max(self.index.cells, 1)
            require("seconds", self.seconds * share, job_name, "a lower order")
            require("memory", threads() * (n + 9) ** 2 * 256 * (depth + 2), job_name)
        grid, job = self._job(depth > 0)
        size, parts = len(job.faces), len(job.shifts)
        rooms = map(_vectors, (size, grid.plane, parts, parts, parts))
        work = Work._make((*rooms, np.zeros(size, np.int64), np.empty(parts, np.int64)))
        if not depth:
            return modular.run(grid, job, work, *lanes)
        from ..kernels import series

        directions = np.random.default_rng(depth).integers(1, 2**47, size).astype(float)
        counts = np.zeros((2, size), np.int64)
        deep = Deep(
            depth, until, _vectors(size * depth), _vectors(depth), counts[0], counts[1], directions
        )
        return series.run(grid, job, work, deep, *lanes)

    def __call__(self, lanes: Any) -> np.ndarray:
        """The residues for (primes, points), in whole batches. A failed lane returns its prime."""
        primes, points = lanes
        out, done = np.empty(len(primes)), 0
        while done < len(primes):
            depth, until = self.series
            batches, failed = self._attempt(depth, until, primes[done:], points[done:], out[done:])
            done += batches * LANES
            if failed < 0:
                self.series = max(self.series, (depth + (depth + 1) // 2, until))
            elif failed:
                self.series = max(self.series, (max(depth, 2), max(failed, until * 3 // 2)))
        return out
