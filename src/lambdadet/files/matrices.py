"""Matrices from CSV, whitespace-separated text and JSON."""

import csv
import json
from typing import Any

from ..errors import InputError
from .text import read_text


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
