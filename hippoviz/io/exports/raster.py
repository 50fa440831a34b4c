"""A picture as pixels. Pillow does not smooth shapes, so they are drawn large and then reduced."""

import io
from collections.abc import Iterable

from PIL import Image, ImageDraw

from hippoviz.analysis.colours import SHAPES
from hippoviz.io.exports.fonts import runs
from hippoviz.io.exports.palette import INK, PAPER
from hippoviz.io.exports.picture import Picture, picture
from hippoviz.io.exports.shapes import RING, RING_WIDTH, Mark, Words, corners
from hippoviz.io.exports.sheet import sheet_for
from hippoviz.run.timeline import Timeline

_BEFORE_ANCHOR = {"start": 0, "middle": 0.5, "end": 1}


def png(timeline: Timeline) -> bytes:
    frame = timeline.frame()
    shown = picture(frame, sheet_for(frame.graph))
    file = io.BytesIO()
    paint(shown, backdrop(shown, 6), 2).save(file, "PNG", dpi=(192, 192), compress_level=3)
    return file.getvalue()


def backdrop(shown: Picture, zoom: int) -> Image.Image:
    """The paper and the edges, at `zoom` times the sheet's size."""
    sheet = shown.sheet
    image = Image.new("RGB", (zoom * sheet.width, zoom * sheet.height), PAPER)
    pen = ImageDraw.Draw(image, "RGBA")
    for ends, opacity in shown.edges:
        ink = (*INK, round(255 * opacity))
        for line in (zoom * sheet.points[ends]).reshape(-1, 4).tolist():
            pen.line(line, ink, zoom)
    return image


def paint(shown: Picture, under: Image.Image, density: int) -> Image.Image:
    """The picture at `density` times the sheet's size. The backdrop `under` is drawn on."""
    zoom = under.width // shown.sheet.width
    swatches, captions = shown.frame()
    _draw_marks(ImageDraw.Draw(under), [*shown.nodes.values(), *swatches], zoom)
    image = under.reduce(zoom // density)
    pen = ImageDraw.Draw(image)
    for words in shown.names.values():
        _write(pen, words._replace(colour=PAPER), density, outline=1.5)
    for words in [*shown.names.values(), *captions]:
        _write(pen, words, density, outline=0)
    return image


def _draw_marks(pen: ImageDraw.ImageDraw, marks: Iterable[Mark], zoom: int) -> None:
    outlines = {shape: corners(shape) for shape in (*SHAPES, RING)}
    for across, down, size, shape, colour in marks:
        # Pillow fills the pixels on both borders, which adds half of one all round.
        x, y, radius = zoom * across, zoom * down, zoom * size - 0.5
        box = x - radius, y - radius, x + radius, y + radius
        if outlines[shape]:
            pen.polygon([(x + radius * dx, y + radius * dy) for dx, dy in outlines[shape]], colour)
        elif shape == RING:
            pen.ellipse(box, outline=colour, width=max(1, round(RING_WIDTH * radius)))
        else:
            pen.ellipse(box, colour)


def _write(pen: ImageDraw.ImageDraw, words: Words, density: int, outline: float) -> None:
    pieces = runs(words.text, density * words.size)
    widths = [pen.textlength(text, font) for text, font in pieces]
    x = density * words.x - _BEFORE_ANCHOR[words.anchor] * sum(widths)
    for (text, font), width in zip(pieces, widths, strict=True):
        at = x, density * words.y
        pen.text(at, text, words.colour, font, "ls", stroke_width=density * outline)
        x += width
