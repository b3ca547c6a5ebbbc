"""The lambdadet command. Each subcommand parses, calls the library and prints."""

import importlib
import os
import signal
import sys
from typing import Any

import click

from .. import __version__
from ..errors import LambdadetError, UndefinedError

_COMMANDS = ("det", "count", "probs", "sample", "tilings", "asm", "periodic")
_RARE = (
    "delimiter",
    "decimal",
    "header",
    "index",
    "encoding",
    "sheet",
    "threads",
    "cluster",
    "limit",
)


class _Commands(click.Group):
    """Imports a subcommand only when it is used, and turns our errors into exit statuses."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, name: str) -> click.Command | None:
        if name not in _COMMANDS:
            return None
        command = importlib.import_module(f"{__name__}.{name}").command
        for each in getattr(command, "commands", {name: command}).values():
            # The options that most users never need go last.
            each.params.sort(key=lambda option: option.name in _RARE)
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except LambdadetError as error:
            message, status = str(error), 1 if isinstance(error, UndefinedError) else 2
        except BrokenPipeError:  # as when the output goes to head
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            ctx.exit(141)
        except OSError as error:
            message, status = f"cannot write the result: {error.strerror}", 2
        except MemoryError:
            message, status = "this job ran out of memory; try a lower order", 2
        except KeyboardInterrupt:
            message, status = "interrupted", 130
        click.echo(f"Error: {message}", err=True)
        ctx.exit(status)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="lambdadet")
def cli() -> None:
    """λ-determinants and weighted domino tilings of Aztec diamonds.

    Results go to standard output, and messages to standard error. The exit status is 0, or 1
    for an undefined value, or 2 for bad input or a limit.
    """


def main() -> None:
    # Python would hear Ctrl-C only when FLINT or the compiler returns, which can take long.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    for stream in sys.stdout, sys.stderr:
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    cli(prog_name="lambdadet")
