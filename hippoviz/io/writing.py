"""Writing a file atomically, so that a failure never leaves half of one."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hippoviz.errors import InputError


def check_writable(path: Path) -> None:
    """Raise `InputError` if `path` cannot be written. Call this before long work."""
    with _reporting(path):
        if path.is_dir():
            raise InputError(f"Cannot write {path}: it is a folder.")
        if not path.parent.is_dir():
            raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")
        if path.is_file():
            path.open("ab").close()  # it may be read-only, or on Windows open in a spreadsheet
        elif path.exists():
            return
        with _temporary_beside(path) as temporary:
            temporary.touch(exist_ok=False)


def write_atomically(path: Path, data: bytes) -> None:
    """Write beside `path` and then rename, so that a failure leaves an earlier file as it was."""
    check_writable(path)
    with _reporting(path):
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            path.write_bytes(data)
            return
        with _temporary_beside(path) as temporary:
            with temporary.open("xb") as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if path.exists():
                shutil.copymode(path, temporary)
            temporary.replace(path.resolve())


@contextmanager
def _reporting(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error


@contextmanager
def _temporary_beside(path: Path) -> Iterator[Path]:
    temporary = path.resolve().with_name(f".{secrets.token_hex(6)}.part")
    try:
        yield temporary
    finally:
        temporary.unlink(missing_ok=True)
