"""NumPy's .npy files, and spreadsheets."""

import datetime
import io
import math
import re
import tokenize
from typing import Any

import numpy as np

from ..errors import InputError, quote
from ..resources import require
from .cells import Stored, is_prose
from .sheet import Hints, Sheet, note

NPY, ZIP, XLS = b"\x93NUMPY", b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def read_npy(data: bytes, name: str) -> np.ndarray:
    stream, form = io.BytesIO(data), np.lib.format
    try:
        reader = (
            form.read_array_header_1_0
            if form.read_magic(stream) == (1, 0)
            else form.read_array_header_2_0
        )
        shape, fortran, dtype = reader(stream)
        if dtype.hasobject:
            raise InputError(
                f"{name} holds pickled objects, which are never loaded; save it as text"
            )
        if len(shape) != 2 or dtype.kind not in "biufcU":
            raise InputError(f"{name} must hold a matrix of numbers, not {dtype} of shape {shape}")
        flat = np.frombuffer(data, dtype, math.prod(shape), stream.tell())
        return flat.reshape(shape, order="F" if fortran else "C")
    except InputError:
        raise
    except (ValueError, TypeError, OverflowError, SyntaxError, tokenize.TokenError):
        raise InputError(f"{name} is a damaged .npy file") from None


def _text(cell: Any, place: str, rounded: list[str]) -> str:
    """A number as it was typed, which is the shortest decimal that gives the stored double."""
    if isinstance(cell, datetime.date):
        return cell.isoformat()
    if isinstance(cell, float | int) and not isinstance(cell, bool) and math.isfinite(cell):
        digits = len(f"{abs(cell)!r}".split("e")[0].replace(".", "").strip("0"))
        if abs(cell) >= 1e15 and digits >= 14:
            raise InputError(
                f"{place}: a spreadsheet keeps only 15 digits, so {cell!r} has probably lost some; "
                "store it as text"
            )
        if digits >= 15:
            rounded.append(
                f"{place}: {cell!r} is read as that decimal; for a fraction, store text such as 1/3"
            )
        return Stored(repr(cell).removesuffix(".0"))
    return str(cell).strip()


def _is_all_prose(sheet: Any) -> bool:
    return all(is_prose(cell) for row in sheet.to_python(nrows=50) for cell in row if cell != "")


def _refuse_errors(archive: Any, sheet: int, name: str) -> None:
    """calamine gives these cells as empty, so at a table's edge they would vanish."""
    if (member := f"xl/worksheets/sheet{sheet + 1}.xml") in archive.namelist():
        faulty = rb'<c r="(\w+)"(?:[^>]* t="e"|[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>)'
        for found in re.finditer(faulty, archive.read(member)):
            if b't="str"' not in found[0]:  # a formula whose value is the empty text
                raise InputError(
                    f"{name}, cell {found[1].decode()}: an error, or a formula that was never "
                    "calculated; mend it and save the file from a spreadsheet program"
                )
    elif "content.xml" in archive.namelist():
        tables = archive.read("content.xml").split(b"<table:table ")[sheet + 1 : sheet + 2]
        if any(b'value-type="error"' in table for table in tables):
            raise InputError(f"{name} has a cell with an error, such as #DIV/0!")


def read_spreadsheet(data: bytes, name: str, hints: Hints) -> Sheet:
    import zipfile

    import python_calamine as calamine

    try:
        if data.startswith(ZIP):
            members = zipfile.ZipFile(io.BytesIO(data)).infolist()
            require("memory", 10 * sum(member.file_size for member in members), f"unpacking {name}")
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        if hints.sheet is not None and hints.sheet not in book.sheet_names:
            raise InputError(f"{name} has no sheet {quote(hints.sheet)}, only {book.sheet_names}")
        sheets = [
            book.get_sheet_by_name(title)
            for title in book.sheet_names
            if hints.sheet in (None, title)
        ]
        sheets = [sheet for sheet in sheets if sheet.height] or sheets[:1]
        tables = [sheet for sheet in sheets if not _is_all_prose(sheet)]
        if len(sheets) > len(tables) == 1:
            note(f"{name}: read the sheet {quote(tables[0].name)}, as the others hold only words")
            sheets = tables
        if len(sheets) != 1:
            raise InputError(
                f"{name} has the sheets {[s.name for s in sheets]}; choose with --sheet"
            )
        if data.startswith(ZIP):
            _refuse_errors(
                zipfile.ZipFile(io.BytesIO(data)), book.sheet_names.index(sheets[0].name), name
            )
        cells, (top, _) = sheets[0].to_python(), sheets[0].start or (0, 0)
    except (calamine.CalamineError, zipfile.BadZipFile, NotImplementedError, OSError, UnicodeError):
        raise InputError(f"{name} is not a readable xlsx or ods spreadsheet") from None
    rounded: list[str] = []
    rows = [
        [_text(cell, f"{name}, sheet row {top + i}", rounded) for cell in row]
        for i, row in enumerate(cells, 1)
    ]
    for message in rounded[:1]:
        note(message)
    return Sheet(name, rows, list(range(top + 1, top + 1 + len(rows))), "sheet row")
