"""Name a zero entry that leaves a value undefined."""

from contextlib import suppress

import numpy as np

from ..errors import LimitError, UndefinedError
from . import wide, zeros
from .problem import Options, Problem

_NAMES = ("the entry of P", "the entry of Q"), ("the entry", "the entry inside the border of start")
_SEARCHED_ORDER = 500  # above it the first interior zero is named


def _divided_by(problem: Problem, places: np.ndarray, options: Options) -> np.ndarray:
    """One of the places, each (face array, row, column), that a dominant tiling divides by.

    Making some zeros slightly smaller deepens the pole only if such a face is among them.
    """
    powers = zeros.powers(problem.dense())
    assert powers is not None
    scale = 2 * len(places) + 1
    scaled = powers.map(lambda array: array * scale)
    pole = wide.least(scaled, options)
    while len(places) > 1:
        half, faces = places[: len(places) // 2], [scaled.p.copy(), scaled.q.copy()]
        for which, i, j in half:
            faces[which][i, j] += 1
        deeper = wide.least(scaled.but(p=faces[0], q=faces[1]), options) < pole
        places = half if deeper else places[len(half) :]
    return places[0]


def undefined(problem: Problem, options: Options) -> UndefinedError:
    size = (
        min(problem.order, 2 * _SEARCHED_ORDER)
        if problem.level_cells(0) < problem.order
        else problem.order
    )
    inner = zeros.is_zero(problem.square(problem.p, size + 1))[1:-1, 1:-1]
    p, q = np.argwhere(inner) + 1, np.argwhere(zeros.is_zero(problem.square(problem.q, size)))
    places = np.concatenate([np.insert(p, 0, 0, axis=1), np.insert(q, 0, 1, axis=1)])
    which, i, j = places[0]
    if problem.order <= _SEARCHED_ORDER:
        with suppress(LimitError):
            which, i, j = _divided_by(problem, places, options)
    return UndefinedError(
        f"the value is undefined: it divides by {_NAMES[problem.is_matrix][which]} at row {i + 1}, "
        f"column {j + 1}, which is zero, and it has no finite limit as the zero entries tend to 0"
    )
