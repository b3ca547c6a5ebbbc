"""A domino tiling, in two bits for each cell of its bounding box."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ..errors import InputError
from ..resources import require
from .coordinates import Cell, Domino, domino_array, domino_list, halves


class Tiling:
    """A set of dominoes that do not overlap. It is immutable and hashable.

    >>> tiling = Tiling([(0, 0, "h"), (0, 1, "h")])
    >>> len(tiling), (0, 1, "h") in tiling
    (2, True)
    """

    __slots__ = ("_origin", "_planes", "_width")
    _origin: Cell  # the lower-left cell of the bounding box
    _width: int
    # Bit x of row y of plane 0 or 1, little-endian: a horizontal or vertical domino starts there.
    _planes: np.ndarray

    def __init__(self, dominoes: Iterable[Domino]) -> None:
        array = domino_array(dominoes)
        cells, counts = np.unique(np.concatenate(halves(array)), axis=0, return_counts=True)
        if (counts > 1).any():
            raise InputError(
                f"two dominoes cover the cell {tuple(cells[counts.argmax()].tolist())}"
            )
        other = self._from_array(array)
        self._origin, self._width, self._planes = other._origin, other._width, other._planes

    @classmethod
    def _from_planes(cls, origin: Cell, width: int, planes: np.ndarray) -> Tiling:
        self = object.__new__(cls)
        planes.flags.writeable = False
        self._origin, self._width, self._planes = origin, width, planes
        return self

    @classmethod
    def _from_array(cls, dominoes: np.ndarray) -> Tiling:
        if not len(dominoes):
            return cls._from_planes((0, 0), 0, np.zeros((2, 0, 0), np.uint8))
        first, second = halves(dominoes)
        origin = first.min(axis=0)
        width, height = (second.max(axis=0) + 1 - origin).tolist()
        require("memory", 4 * width * height, f"a tiling that spans {width}×{height} cells")
        planes = np.zeros((2, height, -(-width // 8)), np.uint8)
        x, y = (first - origin).T
        np.bitwise_or.at(planes, (dominoes[:, 2], y, x >> 3), (1 << (x & 7)).astype(np.uint8))
        return cls._from_planes((int(origin[0]), int(origin[1])), width, planes)

    def _starts(self, rows: slice = slice(None)) -> np.ndarray:
        """The planes, a byte a cell."""
        bits = np.unpackbits(self._planes[:, rows], axis=2, count=self._width, bitorder="little")
        return bits.view(bool)

    def _array(self) -> np.ndarray:
        require("memory", 60 * len(self), "a list of so many dominoes")
        found = np.argwhere(self._starts().T)
        found[:, :2] += self._origin
        return found

    def dominoes(self) -> list[Domino]:
        """The sorted dominoes. (x, y, "h") covers (x, y) and (x+1, y); "v" goes up instead.

        >>> Tiling([(1, 0, "v"), (0, 0, "v")]).dominoes()
        [(0, 0, 'v'), (1, 0, 'v')]
        """
        require("memory", 250 * len(self), "a list of so many dominoes")
        return domino_list(self._array())

    def __iter__(self) -> Iterator[Domino]:
        return iter(self.dominoes())

    def __len__(self) -> int:
        return int(np.bitwise_count(self._planes).sum())

    def __contains__(self, domino: Any) -> bool:
        ((x, y, vertical),) = (domino_array([domino]) - (*self._origin, 0)).tolist()
        inside = 0 <= x < self._width and 0 <= y < self._planes.shape[1]
        return inside and bool(self._planes[vertical, y, x >> 3] >> (x & 7) & 1)

    def _key(self) -> tuple[Cell, int, bytes]:
        return self._origin, self._width, self._planes.tobytes()

    def __eq__(self, other: object) -> bool:
        return self._key() == other._key() if isinstance(other, Tiling) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._key())

    def __repr__(self) -> str:
        if len(self) <= 12:
            return f"Tiling({self.dominoes()})"
        return f"<Tiling of {len(self)} dominoes, {self._width}×{self._planes.shape[1]} cells>"


def as_tiling(value: Any) -> Tiling:
    return value if isinstance(value, Tiling) else Tiling(value)
