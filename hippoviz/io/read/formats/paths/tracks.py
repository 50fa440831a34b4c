"""An animal's track: a table of times and positions, which becomes paths over a floor's tiles."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.errors import InputError
from hippoviz.graph.generate.arenas import ROOM, tile_id
from hippoviz.graph.generate.tiling import tiled
from hippoviz.io.read.document import ReaderInput
from hippoviz.io.read.draft import headings
from hippoviz.io.read.draft.draft import Draft, ReadOptions
from hippoviz.io.read.draft.times import MISSING, parse_times
from hippoviz.io.read.formats.paths.steps import table_under, without_units
from hippoviz.io.read.formats.paths.visits import SESSIONS
from hippoviz.io.read.tables.rows import SAMPLE_ROWS, FileTable
from hippoviz.io.read.tables.time_columns import TimeColumns, time_cells, with_clock
from hippoviz.io.read.tables.time_evidence import numbers_in
from hippoviz.io.source.phrases import quote
from hippoviz.words import count

_ANIMALS = headings.words_of(
    "id animal animalid subject subjectid individual rat mouse fish particle"
)
_CLOCKS = headings.words_of("sec secs seconds s ms frames sample")
_AXES = [pair.split("/") for pair in ("x/y", "x1/y1", "longitude/latitude", "lon/lat", "long/lat")]
_GAP = 10  # a step that takes so many times as long as usual, or goes so much further, is a gap


class TrackColumns(NamedTuple):
    x: int
    y: int
    time: int | None  # without one, the rows are in order
    on_globe: bool = False  # whether x and y are longitude and latitude


def recognise_track(file: ReaderInput) -> tuple[FileTable, TrackColumns] | None:
    options = file.options
    if options.ends_chosen or options.weight_chosen:
        return None
    table = table_under(file, _by_headings)
    if table is None or (columns := _by_headings(table.names)) is None:
        return _without_headings(file)
    if options.time is not None and options.time_chosen:
        columns = columns._replace(time=headings.choose(table.names, options.time))
    if not table.is_numeric(columns.x) or not table.is_numeric(columns.y):
        return None
    if not options.paths and (columns.time is None or not _are_positions(table, columns)):
        return None
    return table, columns._replace(time=None) if options.time is False else columns


def read_track(
    content: tuple[FileTable, TrackColumns], options: ReadOptions, notes: list[str]
) -> Draft:
    table, columns = content
    table.check_widths()
    table = without_units(table, notes)
    names, rows = table.names, table.rows
    points = np.column_stack([_coordinates(table, column) for column in columns[:2]])
    times = _times(table, columns, options, notes)
    notes.append(
        f"Read as a track, with its positions in {quote(names[columns.x])} and "
        f"{quote(names[columns.y])}, in the order of "
        f"{'the rows' if columns.time is None else quote(names[columns.time])}."
    )
    seen = np.isfinite(points).all(axis=1) & np.isfinite(times)
    if not seen.any():
        raise InputError("The track has no row with both a time and a position.")
    if columns.on_globe:
        points[:, 0] *= np.cos(np.radians(np.median(points[seen, 1])))
    seen &= ~_strays(points, seen, notes)
    animals: Ints = np.zeros(len(rows), dtype=np.int32)
    for wanted in (_ANIMALS, SESSIONS):
        if (column := headings.find_name(names, wanted)) is not None:
            labels, codes = rows.factorize(rows.column(column))
            if 1 < len(labels) <= len(rows) / 2:  # more would only number the rows
                notes.append(f"Each {quote(names[column])} has a track of its own.")
                animals = np.unique(animals * np.int64(len(labels)) + codes, return_inverse=True)[1]
    order = _in_order(points, times, animals, seen)
    points, times, animals, seen = points[order], times[order], animals[order], seen[order]
    after_gap = np.append(True, ~seen[:-1] | (np.diff(animals) != 0))[seen]
    points, times = points[seen], times[seen]
    floor = tiled(points, times, after_gap | _jumps(points, times, after_gap))
    width, height = floor.tiles.max(axis=0) + 1
    notes.append(
        f"The floor was cut into {width} by {height} tiles, each {floor.tile_size:.3g} wide, of "
        f"which the animal visited {len(floor.tiles):,}. Tiles that touch are linked, unless the "
        "track shows a wall between them."
    )
    if (stretches := len(floor.paths.counts)) > 1:
        notes.append(f"Gaps part the track into {count(stretches, 'path')}.")
    return Draft(
        [tile_id(tile) for tile in floor.tiles.tolist()],
        floor.edges[:, 0],
        floor.edges[:, 1],
        directed=False,
        attributes={ROOM: ["field"] * len(floor.tiles)},
        positions=floor.tiles.astype(np.float64),
        paths=floor.paths,
    )


def _by_headings(names: Sequence[str]) -> TrackColumns | None:
    """Headings such as `x`, `pos_x`, `xpos` or `X center (cm)`, each with its twin for y."""
    if headings.find_ends(names):
        return None
    spaced = (" ".join(headings.words_of(name)) for name in names)
    keys = [
        re.sub(r"(?<=^[xy])(?=pos|coord)|(?<=pos)(?=[xy]$)", " ", key).split() for key in spaced
    ]
    timely = [c for c, name in enumerate(names) if headings.may_be_time_heading(name)]
    time = max(timely, key=lambda c: headings.is_time_heading(names[c]), default=None)
    time = headings.find_name(names, _CLOCKS) if time is None else time
    for across, up in _AXES:
        for column, key in enumerate(keys):
            twin = [up if word == across else word for word in key]
            if across in key and twin in keys:
                return TrackColumns(column, keys.index(twin), time, up.startswith("lat"))
    return None


def _without_headings(file: ReaderInput) -> tuple[FileTable, TrackColumns] | None:
    """Three columns of numbers: one that rises, and two with fractions that change smoothly."""
    rows = file.all_rows
    top = FileTable(None, rows[:SAMPLE_ROWS][~rows.commented[:SAMPLE_ROWS]])
    if file.options.header or len(top.rows) < 20 or len(top.names) != 3:
        return None
    values = np.column_stack([numbers_in(top.rows[1:], column) for column in range(3)])
    values = values[np.isfinite(values).all(axis=1)]
    if len(values) < len(top.rows) / 2 or not np.all(np.diff(values[:, 0]) > 0):
        return None
    if not (values[:, 1:] % 1).any(axis=0).all() or not _is_smooth(values[:, 1:]):
        return None
    rows = rows[~rows.commented]
    headed = np.isnan(numbers_in(rows[:1], 0)[0])
    return FileTable.under_header(rows) if headed else FileTable(None, rows), TrackColumns(1, 2, 0)


def _are_positions(table: FileTable, columns: TrackColumns) -> bool:
    """Whether x and y are no numbered nodes, and no mere attributes of an edge's row."""
    others = [name for name in table.names if not re.search(r"(?i)(?<![a-z])[xy](?![a-z])", name)]
    if headings.find_pair(others) or headings.is_edge_header(table.names):
        return False
    points = np.column_stack([numbers_in(table.rows[: 10 * SAMPLE_ROWS], c) for c in columns[:2]])
    points = points[np.isfinite(points).all(axis=1)]
    return bool(np.any(points % 1)) or (len(points) > 2 and _is_smooth(points))


