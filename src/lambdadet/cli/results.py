"""One value, in the arithmetic and the format that the options ask for."""

import json
import math
from typing import Any

import click

from ..engine import Quantity
from ..values import printing
from ..values.balls import sign_and_log
from .common import AtLeast, exclusive, form_option, options

arithmetic_options = options(
    click.option("--float", "float_", is_flag=True, help="A decimal, with any exponent."),
    click.option("--log", is_flag=True, help="The natural logarithm of the absolute value."),
    click.option("--digits", type=AtLeast(1), metavar="D", help="D proved digits."),
    form_option,
)


def emit_json(**fields: Any) -> None:
    click.echo(json.dumps({"version": 1, **fields}))


def written(value: Any, form: str, digits: int | None = None) -> str:
    return (printing.latex if form == "latex" else printing.text)(value, digits)


def emit(value: Any, form: str, digits: int | None = None) -> None:
    if form == "json":
        emit_json(value=written(value, form, digits))
    else:
        click.echo(written(value, form, digits))


def matrix_text(rows: list[list[Any]], form: str, digits: int | None = None) -> Any:
    cells = [[written(x, form, digits) for x in row] for row in rows]
    if form == "json":
        return cells
    return printing.pmatrix(cells) if form == "latex" else printing.table(cells)


def emit_rows(
    rows: list[list[Any]], form: str, names: list[str] | None = None, digits: int | None = None
) -> None:
    if form == "json":
        emit_json(columns=names or [], rows=matrix_text(rows, form, digits))
    else:
        click.echo(matrix_text([names, *rows] if names and form == "text" else rows, form, digits))


def _emit_log(sign: Any, log: Any, form: str, digits: int | None) -> None:
    shown = str(sign).removesuffix(".0").strip("()")
    if form == "json":
        number = written(log, form, digits) if digits or not math.isfinite(log) else log
        emit_json(sign=shown if isinstance(sign, complex) else int(sign), log=number)
    else:
        note = f"\\quad (\\text{{sign }} {shown})" if form == "latex" else f"(sign {shown})"
        click.echo(written(log, form, digits) + ("" if sign in (0, 1) else f" {note}"))


def report(quantity: Quantity, float_: bool, log: bool, digits: int | None, form: str) -> None:
    exclusive(float_=float_, log=log)
    if log and digits:
        _emit_log(*quantity.enclose_logarithm(digits), form, digits)
    elif digits or not (log or float_):
        emit(quantity.value(digits, "--log or --float"), form, digits)
    else:
        # Small problems can afford to have all fifteen printed digits proved.
        value = (
            quantity.enclose(17)
            if quantity.cells < 5000 and quantity.kind.is_exact
            else quantity.approximate()
        )
        _emit_log(*sign_and_log(value), form, None) if log else emit(value, form)
