"""lambdadet det"""

import click

from .. import engine
from ..determinant import state
from ..engine import Options, Problem
from ..files.matrices import read_cells
from .common import bias, exclusive, job
from .results import arithmetic_options, emit_json, matrix_text, report


def _steps(problem: Problem, size: int, float_: bool, digits: int | None, form: str) -> None:
    levels = engine.minors(problem, Options(), digits or (17 if float_ else None)) if size else ()
    texts = (matrix_text(level, form, digits) for level in levels)
    if form == "json":
        found = list(texts)
        emit_json(levels=found, value=found[-1][0][0] if found else "1")
        return
    for k, text in enumerate(texts, 1):
        heading = f"A_{{{k}}} =" if form == "latex" else f"A_{k} ="
        click.echo("\n" * (k > 1) + f"{heading}\n{text}")


@click.command("det", short_help="The λ-determinant of a matrix.")
@click.argument("file")
@click.option("--lam", default="lam", metavar="L", help="λ. Default: the symbol lam.")
@click.option("--mu", default="1", metavar="M", help="μ. Default: 1.")
@click.option("--steps", is_flag=True, help="Show every level of the condensation.")
@arithmetic_options
@job
def command(
    file: str,
    lam: str,
    mu: str,
    steps: bool,
    float_: bool,
    log: bool,
    digits: int | None,
    form: str,
) -> None:
    """The λ-determinant of the matrix in FILE, or on standard input if FILE is -.

    Entries are exact: 0.1 is 1/10.
    """
    exclusive(steps=steps, log=log)
    matrix = read_cells(file)
    order = len(matrix) - 1
    problem, size = state(matrix, bias(lam, "--lam", order), bias(mu, "--mu", order))
    if steps:
        _steps(problem, size, float_, digits, form)
    else:
        report(problem, Options(), float_, log, digits, form)
