"""Fonts for pictures. Pillow's own has little more than ASCII, so the system's are tried first."""

from functools import cache
from itertools import groupby

from PIL import ImageFont

Font = ImageFont.FreeTypeFont | ImageFont.ImageFont

# The usual sans-serif of each system, and then fonts with more scripts.
_FILES = (
    "arial.ttf", "Arial.ttf", "LiberationSans-Regular.ttf", "DejaVuSans.ttf",
    "NotoSans-Regular.ttf", "Arial Unicode.ttf", "seguisym.ttf", "msyh.ttc", "malgun.ttf",
    "Nirmala.ttf", "NotoSansCJK-Regular.ttc", "wqy-zenhei.ttc", "DroidSansFallbackFull.ttf",
    "ipag.ttf", "FreeSerif.ttf", "unifont.otf",
)  # fmt: skip
_PROBE_SIZE = 16


def runs(text: str, size: float) -> list[tuple[str, Font]]:
    """The text in pieces, each with a font that has its characters if any has."""
    return [("".join(piece), _font(path, size)) for path, piece in groupby(text, _path_for)]


@cache
def _path_for(char: str) -> str | None:
    paths = [path for path in map(_find, _FILES) if path is not None]
    # A font draws the same box for every character that it lacks.
    has = (path for path in paths if _pixels(path, char) != _pixels(path, "\U0010ffff"))
    return next(iter(paths) if char == " " else has, None)


@cache
def _find(name: str) -> str | None:
    try:
        return str(ImageFont.truetype(name).path)
    except OSError:
        return None


def _pixels(path: str, char: str) -> bytes:
    return bytes(_font(path, _PROBE_SIZE).getmask(char))


@cache
def _font(path: str | None, size: float) -> Font:
    return ImageFont.load_default(size) if path is None else ImageFont.truetype(path, size)
