"""From a path or an upload to plain bytes: opening, unpacking, and naming the file in errors."""

import lzma
import os
import re
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from io import BytesIO
from pathlib import Path, PurePosixPath

from hippoviz.errors import InputError
from hippoviz.io.source import limits
from hippoviz.io.source.phrases import quote, quote_few
from hippoviz.io.source.streams import inflate


@dataclass(frozen=True)
class Upload:
    """A file held in memory. Its name is only ever shown, never opened."""

    name: str
    data: bytes = field(repr=False)


FileSource = str | os.PathLike[str] | Upload
Unpacked = tuple[Upload, Upload | None]  # a file, and any node table from the same archive

RUN_DOCUMENT = "hippoviz-run.json"
_WORKBOOK = "xl/workbook.xml"
_ARCHIVE_ERRORS = (
    OSError,
    EOFError,
    ValueError,
    OverflowError,
    RuntimeError,
    zlib.error,
    lzma.LZMAError,
    zipfile.BadZipFile,
    tarfile.TarError,
)
_NOT_DATA = re.compile(
    r"(^|/)(\.[^/.]|__macosx|readme|licen[cs]e|citation|meta\.|thumbs\.db)"
    r"|\.(md|pdf|html?|png|jpe?g|bib|docx?)$"
)
NODE_TABLE_NAME = re.compile(r"node|vertex|vertices", re.IGNORECASE)
# Patterns for the name of the graph file in an archive, the most reliable first.
_GRAPH_NAMES = (
    r"\.(gml|graphml|gexf|net|paj|mtx|sif|cyjs|edges|edgelist)$|^out\.",
    r"edge|link",
    r"^(?!.*(communit|label|node|cmty)).*(network|graph|matrix)",
    r"^(?!.*(communit|label|node|vertices|cmty))",
)


def base_name(source: FileSource) -> str:
    name = source.name if isinstance(source, Upload) else os.fsdecode(source)
    return PurePosixPath(name.replace("\\", "/")).name or name


@contextmanager
def naming_errors(source: FileSource) -> Iterator[None]:
    """Start the message of any `InputError` raised inside with the file's name."""
    if not isinstance(source, str | os.PathLike | Upload):
        raise InputError(f"Expected the path of a file, not a {type(source).__name__}.")
    name = base_name(source) if isinstance(source, Upload) else os.fsdecode(source)
    shown = name if name and name.isprintable() else quote(name)
    try:
        yield
    except InputError as error:
        error.args = (f"{shown}: {error}",)
        raise
    except MemoryError:
        raise InputError(f"{shown}: There is not enough memory to read the file.") from None


def read_bytes(source: FileSource, most: int | None = None) -> bytes:
    data = source.data if isinstance(source, Upload) else _read_disk(Path(source), most)
    limits.check_size(len(data), most)
    return data


def is_run_file(data: bytes) -> bool:
    """Checks only the name of the zip's first member, so a truncated run is recognised too."""
    return is_zip(data) and data.startswith(RUN_DOCUMENT.encode(), 30)


def open_file(source: FileSource, notes: list[str]) -> Unpacked:
    """Read the file and take it out of any archives. A workbook is left packed."""
    data = read_bytes(source)
    file, nodes = Upload(base_name(source), data), None
    for _ in range(limits.MAX_LAYERS + 1):
        try:
            inner = _unpack(file, len(data), notes)
        except InputError:
            raise
        except _ARCHIVE_ERRORS:
            raise InputError("The archive is damaged or cut short.") from None
        if inner is None:
            return file, nodes
        file, nodes = inner[0], inner[1] or nodes
    raise InputError(f"The file is packed more than {limits.MAX_LAYERS} times over, the limit.")


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def is_workbook(data: bytes) -> bool:
    return is_zip(data) and _WORKBOOK.encode() in data


