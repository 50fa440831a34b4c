"""A picture as pixels. Pillow does not smooth shapes, so they are drawn large and then reduced."""

import io
from collections.abc import Iterable

from PIL import Image, ImageDraw

from hippoviz.analysis.colours import SHAPES
from hippoviz.io.export.pictures.fonts import runs
from hippoviz.io.export.pictures.palette import INK, PAPER, RGB
from hippoviz.io.export.pictures.picture import Picture, picture
from hippoviz.io.export.pictures.shapes import (
    RING,
    RING_WIDTH,
    Box,
    EdgeGroup,
    Mark,
    TextLine,
    corners,
)
from hippoviz.io.export.pictures.sheet import Sheet, sheet_for
from hippoviz.run.timeline import Timeline

_BEFORE_ANCHOR = {"start": 0, "middle": 0.5, "end": 1}
_OUTLINES = {shape: corners(shape) for shape in (*SHAPES, RING)}


def png(timeline: Timeline) -> bytes:
    frame = timeline.frame()
    shown = picture(frame, sheet_for(frame.graph))
    return encoded(paint(shown, backdrop(shown, 6), 2))


def encoded(image: Image.Image) -> bytes:
    """The PNG file of an image that has twice its sheet's size."""
    file = io.BytesIO()
    image.save(file, "PNG", dpi=(192, 192), compress_level=3)
    return file.getvalue()


def paper(sheet: Sheet, zoom: int) -> Image.Image:
    return Image.new("RGB", (zoom * sheet.width, zoom * sheet.height), PAPER)


def backdrop(shown: Picture, zoom: int) -> Image.Image:
    """The white page, any tiles and the edges, at `zoom` times the sheet's size."""
    image = paper(shown.sheet, zoom)
    if shown.floor:
        draw(image, [*shown.floor.tiles.values(), *shown.floor.glyphs], zoom)
    draw_edges(image, shown.sheet, shown.edges, INK)
    return image


def paint(shown: Picture, under: Image.Image, density: int) -> Image.Image:
    """The picture at `density` times the sheet's size. The backdrop `under` is drawn on."""
    zoom = under.width // shown.sheet.width
    swatches, captions = shown.captions()
    walls = [*shown.floor.walls, *shown.floor.doors] if shown.floor else []
    draw(under, [*shown.nodes.values(), *walls, *swatches], zoom)
    image = under.reduce(zoom // density)
    outlines = [words._replace(colour=PAPER) for words in shown.names.values()]
    write(image, outlines, density, outline=1.5)
    write(image, [*shown.names.values(), *captions], density)
    return image


def draw_edges(image: Image.Image, sheet: Sheet, edges: Iterable[EdgeGroup], colour: RGB) -> None:
    pen, zoom = ImageDraw.Draw(image, "RGBA"), image.width // sheet.width
    for ends, opacity, width in edges:
        ink = (*colour, round(255 * opacity))
        for line in (zoom * sheet.points[ends]).reshape(-1, 4).tolist():
            pen.line(line, ink, round(zoom * width))


def draw(image: Image.Image, shapes: Iterable[Mark | Box], zoom: int) -> None:
    pen = ImageDraw.Draw(image)
    for shape in shapes:
        if isinstance(shape, Box):
            left, top, right, bottom = (round(zoom * side) for side in shape[:4])
            image.paste(shape.colour, (left, top, right, bottom))
        else:
            _draw_mark(pen, shape, zoom)


def write(image: Image.Image, texts: Iterable[TextLine], density: int, outline: float = 0) -> None:
    pen = ImageDraw.Draw(image)
    for words in texts:
        _write(pen, words, density, outline)


def _draw_mark(pen: ImageDraw.ImageDraw, mark: Mark, zoom: int) -> None:
    # Pillow fills the pixels on both borders, which adds half of one all round.
    x, y, radius = zoom * mark.x, zoom * mark.y, zoom * mark.radius - 0.5
    box = x - radius, y - radius, x + radius, y + radius
    if outline := _OUTLINES[mark.shape]:
        pen.polygon([(x + radius * dx, y + radius * dy) for dx, dy in outline], mark.colour)
    elif mark.shape == RING:
        pen.ellipse(box, outline=mark.colour, width=max(1, round(RING_WIDTH * radius)))
    else:
        pen.ellipse(box, mark.colour)


def _write(pen: ImageDraw.ImageDraw, words: TextLine, density: int, outline: float) -> None:
    pieces = runs(words.text, density * words.size)
    widths = [pen.textlength(text, font) for text, font in pieces]
    x = density * words.x - _BEFORE_ANCHOR[words.anchor] * sum(widths)
    for (text, font), width in zip(pieces, widths, strict=True):
        at = x, density * words.y
        pen.text(at, text, words.colour, font, "ls", stroke_width=density * outline)
        x += width
