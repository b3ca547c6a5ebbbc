"""Matrices from CSV, whitespace-separated text and JSON."""

import csv
import json
import sys
from pathlib import Path
from typing import Any

from ..errors import InputError


def read_text(source: str) -> str:
    """A file, or standard input for "-"."""
    try:
        data = sys.stdin.buffer.read() if source == "-" else Path(source).read_bytes()
        return data.decode("utf-8-sig")
    except OSError as error:
        raise InputError(f"cannot read {source}: {error.strerror}") from None
    except UnicodeDecodeError:
        raise InputError(f"{source} is not UTF-8 text") from None


def read_cells(source: str) -> Any:
    """The rows of a file, with every entry still text."""
    text = read_text(source)
    if text.lstrip().startswith("["):
        try:
            return json.loads(text, parse_int=str, parse_float=str)
        except json.JSONDecodeError as error:
            raise InputError(f"{source} is not valid JSON: {error}") from None
    lines = [line for line in text.splitlines() if line.strip()]
    if not lines:
        raise InputError(f"{source} holds no matrix")
    return list(csv.reader(lines)) if "," in text else [line.split() for line in lines]