def _read_disk(path: Path, most: int | None) -> bytes:
    try:
        if path.is_dir():
            raise InputError("This is a folder. Choose a file in it.")
        size = path.stat().st_size
        limits.check_size(size, most)
        chunks: list[bytes] = []
        with path.open("rb") as stream:  # in chunks, since a pipe tells no size
            while chunk := stream.read(16 * limits.MIB if chunks or not size else size):
                chunks.append(chunk)
                limits.check_size(sum(map(len, chunks)), most)
        return b"".join(chunks)
    except InputError:
        raise
    except FileNotFoundError:
        raise InputError("There is no such file.") from None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or "its name is not valid"
        raise InputError(f"The file cannot be opened: {reason.lower()}.") from None


def _unpack(file: Upload, packed: int, notes: list[str]) -> Unpacked | None:
    """Remove one layer of packing, if any. `packed` is the size of the outermost file."""
    if (inner := inflate(file.data, packed)) is not None:
        return Upload(re.sub(r"(?i)\.(gz|gzip|bz2|xz)$", "", file.name), inner), None
    if is_zip(file.data):
        return _unzip(file.data, packed, notes)
    if file.data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in file.data[:257]:
        return _untar(file.data, packed, notes)
    return None


def _unzip(data: bytes, packed: int, notes: list[str]) -> Unpacked | None:
    archive = zipfile.ZipFile(BytesIO(data))
    members = {info.filename: info for info in archive.infolist() if info.filename[-1:] != "/"}
    limits.check_count(len(members), limits.MAX_MEMBERS, "files in it")
    if _WORKBOOK in members:
        limits.check_unpacked(sum(info.file_size for info in members.values()), packed)
        return None
    if members.keys() & {"[Content_Types].xml", "META-INF/manifest.xml"}:
        raise InputError("This office document is not an .xlsx workbook. Save it as .xlsx or CSV.")

    def read(name: str) -> bytes:
        info = members[name]
        if info.flag_bits & 1:
            raise InputError("The archive has a password. Unpack it first.")
        if info.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            # zipfile unpacks the other methods with no bound on the output.
            raise InputError("The archive uses an unusual compression method. Unpack it first.")
        limits.check_unpacked(info.file_size, packed)
        with archive.open(info) as stream:
            return stream.read(info.file_size + 1)

    return _choose_members(list(members), read, notes)


def _untar(data: bytes, packed: int, notes: list[str]) -> Unpacked:
    members = {}
    with tarfile.open(fileobj=BytesIO(data), mode="r:") as archive:
        for number, info in enumerate(archive, 1):
            limits.check_count(number, limits.MAX_MEMBERS, "or more files in it")
            if info.isfile() and not info.issparse():
                limits.check_unpacked(info.size, packed)
                members[info.name] = slice(info.offset_data, info.offset_data + info.size)
    return _choose_members(list(members), lambda name: data[members[name]], notes)


def _choose_members(
    names: Sequence[str], read: Callable[[str], bytes], notes: list[str]
) -> Unpacked:
    names = [name for name in names if not _NOT_DATA.search(name.lower())] or names
    if not names:
        raise InputError("The archive is empty.")
    matches = (
        [name for name in names if re.search(pattern, base_name(name).lower())]
        for pattern in _GRAPH_NAMES
    )
    graphs = next(filter(None, matches), names)
    if len(graphs) > 1:
        raise InputError(
            f"The archive holds several files that could be the graph: {quote_few(graphs)}. "
            "Unpack it and choose one."
        )
    file = Upload(base_name(graphs[0]), read(graphs[0]))
    others = [name for name in names if name != graphs[0] and name[-4:].lower() in (".csv", ".tsv")]
    tables = [name for name in others if NODE_TABLE_NAME.search(base_name(name))]
    nodes = Upload(base_name(tables[0]), read(tables[0])) if len(tables) == 1 else None
    if len(names) > 1:
        notes.append(f"Read {quote(graphs[0])}, of the {len(names)} files in the archive.")
    return file, nodes
