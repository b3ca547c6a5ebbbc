"""Writing a file so that a failure leaves the old one as it was."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..errors import InputError, quote

PathLike = str | os.PathLike[str]


def as_path(path: object) -> Path:
    if not isinstance(path, str | os.PathLike) or not str(path) or "\0" in str(path):
        raise InputError(f"{quote(path)} is not a file name")
    return Path(path)


def suffix(path: PathLike) -> str:
    return as_path(path).suffix.lower()


def check_folder(path: PathLike) -> None:
    """Fail before a long job, not after it."""
    target = as_path(path)
    if path == "-":
        raise InputError("to write to standard output, leave out -o")
    if os.path.isdir(target) or not os.path.isdir(target.parent):
        cause = "it is a folder" if os.path.isdir(target) else f"there is no folder {target.parent}"
        raise InputError(f"cannot write {path}: {cause}")


@contextmanager
def _ctrl_c_raises() -> Iterator[None]:
    """The command lets Ctrl-C kill the process, which would leave the temporary file behind."""
    fatal = signal.getsignal(signal.SIGINT) == signal.SIG_DFL
    if fatal := fatal and threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        if fatal:
            signal.signal(signal.SIGINT, signal.SIG_DFL)


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """Yields a temporary file, which takes the place of `path` if the block succeeds."""
    given = as_path(path)
    try:
        if given.exists() and not given.is_file():  # a device or a pipe, which is not replaced
            with given.open("wb") as stream:
                yield stream
            return
        target = given.resolve()
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError(f"cannot write {path}: it is read-only")
        temporary = target.with_name(f".{os.urandom(6).hex()}.part")
        with _ctrl_c_raises():
            try:
                with temporary.open("xb") as stream:
                    yield stream
                    stream.flush()
                    os.fsync(stream.fileno())
                if target.exists():
                    temporary.chmod(target.stat().st_mode)
                temporary.replace(target)
            finally:
                with suppress(OSError):
                    temporary.unlink()
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None
