"""The recurrence on whole levels at a time, in any arithmetic that has +, * and /."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, Self

import numpy as np

from ..progress import bar
from .problem import Array, Problem


def _is_one(array: Array) -> bool:
    if isinstance(array, Leading):
        return _is_one(array.value) and not array.power.any()
    return isinstance(array, np.ndarray) and array.size == 1 and bool(array.flat[0] == 1)


def terms(problem: Problem, k: int, below: Array) -> tuple[Array, Array]:
    """The H term and the V term of level k, from level k − 1."""
    size, n = problem.order + 1 - k, problem.order

    def at(array: Array, i: int, j: int) -> Array:
        return problem.window(array, i, j, size)

    h, v = at(below, 0, 0) * at(below, 1, 1), at(below, 1, 0) * at(below, 0, 1)
    if problem.has_edges:
        h = h * (at(problem.north, 0, k - 1) * at(problem.south, k - 1, 0))
        v = v * (at(problem.west, 0, 0) * at(problem.east, k - 1, k - 1))
    i: Any = 0
    j: Any = 0
    if problem.toeplitz:
        j = np.arange(1 - size, size)[None]
    elif problem.lam.shape[0] > 1 or problem.mu.shape[0] > 1:
        i, j = np.ogrid[:size, :size]
    if not _is_one(problem.mu):
        h = h * problem.mu[i + j + k - 1 if problem.mu.shape[0] > 1 else None]
    if not _is_one(problem.lam):
        v = v * problem.lam[j - i + n - 1 if problem.lam.shape[0] > 1 else None]
    return h, v


def levels(problem: Problem) -> Iterator[Array]:
    """Levels 0 to n, each stored like the faces: one period, or one row of diagonals."""
    before, below = problem.q, problem.p
    yield below
    for k in range(1, problem.order + 1):
        h, v = terms(problem, k, below)
        inset = int(k > 1)
        centre = problem.window(before, inset, inset, problem.order + 1 - k)
        before, below = below, (h + v) / centre
        yield below


def top(problem: Problem, stack: Iterable[Array]) -> Array:
    """The last of a problem's levels, with a progress bar on the way."""
    with bar("condensing", problem.cells + problem.level_cells(0)) as advance:
        for k, level in enumerate(stack):
            advance(problem.level_cells(k))
            last = level
    return last


class Scaled:
    """An array of numbers value·base^power. Subclasses say what the base is, by how they add."""

    __slots__ = ("power", "value")

    def __init__(self, value: np.ndarray, power: np.ndarray) -> None:
        self.value, self.power = value, power

    @property
    def shape(self) -> tuple[int, ...]:
        return self.value.shape

    def __getitem__(self, index: Any) -> Self:
        return type(self)(self.value[index], self.power[index])

    def __mul__(self, other: Self) -> Self:
        return type(self)(self.value * other.value, self.power + other.power)

    def __truediv__(self, other: Self) -> Self:
        return type(self)(self.value / other.value, self.power - other.power)


class Leading(Scaled):
    """Leading terms value·t^power as t → 0.

    The power is the least over all tilings, so the value is zero when those tilings cancel.
    """

    __slots__ = ()

    def __add__(self, other: Leading) -> Leading:
        a, b, gap = np.broadcast_arrays(self.value, other.value, self.power - other.power)
        value, tie = np.where(gap < 0, a, b), gap == 0
        value[tie] = a[tie] + b[tie]
        return Leading(value, np.minimum(self.power, other.power))
