"""Free room for new nodes in a picture whose nodes must not move."""

from functools import lru_cache

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.graph.edit.splice import FRESH
from hippoviz.graph.graph import Graph
from hippoviz.graph.layout.geometry import ASPECT, GAP, as_pairs, disc_radius, sunflower, tree_of

_CELLS = 3  # cells of the raster to one spacing
_WIDEST = 2_000  # cells; coordinates from a file may be spread very unevenly
_CLEAR, _GHOST, _NEAR = 2.8, 2.0, 5  # how many cells a node's presence reaches
# What a spot costs, in cells of extra distance from its anchor, if it is near another community
# or on top of a deleted node, which may still be drawn.
_TRESPASS, _HAUNTED = 12, 6


def spots_near(graph: Graph, anchors: Ints, kinds: Ints, groups: Ints) -> Floats | None:
    """A free spot near each anchor node, if possible away from `groups` other than its kind."""
    if graph.positions is None:
        return None
    from scipy import ndimage  # not needed to cluster a graph, and slow to import

    low, extent = graph.positions.min(axis=0), np.ptp(graph.positions, axis=0)
    cell = max(_spacing(graph, graph.positions) / _CELLS, float(extent.max()) / _WIDEST)
    margin = 2 * _NEAR + _CELLS * int(np.sqrt(len(anchors)))  # room for all, if need be
    height, width = ((extent / cell).astype(np.int64) + 2 * margin + 2).tolist()
    cells = (np.rint((graph.positions - low) / cell).astype(np.int64) + margin) @ [width, 1]
    rows, columns = np.mgrid[-_NEAR : _NEAR + 1, -_NEAR : _NEAR + 1]
    clear, ghost = ((rows * width + columns)[np.hypot(rows, columns) < r] for r in (_CLEAR, _GHOST))

    cost = np.full((height, width), np.inf)
    cost[_NEAR:-_NEAR, _NEAR:-_NEAR] = 0
    # Where very many nodes were deleted, most are long gone, and their room is needed again.
    recent = max(0.0, 1 - (len(graph.ids) - graph.n_nodes) / graph.n_nodes)
    cost.ravel()[cells[~graph.present, None] + ghost] = _HAUNTED * recent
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
            total = cost[window] + _TRESPASS * ((lowest[window] < kind) | (highest[window] > kind))
            total += _distances(top - row, left - column, *total.shape)
            down, across = divmod(int(total.argmin()), total.shape[1])
            if total[down, across] <= reach + _TRESPASS or reach > height + width:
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


def _spacing(graph: Graph, positions: Floats) -> float:
    """The typical distance from a node to the nearest one.

    It is measured on the original nodes, deleted or not. Otherwise each edit's small error would
    feed the next, and steady churn would blow the picture up or shrink it.
    """
    original = [not (isinstance(node, str) and node.startswith(FRESH)) for node in graph.ids]
    points = positions[original] if sum(original) > 1 else positions
    distances = np.asarray(tree_of(points).query(points[:: len(points) // 200 + 1], k=[2])[0])
    usable = distances[np.isfinite(distances) & (distances > 0)]
    return float(np.median(usable)) if len(usable) else 1.0


@lru_cache(maxsize=2)
def _distances(top: int, left: int, height: int, width: int) -> Floats:
    """How far each cell of a window is from the origin; most windows are the same."""
    distances: Floats = np.hypot(np.arange(height)[:, None] + top, np.arange(width) + left)
    return distances
