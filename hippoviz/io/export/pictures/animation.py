"""The run so far as a GIF."""

import io
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from PIL import Image
from scipy.spatial import KDTree

from hippoviz.analysis.colours import COLOURS, SHARE_AT_STRENGTH
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.io.export.pictures import palette
from hippoviz.io.export.pictures.palette import INK, RGB, channels, mix, tint
from hippoviz.io.export.pictures.picture import picture
from hippoviz.io.export.pictures.raster import backdrop, paint
from hippoviz.io.export.pictures.sheet import positions, sheet_for, usual_gap
from hippoviz.run.frame import Event
from hippoviz.run.state import Moment
from hippoviz.run.timeline import Timeline

_FRAMES = 40
_LARGE = 20_000  # nodes; a larger graph is slow to draw, and gets half the frames
_MOST_EDITS = 6  # that get frames of their own
_MOST_BYTES = 5_000_000
_HEIGHT, _ZOOM = 720, 3
_STEP_MS, _HOLD_MS, _END_MS = 220, 1100, 2600
# An edge that crosses a tile is darker than any tint, and would take another cluster's hue.
_EDGES_ON_TILES = [mix(INK, 0.45, channels(colour)) for colour in COLOURS]
_FLOOR_COLOURS = [palette.ACCENT, palette.UNASSIGNED_TILE, *_EDGES_ON_TILES]


def gif(timeline: Timeline) -> bytes:
    large = len(timeline.frame().graph.ids) > _LARGE
    stops = moments(timeline.moment, timeline.events, _FRAMES // 2 if large else _FRAMES)
    if timeline.state.steps:  # its moments all matter alike
        batches = np.linspace(0, timeline.moment.batch, len(stops)).astype(int).tolist()
        past = [event.batch for event in timeline.frame().past_events]
        stops = sorted({Moment(batch, bisect_left(past, batch + 1)) for batch in batches})
    images = list(_images(timeline, stops))
    edited = [True, *(b.events > a.events for a, b in pairwise(stops))]
    times = [*(_HOLD_MS if hold else _STEP_MS for hold in edited[:-1]), _END_MS]
    while len(data := _encoded(images, times)) > _MOST_BYTES:
        # On a large graph most pixels change from frame to frame, so fewer frames fit.
        kept = np.linspace(0, len(images) - 1, int(0.9 * len(images) * _MOST_BYTES / len(data)))
        images, times = [images[int(at)] for at in kept], [times[int(at)] for at in kept]
    return data


def moments(end: Moment, events: Sequence[Event], frames: int = _FRAMES) -> list[Moment]:
    """The moments to show. Most follow the start or an edit, since most is learned then."""
    batches = [event.batch for event in events[: end.events]]
    edits = sorted(set(batches))
    if len(edits) > _MOST_EDITS:
        edits = [edits[at] for at in np.linspace(0, len(edits) - 1, _MOST_EDITS).astype(int)]
    starts = sorted({0, *edits})
    stops = {Moment(0, 0), end}
    for start, stop in zip(starts, [*starts[1:], end.batch], strict=True):
        stops.add(Moment(start, bisect_left(batches, start + 1)))
        # The first stretch, in which the clusters form, has a double share of the frames.
        share = frames * (1 + (start == 0)) // (len(starts) + 1) - 1
        for offset in _offsets(stop - start, share):
            stops.add(Moment(start + offset, bisect_left(batches, start + offset)))
    return sorted(stops)


def _offsets(length: int, most: int) -> list[int]:
    """Up to `most` distinct numbers from 1 to `length`, ever further apart."""
    offsets = [0]
    for left in range(min(most, length), 0, -1):
        last = offsets[-1]
        ratio = (length / max(last, 1)) ** (1 / left)
        offsets.append(max(last + 1, round(max(last, 1) * ratio) if last or left == 1 else 1))
    return offsets[1:]


def _images(timeline: Timeline, stops: list[Moment]) -> Iterator[Image.Image]:
    # The last graph has a place for every node that there has been, which keeps the view still.
    last = timeline.start.graph if timeline.state.steps else timeline.frame().graph
    sheet = sheet_for(last, _HEIGHT)
    gif_palette = _Palette(_FLOOR_COLOURS if is_arena(last) else [])
    graph, under = None, None
    for moment in stops:
        timeline.go_to(moment)
        frame = timeline.frame()
        if timeline.state.steps:  # the nodes drift
            moved = (positions(frame.graph) - positions(last)) / usual_gap(positions(last))
            shown = picture(
                frame, replace(sheet, points=sheet.points + moved * (sheet.gap, -sheet.gap))
            )
        else:
            shown = picture(frame, sheet)
        if under is None or frame.graph is not graph or shown.floor:  # tiles change colour
            graph, under = frame.graph, backdrop(shown, _ZOOM)
        if frame.past_events:
            event = frame.past_events[-1]
            latest = f"at batch {event.batch:,}, {event.summary}"
            shown = replace(shown, figures=f"{shown.figures} · {latest}")
        yield gif_palette.index(paint(shown, under.copy(), 1))


def _encoded(images: list[Image.Image], times: list[int]) -> bytes:
    file = io.BytesIO()
    options = {"duration": times, "loop": 0, "palette": bytes(images[0].getpalette() or ())}
    images[0].save(file, "GIF", save_all=True, append_images=images[1:], optimize=True, **options)
    return file.getvalue()


class _Palette:
    """The GIF's colours. They are the same in all frames, so that nothing flickers.

    Pixels are matched to them here, since Pillow's matching drops two bits and turns white grey.
    """

    def __init__(self, others: Sequence[RGB]) -> None:
        shares = [*SHARE_AT_STRENGTH[1:], 0.07, 0.2, 0.27, 0.41, 0.47, 0.62, 0.7, 0.85, 0.92]
        greys = [0.25, *(np.linspace(0, 1, 64) ** 1.5).tolist()]
        colours = [*others, *(tint(INK, share) for share in greys)]
        colours += [tint(channels(colour), share) for colour in COLOURS for share in shares]
        self.colours = np.unique(np.array(colours, dtype=np.uint8), axis=0)
        self._tree = KDTree(self.colours)
        self._nearest = np.zeros(1 << 24, dtype=np.uint8)  # by colour: 1 + its index, once known

    def index(self, image: Image.Image) -> Image.Image:
        codes = np.asarray(image.convert("RGBX")).view("<u4")[..., 0] & 0xFFFFFF
        new = np.unique(codes[self._nearest[codes] == 0])
        self._nearest[new] = 1 + self._tree.query((new[:, None] >> [0, 8, 16]) & 255)[1]
        indexed = Image.fromarray(self._nearest[codes] - 1)
        indexed.putpalette(self.colours.tobytes())
        return indexed
