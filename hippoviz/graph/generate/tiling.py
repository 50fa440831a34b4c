"""An arena's floor from where an animal went: its tiles, its walls, and the paths over it."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.errors import InputError
from hippoviz.graph.recording import RecordedPaths

_ACROSS = 25, 20, 15  # tiles along the longer side; the first that the track covers well is used
_ENOUGH_VISITS = 6  # of the median tile
_ALREADY_TILES = 40  # whole coordinates that span no more than this are used as they are
_MOST_VISITS = 20_000_000
# A wall is a line of sides that the animal never crossed, although it was beside them so often
# that it would have crossed about this many times, and that forces a detour of this many steps.
_MISSED_CROSSINGS, _DETOUR = 20, 7


class TiledTrack(NamedTuple):
    tiles: Ints  # shape (tiles, 2), in the order of their first visits
    edges: Ints  # shape (edges, 2), between tiles that touch
    paths: RecordedPaths
    tile_size: float


def tiled(points: Floats, times: Floats, after_gap: Bools) -> TiledTrack:
    """`points` has the shape (samples, 2). A new path starts at each sample that is `after_gap`."""
    points = points - points.min(axis=0)
    extent = points.max(axis=0)
    if extent.max() < 1e-30:
        raise InputError("The track never moves.")
    whole = extent.max() <= _ALREADY_TILES and not np.any(points % 1)
    for size in [1.0] if whole else [float(extent.max()) / across for across in _ACROSS]:
        # The last row and column take in what is left, so that no tile is a sliver.
        last = extent if whole else np.maximum(np.rint(extent / size) - 1, 0)
        scaled = np.minimum(points / size + whole / 2, last + 0.999)
        spots, entered, starts = _visits(scaled, times, after_gap)
        keys = spots[:, 0] * (int(last[1]) + 1) + spots[:, 1]
        _, first, places, visits = np.unique(keys, True, True, True)
        if np.median(visits) >= _ENOUGH_VISITS:
            break
    tiles, nodes = spots[np.sort(first)], np.argsort(np.argsort(first))[places].astype(np.int32)
    if starts.all():
        raise InputError(
            "The track has so many gaps that it never moves from one tile to the next."
        )
    indptr = np.append(np.flatnonzero(starts), len(nodes)).astype(np.int64)
    paths = RecordedPaths(indptr, nodes, np.ones(len(indptr) - 1, dtype=np.int64), entered)
    return TiledTrack(tiles, _open_sides(tiles, nodes, starts), paths, size)


def _visits(points: Floats, times: Floats, after_gap: Bools) -> tuple[Ints, Floats, Bools]:
    """Each tile that the line through the points enters, when, and whether a path starts there.

    The line crosses one side at a time, so each tile of a path touches the one before.
    """
    spots = points.astype(np.int64)
    moves = np.diff(spots, axis=0, prepend=0)
    crossings = np.abs(moves) * ~after_gap[:, None]
    if crossings.sum() > _MOST_VISITS:
        raise InputError(f"The track crosses more than {_MOST_VISITS:,} tiles, the limit.")
    firsts = np.flatnonzero(after_gap)
    samples, shares, steps = [firsts], [np.ones(len(firsts))], [moves[firsts]]
    for axis, counts in enumerate(crossings.T):
        sample = np.repeat(np.arange(len(points)), counts)
        rank = np.arange(len(sample)) - (np.cumsum(counts) - counts)[sample]
        sign = np.sign(moves[sample, axis])
        side = spots[sample - 1, axis] + sign * rank + (sign > 0)
        before, after = points[sample - 1, axis], points[sample, axis]
        samples.append(sample)
        shares.append((side - before) / (after - before))
        steps.append(np.outer(sign, np.arange(2) == axis))
    sample, share = np.concatenate(samples), np.concatenate(shares)
    order = np.lexsort((share, sample))
    sample, share, starts = sample[order], share[order], after_gap[sample[order]]
    before, after = times[sample - 1], times[sample]
    entered = np.where(starts, after, np.minimum(before + share * (after - before), after))
    return np.cumsum(np.concatenate(steps)[order], axis=0), entered, starts


def _open_sides(tiles: Ints, nodes: Ints, starts: Bools) -> Ints:
    """The pairs of tiles that touch and have no wall between them.

    In ten minutes a rat leaves many sides of an open box uncrossed, so that alone is no wall.
    """
    from scipy.sparse import csgraph  # imported late, as most files are no tracks

    size, shape = len(tiles), tiles.max(axis=0) + 2
    grid = np.full(shape, -1)
    grid[*tiles.T] = np.arange(size)
    east, north = (grid[*(tiles + step).T] for step in ((1, 0), (0, 1)))
    pairs = np.column_stack([np.tile(np.arange(size), 2), np.append(east, north)])
    upright, pairs = (np.arange(2 * size) < size)[pairs[:, 1] >= 0], pairs[pairs[:, 1] >= 0]
    steps = np.flatnonzero(~starts)
    crossed = _linked(nodes[steps - 1], nodes[steps], size)
    distances = csgraph.shortest_path(crossed, directed=False, unweighted=True)[*pairs.T]
    closed = np.flatnonzero(distances > 1)
    # Closed sides form one line if they meet at a corner. A side ends at its tile's upper right.
    upper_right = tiles[pairs[closed, 0]] + 1
    other_end = upper_right - np.where(upright[closed, None], (0, 1), (1, 0))
    corners = [np.ravel_multi_index(tuple(end.T), shape) for end in (upper_right, other_end)]
    lines = csgraph.connected_components(
        _linked(corners[0], corners[1], grid.size), directed=False
    )[1]
    line = lines[corners[0]]
    missed = np.bincount(nodes)[pairs[closed]].min(axis=1) / 2
    long_way = np.bincount(line, distances[closed] >= _DETOUR, grid.size) > 0
    walls = long_way & (np.bincount(line, missed, grid.size) >= _MISSED_CROSSINGS)
    return np.delete(pairs, closed[walls[line]], axis=0)


def _linked(firsts: Ints, seconds: Ints, size: int) -> "sparse.csr_array[np.float64]":
    ends = firsts.astype(np.int32), seconds.astype(np.int32)
    return sparse.csr_array((np.ones(len(firsts)), ends), shape=(size, size))
