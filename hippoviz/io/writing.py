"""Writing a file whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from hippoviz.errors import InputError


def check_writable(path: Path) -> None:
    """Fail before long work rather than after it."""
    with _reporting(path):
        if path.is_dir():
            raise InputError(f"Cannot write {path}: it is a folder.")
        if not path.parent.is_dir():
            raise InputError(f"Cannot write {path}: there is no folder {path.parent}.")
        if path.is_file():
            path.open("ab").close()  # it may be read-only, or on Windows open in a spreadsheet
        elif path.exists():
            return
        draft = _draft_for(path.resolve())
        draft.touch(exist_ok=False)
        draft.unlink()


def write_whole(path: Path, data: bytes) -> None:
    """Write beside `path` and then rename, so that a failure leaves an earlier file as it was."""
    check_writable(path)
    with _reporting(path):
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            path.write_bytes(data)
        else:
            _replace(path.resolve(), data)


@contextmanager
def _reporting(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror}.") from error


def _draft_for(path: Path) -> Path:
    return path.with_name(f".{secrets.token_hex(6)}.part")


def _replace(path: Path, data: bytes) -> None:
    draft = _draft_for(path)
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
