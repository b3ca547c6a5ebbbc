"""The substitution S of section 3.5, on the weights."""

from itertools import islice
from typing import Any

import numpy as np

from ..engine import Options, Problem, Recurrence, minors
from ..engine.problem import EDGES, ones, tiled
from ..errors import InputError, UndefinedError
from ..values.weights import matrix


def _first_level(problem: Problem) -> np.ndarray:
    """One period of it."""
    rows, columns = (min(length, problem.order) for length in problem.period)
    size = max(rows, columns)
    corner = problem.but(order=size).minor(size, 0, 0)
    level = np.array(next(islice(minors(corner, Options()), 1, None)), object)[:rows, :columns]
    for i, j in np.argwhere(level == None).tolist():  # noqa: E711
        raise UndefinedError(f"the new face at row {i + 1}, column {j + 1} divides by a zero of q")
    return matrix(level)[0]


def _same_value(before: Problem, after: Problem) -> bool:
    def value(problem: Problem) -> Any:
        quantity = Recurrence(problem)
        try:
            return quantity.exact() if problem.kind.is_exact else quantity.rough()
        except UndefinedError:
            return None

    a, b = value(before), value(after)
    if hasattr(a, "rad") and hasattr(b, "rad"):
        return bool(abs(a - b) <= abs(a) * 1e-9 + a.rad() + b.rad())
    return a == b


def substituted(problem: Problem) -> Problem:
    n = problem.order
    if not n:
        raise InputError("a diamond of order 0 cannot be shuffled")

    def shifted(block: np.ndarray, i: int, j: int) -> np.ndarray:
        return tiled(block, i, j, *(max(min(length, n - 1), 1) for length in block.shape))

    changes = {"p": _first_level(problem), "q": shifted(problem.p, 1, 1) if n > 1 else ones(1, 1)}
    for k, name in enumerate(EDGES if problem.has_edges else ()):
        changes[name] = shifted(getattr(problem, name), k // 2, k % 2)
    for name in "lam", "mu":
        if len(values := getattr(problem, name)) > 1:
            changes[name] = values[1:-1]
    smaller = problem.but(order=n - 1, **changes)
    # A zero face stands for t, but a new one may vanish faster or slower than that.
    faces = problem.p, problem.q, smaller.p
    if any((array == 0).any() for array in faces) and not _same_value(problem, smaller):
        raise UndefinedError(
            "the new faces vanish at different rates, which zeros cannot express; "
            "put a symbol in place of each zero weight, shuffle, and set it to 0 at the end"
        )
    return smaller
