"""Many short, growable lists of (other, value) pairs in one pool.

A row that outgrows its block moves to a block of twice the size at the end of the pool, so the
abandoned blocks never add up to more than the ones in use.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hippoviz.arrays import Floats, Ints
from hippoviz.compiled import inlined, prefetch

Records = NDArray[Any]

_HEAD = np.dtype([("start", np.int64), ("count", np.int32), ("room", np.int32)], align=True)
_CELL = np.dtype([("value", np.float64), ("other", np.int32)], align=True)
SMALLEST_BLOCK = 4
_CACHED_ROWS = 10_000  # about as many as stay in the processor's cache


class RowPool(NamedTuple):
    """Row `i` is the `heads[i]["count"]` cells from `heads[i]["start"]` on."""

    heads: Records
    cells: Records
    usage: Ints  # the number of cells handed out, and the size of the largest block


def rows_of(counts: Ints, others: Ints, values: Floats) -> RowPool:
    """Rows holding `counts[0]` of the pairs, then `counts[1]`, and so on."""
    heads = np.empty(len(counts), dtype=_HEAD)
    rooms = counts.astype(np.int64) + SMALLEST_BLOCK
    heads["start"], heads["count"], heads["room"] = np.cumsum(rooms) - rooms, counts, rooms
    used = int(rooms.sum())
    cells = np.empty(2 * used + 64, dtype=_CELL)
    places = np.arange(len(others)) + SMALLEST_BLOCK * np.repeat(np.arange(len(counts)), counts)
    cells["other"][places], cells["value"][places] = others, values
    return RowPool(heads, cells, np.array([used, rooms.max(initial=SMALLEST_BLOCK)]))


def with_rows(rows: RowPool, count: int) -> RowPool:
    """At least `count` rows. Spare ones are added, so that growing by one is cheap on average."""
    if count <= len(rows.heads):
        return rows
    heads = np.zeros(max(count, 2 * len(rows.heads)), dtype=_HEAD)
    heads[: len(rows.heads)] = rows.heads
    return rows._replace(heads=heads)


def with_free_cells(rows: RowPool, count: int) -> RowPool:
    used = int(rows.usage[0])
    if used + count <= len(rows.cells):
        return rows
    cells = np.empty(2 * (used + count), dtype=_CELL)
    cells[:used] = rows.cells[:used]
    return rows._replace(cells=cells)


@inlined
def look_ahead(heads: Records, cells: Records, rows: Ints, sizes: Ints, turn: int) -> None:
    """Prefetch the rows that the next turns will read. Turn `i` reads `rows[i, :sizes[i]]`."""
    if len(heads) > _CACHED_ROWS and turn + 4 < len(sizes):
        for entry in range(sizes[turn + 4]):
            prefetch(heads, rows[turn + 4, entry])
        for entry in range(sizes[turn + 2]):
            prefetch(cells, heads[rows[turn + 2, entry]]["start"])


@inlined
def find(heads: Records, cells: Records, row: int, other: int) -> int:
    """The cell in which `row` holds `other`, or -1."""
    found = -1
    for cell in range(heads[row]["start"], heads[row]["start"] + heads[row]["count"]):
        found = cell if cells[cell]["other"] == other else found
    return found


@inlined
def extend(heads: Records, cells: Records, usage: Ints, row: int) -> int:
    """Lengthen `row` by one cell, and return that cell. The pool must have room."""
    head = heads[row]
    if head["count"] == head["room"]:
        for offset in range(head["count"]):
            cells[usage[0] + offset] = cells[head["start"] + offset]
        head["start"], head["room"] = usage[0], max(SMALLEST_BLOCK, 2 * head["room"])
        usage[0] += head["room"]
        usage[1] = max(usage[1], head["room"])
    head["count"] += 1
    cell: int = head["start"] + head["count"] - 1
    return cell


@inlined
def sift_up(cells: Records, start: int, cell: int, other: int, value: float) -> None:
    """Put a pair in the min-heap at `start`, whose last cell, `cell`, is free."""
    at = cell - start
    while at > 0 and cells[start + ((at - 1) >> 1)]["value"] > value:
        cells[start + at] = cells[start + ((at - 1) >> 1)]
        at = (at - 1) >> 1
    cells[start + at]["other"], cells[start + at]["value"] = other, value


@inlined
def sift_down(cells: Records, start: int, count: int, other: int, value: float) -> None:
    """Put a pair in the min-heap at `start`, in place of its smallest."""
    at, child = 0, 1
    while child < count:
        right = min(child + 1, count - 1)
        child += cells[start + right]["value"] < cells[start + child]["value"]
        if cells[start + child]["value"] >= value:
            break
        cells[start + at] = cells[start + child]
        at, child = child, 2 * child + 1
    cells[start + at]["other"], cells[start + at]["value"] = other, value
