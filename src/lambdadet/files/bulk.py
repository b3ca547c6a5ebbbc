"""Large tables of plain numbers, at the speed of `numpy.loadtxt`.

Whatever this cannot take for sure is left to the general reader, which also words the errors.
"""

import re
import sys
from dataclasses import replace

import numpy as np

from ..errors import InputError
from . import frame
from .cells import find_decimal, is_numeric
from .delimited import split
from .sheet import Hints, Sheet

LEAST_CHARACTERS = 100_000
_CORNER = 24
_HEAD = 12  # lines that may be a title or a header


def _parse(body: list[str], delimiter: str, columns: range, kind: type) -> np.ndarray | None:
    try:
        separator = None if delimiter == " " else delimiter
        used = None if delimiter == " " and not columns.start else columns
        return np.loadtxt(body, kind, None, separator, usecols=used, ndmin=2, quotechar='"')
    except (ValueError, OverflowError):
        return None


def _keeps_its_range(values: np.ndarray, body: list[str]) -> bool:
    low, high = values.min(), values.max()
    if not (np.isfinite(low) and np.isfinite(high)):
        return False
    if low >= sys.float_info.min:
        return True
    tiny = np.flatnonzero((np.abs(values) < sys.float_info.min).any(axis=1))
    return not any(re.search(r"[eE]-0*[1-9]\d\d|0{200}", body[i]) for i in tiny)


def read(
    name: str, numbers: list[int], lines: list[str], delimiter: str, hints: Hints, floats: bool
) -> np.ndarray | None:
    """Integers, or with `floats` any decimals."""
    if len(lines) < 2 * _HEAD:
        return None
    head, last = [split(line, delimiter) for line in lines[:_HEAD]], split(lines[-1], delimiter)
    plain = [k for k, cell in enumerate(last) if cell != "" and is_numeric(cell)]
    if len(plain) < 2 or len(plain) != plain[-1] + 1 - plain[0] or any(last[plain[-1] + 1 :]):
        return None
    columns = range(plain[0], plain[-1] + 1)
    fits = [
        len(row) == len(last) and all(row[k] and is_numeric(row[k]) for k in columns)
        for row in head
    ]
    start = max((k + 1 for k, fit in enumerate(fits) if not fit), default=0)
    body = lines[start:]
    if delimiter != " " and {line.count(delimiter) for line in body} != {
        lines[-1].count(delimiter)
    }:
        return None
    if len(last) > columns.stop and not all(
        line.rstrip().endswith(delimiter * (len(last) - columns.stop)) for line in body
    ):
        return None
    if delimiter == " " and columns.start and len({len(line.split()) for line in body}) > 1:
        return None
    if delimiter != ",":
        has_commas, has_points = (any(mark in line for line in body) for mark in ",.")
        if has_commas or has_points:
            sample = [cell for row in [*head[start:], last] for cell in row[columns.start :]]
            mark = hints.decimal or find_decimal(sample, delimiter, name)
            if has_points if mark == "," else has_commas:
                return None
            body = [line.replace(",", ".") for line in body] if has_commas else body
    elif hints.decimal == ",":
        return None
    whole = not any("." in line or "e" in line or "E" in line for line in body[-1:])
    values = _parse(body, delimiter, columns, np.int64) if whole else None
    if values is None and floats:
        values = _parse(body, delimiter, columns, np.float64)
        if values is not None and not _keeps_its_range(values, body):
            return None
    if values is None:
        return None
    # The frame needs only a corner. Cutting as many rows as columns keeps what the shape says.
    cut = max(min(len(lines), columns.stop) - _CORNER, 0)

    def shortened(line: str) -> list[str]:
        row = split(line, delimiter)
        while row and not row[-1]:
            row.pop()
        return row[: len(row) - cut] if len(row) > cut + _HEAD else row

    corner = Sheet(name, [shortened(line) for line in lines[: len(lines) - cut]], numbers)
    try:
        found = frame.find(corner, replace(hints, size=hints.size and hints.size - cut))
    except InputError:
        return None
    if not found.rows or found.rows[0] < start or found.left < columns.start:
        return None
    if found.right + cut != columns.stop:
        return None
    if found.left > columns.start and (np.diff(values[found.rows[0] - start :, 0]) != 1).any():
        return None  # it counts up only in the corner
    return values[found.rows[0] - start :, found.left - columns.start :]
