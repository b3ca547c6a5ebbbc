"""Results as text and as LaTeX."""

import math
import re
from fractions import Fraction
from typing import Any

from flint import acb, arb, fmpq

from .notation import LATEX


def _decimal(value: arb, digits: int, trim: bool) -> str:
    text = value.mid().str(digits, radius=False) if not value.is_zero() else "0"
    return re.sub(r"(\.\d*?[1-9])0+(?=e|$)|\.0*(?=e|$)", r"\1", text) if trim else text


def approximation(value: Any, digits: int | None = None) -> str:
    """A ball's midpoint, with any exponent. By default, with the digits that are sure, up to 15."""
    sure = min(value.rel_accuracy_bits(), 60) * math.log10(2)
    count, trim = digits or max(1, min(15, int(sure))), digits is None
    if not isinstance(value, acb):
        return _decimal(value, count, trim)
    real, imaginary = (
        "0" if part.contains(0) else _decimal(part, count, trim)
        for part in (value.real, value.imag)
    )
    return f"{real}{'' if imaginary[0] == '-' else '+'}{imaginary}j"


def text(value: Any, digits: int | None = None) -> str:
    if value is None:
        return "undefined"
    return approximation(value, digits) if isinstance(value, arb | acb) else str(value)


def latex(value: Any, digits: int | None = None) -> str:
    if hasattr(value, "latex"):
        return value.latex()
    if isinstance(value, int | Fraction):
        return LATEX.product(fmpq(int(value.numerator), int(value.denominator)), ())
    written = re.sub(r"e\+?(-?)0*(\d+)", r" \\times 10^{\1\2}", text(value, digits))
    special = {"undefined": r"\text{undefined}", "-inf": r"-\infty"}
    return special.get(written, written.replace("j", r"\,i"))


def table(rows: list[list[str]]) -> str:
    """Right-aligned columns."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.rjust, row, widths)) for row in rows)


def pmatrix(rows: list[list[str]]) -> str:
    body = " \\\\\n".join(" & ".join(row) for row in rows)
    return f"\\begin{{pmatrix}}\n{body}\n\\end{{pmatrix}}"