def _is_smooth(points: Floats) -> bool:
    """Whether each point is near the one before, beside how far they all spread."""
    steps = np.abs(np.diff(points, axis=0)).max(axis=1)
    return bool(np.quantile(steps, 0.75) <= max(0.15 * np.ptp(points, axis=0).max(), 1))


def _coordinates(table: FileTable, column: int) -> Floats:
    rows = table.rows
    values = numbers_in(rows, column)
    unread = rows[np.isnan(values)]
    texts, codes = unread.factorize(unread.column(column))
    for code, text in enumerate(texts):
        if text.lower() not in MISSING:
            raise InputError(
                f"{unread.location(int(np.argmax(codes == code)))} has {quote(text)} as its "
                f"{quote(table.names[column])}, which is not a number. Leave a gap empty."
            )
    return values


def _times(
    table: FileTable, columns: TrackColumns, options: ReadOptions, notes: list[str]
) -> Floats:
    if columns.time is None:
        return np.arange(len(table.rows), dtype=np.float64)
    free = set(range(len(table.names))) - {columns.x, columns.y}
    cells = time_cells(table, TimeColumns(with_clock(table, columns.time, free)))
    times: Floats = parse_times(cells, options.day_first, notes).times[cells.codes[0]]
    for row in np.flatnonzero(np.isnan(times)).tolist():
        if (text := cells.texts[cells.codes[0, row]]).lower() not in MISSING:
            raise InputError(
                f"{cells.location(row)} has the time {quote(text)}, which is no number or date."
            )
    return times


def _strays(points: Floats, seen: Bools, notes: list[str]) -> Bools:
    """The few positions far outside the rest, which a tracker gives when it loses the animal."""
    low, high = np.quantile(points[seen], [0.01, 0.99], axis=0)
    margin = (high - low).max()
    strays: Bools = seen & ((points < low - margin) | (points > high + margin)).any(axis=1)
    if not margin or not strays.any():
        return np.zeros_like(seen)
    notes.append(f"Took {count(int(strays.sum()), 'position')} far outside the rest for gaps.")
    return strays


def _in_order(points: Floats, times: Floats, animals: Ints, seen: Bools) -> Ints:
    """The rows by time, unless the clock starts again for each trial and they are in order."""
    known = np.maximum.accumulate(np.where(np.isnan(times), 0, np.arange(len(times))))
    orders = np.lexsort((times[known], animals)), np.argsort(animals, kind="stable")
    return min(orders, key=lambda order: np.abs(np.diff(points[order[seen[order]]], axis=0)).sum())


def _jumps(points: Floats, times: Floats, after_gap: Bools) -> Bools:
    """The positions that come much later than the one before, or much further away."""
    waits, distances = np.diff(times), np.hypot(*np.diff(points, axis=0).T)
    usual = ~after_gap[1:] & (waits > 0)
    if not usual.any():
        return after_gap
    far = max(_GAP * np.quantile(distances[usual], 0.9), np.ptp(points, axis=0).max() / 4)
    return np.append(
        True, (waits < 0) | (waits > _GAP * np.median(waits[usual])) | (distances > far)
    )
