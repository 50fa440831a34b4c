"""A picture as SVG."""

from collections.abc import Iterator

from hippoviz.io.export.pictures.palette import INK, PAPER, hexadecimal
from hippoviz.io.export.pictures.picture import Picture, picture
from hippoviz.io.export.pictures.shapes import RING, RING_WIDTH, Box, Mark, TextLine, corners
from hippoviz.io.export.pictures.sheet import sheet_for
from hippoviz.io.export.text import XML_DECLARATION, markup
from hippoviz.run.timeline import Timeline


def svg(timeline: Timeline) -> bytes:
    frame = timeline.frame()
    return "\n".join(_lines(picture(frame, sheet_for(frame.graph)))).encode()


def _lines(shown: Picture) -> Iterator[str]:
    width, height = shown.sheet.width, shown.sheet.height
    yield XML_DECLARATION
    yield (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif">'
    )
    yield f"<title>{markup(shown.title)}</title><desc>{markup(shown.figures)}</desc>"
    yield f'<rect width="{width}" height="{height}" fill="{hexadecimal(PAPER)}"/>'
    if shown.floor:
        # Smoothed sides would let the paper show between two tiles.
        yield '<g id="tiles" shape-rendering="crispEdges">'
        yield from map(_shape, shown.floor.tiles.values())
        yield from ['</g>\n<g id="glyphs">', *map(_shape, shown.floor.glyphs), "</g>"]
    points = [f"{x:.1f} {y:.1f}" for x, y in shown.sheet.points.tolist()]
    yield f'<g id="edges" fill="none" stroke="{hexadecimal(INK)}">'
    for ends, opacity, stroke in shown.edges:
        # A path each, so that edges darken where they cross.
        yield f'<g stroke-opacity="{opacity:.3f}" stroke-width="{stroke:g}">'
        yield from (f'<path d="M{points[a]}L{points[b]}"/>' for a, b in ends.tolist())
        yield "</g>"
    yield '</g>\n<g id="nodes">'
    yield from map(_shape, shown.nodes.values())
    if shown.floor:
        yield from ['</g>\n<g id="walls">', *map(_shape, shown.floor.walls)]
        yield from ['</g>\n<g id="doors">', *map(_shape, shown.floor.doors)]
    # Not every editor knows `paint-order`, so the names' white outlines are a layer of their own.
    names = list(map(_words, shown.names.values()))
    yield f'</g>\n<g id="outlines" stroke="{hexadecimal(PAPER)}" stroke-width="3" '
    yield from ['stroke-linejoin="round" aria-hidden="true">', *names]
    yield from ['</g>\n<g id="names">', *names]
    swatches, words = shown.captions()
    yield from ['</g>\n<g id="caption">', *map(_shape, swatches), *map(_words, words)]
    yield "</g>\n</svg>\n"


def _shape(shape: Mark | Box) -> str:
    if isinstance(shape, Mark):
        return _mark(shape)
    left, top, right, bottom, colour = shape
    return (
        f'<rect x="{left:.2f}" y="{top:.2f}" width="{right - left:.2f}" '
        f'height="{bottom - top:.2f}" fill="{hexadecimal(colour)}"/>'
    )


def _mark(mark: Mark) -> str:
    x, y, radius, shape, colour = mark
    paint = f'fill="{hexadecimal(colour)}"'
    if offsets := corners(shape):
        points = " ".join(f"{x + radius * dx:.1f},{y + radius * dy:.1f}" for dx, dy in offsets)
        return f'<polygon points="{points}" {paint}/>'
    if shape == RING:
        paint = f'fill="none" stroke="{hexadecimal(colour)}"'
        paint += f' stroke-width="{RING_WIDTH * radius:.2f}"'
        radius *= 1 - RING_WIDTH / 2
    return f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius:.2f}" {paint}/>'


def _words(words: TextLine) -> str:
    return (
        f'<text x="{words.x:.1f}" y="{words.y:.1f}" font-size="{words.size}" '
        f'fill="{hexadecimal(words.colour)}" text-anchor="{words.anchor}">'
        f"{markup(words.text)}</text>"
    )
