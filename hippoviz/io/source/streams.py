"""gzip, bzip2 and xz: unpacking a stream, and refusing one that is too large before that."""

import bz2
import gzip
import lzma
import re
from collections.abc import Callable, Iterator
from io import BufferedIOBase, BytesIO
from typing import NamedTuple

from hippoviz.io.source import limits

_UNMEASURED = 32 * limits.MIB
_SAMPLE = 4 * limits.MIB
_LONGEST_READ = 8192
_BZIP2_BLOCK = int.from_bytes(b"1AY&SY")


class _Codec(NamedTuple):
    magic: bytes
    open: Callable[[BytesIO], BufferedIOBase]
    declared_size: Callable[[bytes], int]  # found without unpacking; it may be too small


class _ShortReads(BytesIO):
    """Packed data that is handed out in small pieces, so that `tell` is near what was unpacked.

    Newer Pythons ask for 128 KiB at a time, which would hide how well a stream's start packs.
    """

    def read(self, size: int | None = -1, /) -> bytes:
        return super().read(size if size is None else min(size, _LONGEST_READ))


def inflate(data: bytes, packed: int) -> bytes | None:
    """None if the data is no such stream. `packed` is the size of the outermost file."""
    codec = next((codec for codec in _CODECS if re.match(codec.magic, data)), None)
    if codec is None:
        return None
    stream = codec.open(raw := _ShortReads(data))
    kept = [stream.read(_SAMPLE)]
    size = len(kept[0])
    # A damaged file may declare any size, so its start must agree.
    projected = size * len(data) // raw.tell()
    if projected > limits.most_unpacked(packed):
        limits.check_unpacked(codec.declared_size(data), packed)
    # A long stream is measured before it is kept, so that refusing it takes no memory.
    while chunk := stream.read(limits.MIB):
        size += len(chunk)
        limits.check_unpacked(size, packed)
        if size <= _UNMEASURED:
            kept.append(chunk)
    stream.seek(sum(map(len, kept)))
    return b"".join([*kept, stream.read()])


def _gzip_size(data: bytes) -> int:
    """Of the last member, modulo 4 GiB."""
    return int.from_bytes(data[-4:], "little")


def _xz_size(data: bytes) -> int:
    """Of the last stream, from the index before its footer."""
    if not data.endswith(b"YZ"):
        return 0
    length = 4 * (int.from_bytes(data[-8:-4], "little") + 1)
    index = data[-12 - length : -12]
    # After a zero and their count, each block's packed and unpacked size; then a checksum.
    numbers = list(_xz_numbers(index[:-4][: limits.MIB]))
    return sum(numbers[3::2]) if numbers[:1] == [0] else 0


def _xz_numbers(data: bytes) -> Iterator[int]:
    for digits in re.findall(rb"[\x80-\xff]{0,8}[\x00-\x7f]", data):
        yield sum((digit & 0x7F) << 7 * place for place, digit in enumerate(digits))


def _bzip2_size(data: bytes) -> int:
    """bzip2 tells no size, but each block save a stream's last is as full as its header says.

    A block's mark may start at any bit. A run of just four equal bytes is counted as five.
    """
    marks = ((_BZIP2_BLOCK << shift).to_bytes(7)[1:6] for shift in range(8))
    full_blocks = sum(map(data.count, marks)) - data.count(data[:10])
    return full_blocks * (int(data[3:4]) * 100_000 - 100)


_CODECS = (
    _Codec(rb"\x1f\x8b", lambda data: gzip.GzipFile(fileobj=data), _gzip_size),
    _Codec(rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.BZ2File, _bzip2_size),
    _Codec(rb"\xfd7zXZ\x00", lzma.LZMAFile, _xz_size),
)
