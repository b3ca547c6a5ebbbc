"""How much a job may take: the limits, and the number of threads."""

import math
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from types import MappingProxyType

from .errors import InputError, LimitError, quote


def _machine_memory() -> float:
    try:
        return os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
    except (AttributeError, ValueError, OSError):
        return 16e9


def _cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


# name: (default, unit)
_LIMITS: dict[str, tuple[float, str]] = {
    "seconds": (1e5, "seconds of one core"),
    "memory": (_machine_memory(), "bytes of memory"),
    "terms": (1e6, "terms"),
    "items": (1e9, "items"),
    "shapes": (5e4, "shapes"),
    "cells": (4000, "cells"),
    "digits": (5e7, "digits"),
    "degree": (1e5, "as a power of a symbol"),
    "depth": (100, "nested brackets and powers"),
    "threads": (_cores(), "threads"),
}
_overrides: ContextVar[Mapping[str, float]] = ContextVar("limits", default=MappingProxyType({}))


def _checked(name: str, value: float | str) -> float:
    if name not in _LIMITS:
        raise InputError(f"there is no limit {quote(name)}; the limits are {', '.join(_LIMITS)}")
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        number = math.nan
    if not number > 0 or (name == "threads" and not (number.is_integer() and number <= 4096)):
        kind = "whole number up to 4096" if name == "threads" else "number"
        raise InputError(f"the limit {name} must be a positive {kind}, not {quote(value)}")
    return number


@contextmanager
def limits(**values: float | str) -> Iterator[None]:
    """Change limits, or the number of threads, inside a `with` block of this thread.

    docs/limits.md lists the names and the defaults.

    >>> import lambdadet as ld
    >>> with ld.limits(threads=1, seconds=1e7):
    ...     ld.det([[1, 2], [3, 4]], 2)
    16
    """
    changed = {name: _checked(name, value) for name, value in values.items()}
    token = _overrides.set({**_overrides.get(), **changed})
    try:
        yield
    finally:
        _overrides.reset(token)


def limit(name: str) -> float:
    """The value in force."""
    return _overrides.get().get(name, _LIMITS[name][0])


def changed_limits() -> dict[str, float]:
    return dict(_overrides.get())


def threads() -> int:
    return int(limit("threads"))


def require(name: str, amount: float, job: str, instead: str = "") -> None:
    """Refuse a job that needs more than the limit."""
    if amount > limit(name):
        size = f"about {amount:.3g}" if amount < 1e300 else "over 1e+300"
        raise LimitError(
            f"{job} needs {size} {_LIMITS[name][1]}, and the limit is {limit(name):.3g}. "
            f"{f'Try {instead}, or raise' if instead else 'Raise'} the limit with "
            f"ld.limits({name}=...) or --limit {name}=..."
        )
