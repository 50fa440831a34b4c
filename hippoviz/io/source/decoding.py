"""From bytes to text with `\\n` line ends: the one place that knows about encodings."""

import codecs
import re

from hippoviz.errors import InputError
from hippoviz.io.source.code_pages import guess_code_page, likely_code_pages
from hippoviz.io.source.phrases import quote

_BINARY = {
    b"\xd0\xcf\x11\xe0": "an old or protected Excel workbook. Save it as .xlsx or CSV",
    b"%PDF-": "a PDF document, not a graph file",
    b"\x89PNG": "a picture, not a graph file",
    b"\xff\xd8\xff": "a picture, not a graph file",
    b"MATLAB 5": "a MATLAB file. Save the matrix as Matrix Market or CSV",
    b"\x93NUMPY": "a NumPy file. Save the array as CSV",
    b"{\\rtf": "rich text. Save it as plain text",
}
# Control characters that no text has. `tables/splitting.py` uses them as masks.
_CONTROLS = [chr(code) for code in range(1, 9)]
_MOST_READINGS, _WORDS_IN_A_READING = 8, 3


def decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    for magic, kind in _BINARY.items():
        if data.startswith(magic):
            raise InputError(f"This is {kind}.")
    encoding = encoding or _wide_encoding(data)
    text = _decode_as(data, encoding) if encoding else _decode_by_guess(data, notes)
    if any(control in text for control in _CONTROLS):
        raise InputError("This is binary data, not a graph file of a kind that can be read.")
    # Joined files have a byte-order mark in the middle; fixed-width exports pad with NUL.
    text = text.replace("\ufeff", "").replace("\0", "").rstrip("\x1a")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text or text.isspace():
        raise InputError("The file is empty.")
    return _without_fence(text)


def _wide_encoding(data: bytes) -> str | None:
    """UTF-32 or UTF-16, if a byte-order mark or a zero in every other byte shows it."""
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    start = data[:2000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > len(start) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        text = data.decode(encoding)
        text.encode()  # a few codecs let through halves of surrogate pairs
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(f"Line {line} is not {encoding} text. Set another encoding.") from None
    except (LookupError, ValueError):
        raise InputError(
            f"{quote(encoding)} is not an encoding that this file can be read in. "
            "Usual ones are utf-8, utf-16 and cp1252."
        ) from None
    return text


def _decode_by_guess(data: bytes, notes: list[str]) -> str:
    try:
        return data.decode()
    except UnicodeDecodeError as error:
        first = error.start
    if declared := re.match(rb"""\s*<\?xml[^>]{0,80}encoding=["']([\w-]+)""", data):
        try:
            return _decode_as(data, declared[1].decode())
        except InputError:
            pass  # editors often change the encoding and leave the declaration
    if _is_mostly_utf8(data[: first + 2**18]):
        encoding = "UTF-8 mixed with cp1252"
        text = re.sub(
            "[\udc80-\udcff]+",
            lambda stray: stray[0].encode(errors="surrogateescape").decode("cp1252", "replace"),
            data.decode(errors="surrogateescape"),
        )
    else:
        encoding = guess_code_page(b" ".join(_odd_words(data, first)))
        text = _decode_as(data, encoding)
    line = len(data[: first + 1].splitlines())
    example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text.split("\n", line)[-2:][0])
    notes.append(
        f"Line {line} is not UTF-8, so the encoding was guessed: {encoding}"
        f"{f', which gives {quote(example[0])}' if example else ''}. "
        "If names look wrong, set the encoding."
    )
    return text


def readings(data: bytes) -> dict[str, str]:
    """If a file's code page has to be guessed: the likely ones, and how a few names read in each.

    The guess comes first. No two read the same, so a person who knows the names can choose.
    """
    try:
        data.decode()
    except UnicodeDecodeError as error:
        first = error.start
    else:
        return {}
    if _wide_encoding(data) or _is_mostly_utf8(data[: first + 2**18]):
        return {}
    words = _odd_words(data, first)
    texts: dict[tuple[str, ...], str] = {}
    for encoding in likely_code_pages(b" ".join(words)):
        texts.setdefault(tuple(word.decode(encoding, "replace") for word in words), encoding)
    texts = dict(list(texts.items())[:_MOST_READINGS])
    shown: list[int] = []  # the fewest words that tell the readings apart
    for _ in range(_WORDS_IN_A_READING):
        told = [
            len({tuple(t[n] for n in (*shown, new)) for t in texts}) for new in range(len(words))
        ]
        shown.append(told.index(max(told)))
        if max(told) == len(texts):
            break
    examples: dict[str, str] = {}
    for text, encoding in texts.items():
        examples.setdefault(", ".join(text[n][:24] for n in dict.fromkeys(shown)), encoding)
    return {encoding: example for example, encoding in examples.items()}


def _odd_words(data: bytes, first: int) -> list[bytes]:
    """Distinct words with bytes outside ASCII, from the line of the `first` such byte on."""
    start = max(data.rfind(b"\n", 0, first), data.rfind(b"\r", 0, first)) + 1
    # Sample whole words, since a cut inside a character would rule out the right code page.
    window = data[start : first + 2**22]
    words = re.findall(rb"(?<![^\x00-9])[:-\x7f]*[\x80-\xff][:-\xff]*", window)
    whole = words[:-1] if len(words) > 1 and len(data) > first + 2**22 else words
    return list(dict.fromkeys(whole))[:2000]


def _is_mostly_utf8(data: bytes) -> bool:
    """Whether most runs of bytes outside ASCII are valid UTF-8, which is rare in a code page."""
    words = set(re.findall(rb"[\x80-\xff]+", data))
    valid = sum("\ufffd" not in word.decode(errors="replace") for word in words)
    return data.startswith(codecs.BOM_UTF8) or 2 * valid >= len(words)


def _without_fence(text: str) -> str:
    """Blank the code fence around text that was copied from a chat or a README."""
    if opening := re.match(r"(\s*)```[\w+-]*[ \t]*(?=\n)", text):
        return opening[1] + text[opening.end() :].rstrip().removesuffix("```")
    return text
