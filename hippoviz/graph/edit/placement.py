"""Coordinates after an edit. New nodes go into free space, and only regrouped nodes move."""

from functools import lru_cache

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.graph.edit.splice import NEW_ID_PREFIX
from hippoviz.graph.graph import Graph
from hippoviz.graph.layout.geometry import ASPECT, GAP, as_pairs, disc_radius, sunflower, tree_of
from hippoviz.graph.layout.positions import has_own_positions

# The picture is divided into a grid of cells, and a new node takes the cell that costs least.
_CELLS = 3  # between two neighbouring nodes
_WIDEST = 2_000  # cells; coordinates from a file may be spread very unevenly
# Radii in cells: kept clear around a node, avoided around a deleted one, and counted as near.
_CLEAR, _DELETED, _NEAR = 2.8, 2.0, 5
# The cost of a cell is its distance from the anchor, plus these if it is near another community,
# or on top of a deleted node, which may still be drawn.
_OTHER_GROUP_COST, _DELETED_COST = 12, 6


def spots_near(graph: Graph, anchors: Ints, kinds: Ints, groups: Ints) -> Floats | None:
    """A free spot near each of the `anchors` nodes, of shape (anchors, 2).

    `groups` has the group of each node, and `kinds` that of each spot, which avoids other groups.
    """
    if graph.positions is None:
        return None
    from scipy import ndimage  # not needed to cluster a graph, and slow to import

    low, extent = graph.positions.min(axis=0), np.ptp(graph.positions, axis=0)
    cell = max(_spacing(graph, graph.positions) / _CELLS, float(extent.max()) / _WIDEST)
    margin = 2 * _NEAR + _CELLS * int(np.sqrt(len(anchors)))  # room for all, if need be
    height, width = ((extent / cell).astype(np.int64) + 2 * margin + 2).tolist()
    cells = (np.rint((graph.positions - low) / cell).astype(np.int64) + margin) @ [width, 1]
    rows, columns = np.mgrid[-_NEAR : _NEAR + 1, -_NEAR : _NEAR + 1]
    offsets, distances = rows * width + columns, np.hypot(rows, columns)
    clear, deleted = offsets[distances < _CLEAR], offsets[distances < _DELETED]

    cost = np.full((height, width), np.inf)
    cost[_NEAR:-_NEAR, _NEAR:-_NEAR] = 0
    # Where very many nodes were deleted, most are long gone, and their room is needed again.
    recent = max(0.0, 1 - (len(graph.ids) - graph.n_nodes) / graph.n_nodes)
    cost.ravel()[cells[~graph.present, None] + deleted] = _DELETED_COST * recent
    cost.ravel()[cells[graph.present, None] + clear] = np.inf
    # A cell is near one group alone if the lowest and the highest group near it are the same.
    owners = np.full(cost.shape, -1, dtype=np.int32)
    owners.ravel()[cells[graph.present]] = groups[graph.present]
    highest = ndimage.maximum_filter(owners, 2 * _NEAR - 1)
    lowest = ndimage.minimum_filter(owners.view(np.uint32), 2 * _NEAR - 1)  # -1 is now the largest

    spots = []
    for start, kind in zip(cells[anchors].tolist(), kinds.tolist(), strict=True):
        (row, column), reach = divmod(start, width), 3 * _CELLS
        while True:
            reach *= 2
            top, left = max(row - reach, 0), max(column - reach, 0)
            window = slice(top, row + reach + 1), slice(left, column + reach + 1)
            near_others = (lowest[window] < kind) | (highest[window] > kind)
            total = cost[window] + _OTHER_GROUP_COST * near_others
            total += _distances(top - row, left - column, *total.shape)
            down, across = divmod(int(total.argmin()), total.shape[1])
            if total[down, across] <= reach + _OTHER_GROUP_COST or reach > height + width:
                break
        spots.append((top + down, left + across))
        cost.ravel()[(top + down) * width + left + across + clear] = np.inf
    placed: Floats = low + (np.array(spots) - margin) * cell
    return placed


def free_blob(graph: Graph, size: int) -> Floats | None:
    """Spots for a round group, centre first, in the free space nearest the picture's middle."""
    if graph.positions is None:
        return None
    points, unit = graph.positions[graph.present], _spacing(graph, graph.positions)
    needed = unit * (float(disc_radius(size)) + GAP)
    low, high = points.min(axis=0), points.max(axis=0)
    axes = np.linspace(low - 1.01 * needed, high + 1.01 * needed, 40).T
    centres = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 2)
    free = centres[np.isinf(tree_of(points).query(centres, distance_upper_bound=needed)[0])]
    # The fourth power counts a canvas's corners as nearly as close as its sides.
    offsets = (free - (low + high) / 2) / (needed * np.array([ASPECT, 1]))
    spots: Floats = free[(offsets**4).sum(axis=1).argmin()] + unit * as_pairs(sunflower(size))
    return spots


def gathered(graph: Graph, nodes: Ints, rng: np.random.Generator) -> Floats | None:
    """All the positions, once these nodes have mixed in one round group. Others make room."""
    if graph.positions is None or has_own_positions(graph):
        return None
    points, unit = graph.positions @ np.array([1, 1j]), _spacing(graph, graph.positions)
    centre, others = points[nodes].mean(), np.setdiff1d(np.arange(len(points)), nodes)
    offsets = points[others] - centre
    distances = np.maximum(np.abs(offsets), 1e-9)
    needed = unit * (1.08 * float(disc_radius(len(nodes))) + GAP / 2)
    # Each ring around the centre keeps its area, so no nodes are squeezed and far ones hardly move.
    room = max(needed**2 - distances[graph.present[others]].min(initial=needed) ** 2, 0)
    points[others] = centre + offsets / distances * np.sqrt(distances**2 + room)
    points[rng.permutation(nodes)] = centre + unit * sunflower(len(nodes))
    return as_pairs(points)


def parted(graph: Graph, first: Ints, second: Ints) -> Floats | None:
    """All the positions, once a gap has opened between two halves of a group."""
    if graph.positions is None or has_own_positions(graph):
        return None
    points = graph.positions.copy()
    step = points[second].mean(axis=0) - points[first].mean(axis=0)
    step *= 0.3 * GAP * _spacing(graph, points) / max(float(np.hypot(*step)), 1e-9)
    points[first] -= step
    points[second] += step
    return points


def _spacing(graph: Graph, positions: Floats) -> float:
    """The typical distance from a node to the nearest one.

    It is measured on the original nodes, deleted or not. Otherwise each edit's small error would
    feed the next, and steady churn would blow the picture up or shrink it.
    """
    original = [not (isinstance(id_, str) and id_.startswith(NEW_ID_PREFIX)) for id_ in graph.ids]
    points = positions[original] if sum(original) > 1 else positions
    distances = np.asarray(tree_of(points).query(points[:: len(points) // 200 + 1], k=[2])[0])
    usable = distances[np.isfinite(distances) & (distances > 0)]
    return float(np.median(usable)) if len(usable) else 1.0


@lru_cache(maxsize=2)
def _distances(top: int, left: int, height: int, width: int) -> Floats:
    """How far each cell of a window is from the origin; most windows are the same."""
    distances: Floats = np.hypot(np.arange(height)[:, None] + top, np.arange(width) + left)
    return distances
