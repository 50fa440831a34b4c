"""Names for cached machine code that change whenever its sources do.

numba checks only the file that defines a kernel. It misses a change to an inlined function or a
constant of another module, and it crashes on an index that names a class which has since moved.
It names its files after the function, so a digest in that name gives each version of the sources
files of its own. numba still chooses the folder, and none of its settings is touched.
"""

import hashlib
import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numba
import numpy as np

# Besides the current one. They spare a compilation after a return to another branch or environment.
_OLD_VERSIONS_KEPT = 3

# Parsing every module would slow each start. A false match, as in a docstring, does no harm.
_IMPORT = re.compile(
    r"^[ \t]*(?:from +(?P<dots>\.*)(?P<origin>[\w.]*) +)?"
    r"import +(?P<names>\((?:[^)#]|#.*\n)*\)|(?:.*\\\r?\n)*.*)",
    re.MULTILINE,
)
_CACHE_FILE = re.compile(r"(?P<module>\w+)\..*_sources_(?P<digest>[0-9a-f]{12})-.*\.nb[ci]")


@dataclass(frozen=True)
class _Source:
    """A module's text, and the names in its package that it imports. Not all name a module."""

    text: bytes
    imports: frozenset[str]
    spec: object  # the module's `__spec__` when it was read, which a reload replaces


_sources: dict[str, _Source] = {}


def read_sources(module: str, file: Path) -> dict[str, bytes]:
    """The text of `module`, whose source is `file`, and of all that it imports from its package.

    Indirect imports count too. A module is read once for each time that it is imported, so after a
    `git pull` the text is still that of the code which is running.
    """
    root = file.parents[module.count(".") + (file.stem == "__init__")]
    found: dict[str, bytes] = {}
    waiting = [module]
    while waiting:
        if (current := waiting.pop()) not in found:
            source = _source(current, root)
            found[current] = source.text
            waiting += source.imports
    return found


def versioned_name(name: str, module: str, file: Path) -> str:
    """`name`, with a digest of the sources of `module` and of the compiler's version."""
    digest = hashlib.sha256(f"{numba.__version__} {np.__version__}".encode())
    for current, text in sorted(read_sources(module, file).items()):
        digest.update(f"\0{current}\0".encode() + text)
    return f"{name}_sources_{digest.hexdigest()[:12]}"


def remove_old_versions(folder: Path, name: str, file: Path) -> None:
    """Delete from `folder` the oldest code of the module in `file`, and that of deleted modules.

    `name` is a current `versioned_name` of that module. numba gives each source folder a cache
    folder of its own, so other checkouts are not affected. A process that still runs an old version
    compiles again if it misses a file.
    """
    _remove_old_versions(folder, name.rpartition("_")[2], file)


@cache
def _remove_old_versions(folder: Path, digest: str, file: Path) -> None:
    # Another process may be deleting the same files, or on Windows may have one open. What is left
    # is deleted at a later start.
    with suppress(OSError):
        versions: dict[tuple[str, str], list[Path]] = defaultdict(list)
        for path in sorted(folder.glob("*_sources_*")):
            if match := _CACHE_FILE.fullmatch(path.name):
                versions[match["module"], match["digest"]].append(path)
        old = [key for key in versions if key[0] == file.stem and key[1] != digest]
        old.sort(key=lambda key: versions[key][0].stat().st_mtime, reverse=True)
        deleted = [key for key in versions if not file.with_stem(key[0]).exists()]
        for key in old[_OLD_VERSIONS_KEPT:] + deleted:
            for path in versions[key]:
                path.unlink(missing_ok=True)


def _source(module: str, root: Path) -> _Source:
    spec = getattr(sys.modules.get(module), "__spec__", None)
    if module not in _sources or _sources[module].spec is not spec:
        parts = module.split(".")
        path = root.joinpath(*parts)
        package, file = parts, path / "__init__.py"
        if not file.is_file():
            package, file = parts[:-1], path.with_suffix(".py")
        try:
            text = file.read_bytes()
        except OSError:  # the name is that of a function, class or constant
            text = b""
        names = _imported(text.decode(errors="replace"), package)
        own = frozenset(name for name in names if name.partition(".")[0] == parts[0])
        _sources[module] = _Source(text, own, spec)
    return _sources[module]


def _imported(text: str, package: list[str]) -> Iterator[str]:
    """The full names that a module of `package` imports."""
    for match in _IMPORT.finditer(text):
        names = re.findall(r"\w+(?:\.\w+)*", match["names"])
        if match["origin"] is None:  # `import a.b` gives access to `a` as well
            for parts in (name.split(".") for name in names):
                yield from (".".join(parts[: last + 1]) for last in range(len(parts)))
        else:
            base = package[: len(package) + 1 - len(match["dots"])] if match["dots"] else []
            origin = ".".join(filter(None, [*base, match["origin"]]))
            yield from (origin, *(f"{origin}.{name}" for name in names))
