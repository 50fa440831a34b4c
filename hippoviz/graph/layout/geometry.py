"""Geometry of points in the plane. A point is a complex number; the unit is one node's width."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hippoviz.arrays import Floats, Ints

if TYPE_CHECKING:
    from scipy.spatial import KDTree

Points = NDArray[np.complex128]

ASPECT = 4 / 3
GAP = 2.8  # the least distance between nodes of different groups
AREA = 0.9  # what one node takes up in a group
_SPACING = 1.08  # a little over 1, since a group at rest is still slightly squeezed


def as_pairs(points: Points) -> Floats:
    return np.column_stack([points.real, points.imag])


def tree_of(pairs: Floats) -> "KDTree[None, Any]":
    from scipy.spatial import KDTree  # not needed to cluster a graph, and slow to import

    return KDTree(pairs, balanced_tree=False, compact_nodes=False)


def disc_radius(nodes: ArrayLike) -> Floats:
    radius: Floats = np.sqrt(np.asarray(nodes) * AREA / np.pi)
    return radius


def sunflower(size: int) -> Points:
    """Evenly spread points that fill a disc from its centre outwards, as a sunflower's seeds do."""
    ranks = np.arange(size)
    points: Points = 1.08 * disc_radius(ranks + 0.5) * np.exp(1j * np.pi * (3 - np.sqrt(5)) * ranks)
    return points


def sums(owners: Ints, values: Points, size: int) -> Points:
    """The sum of the values that each of `size` owners has."""
    x, y = np.bincount(owners, values.real, size), np.bincount(owners, values.imag, size)
    total: Points = x + 1j * y
    return total


def jitter(size: int, rng: np.random.Generator) -> Points:
    return rng.normal(size=2 * size).view(np.complex128)


def widened(points: Points) -> Points:
    """Stretch a round or square shape to the canvas's proportions, keeping its area."""
    wide: Points = points.real * np.sqrt(ASPECT) + 1j * points.imag / np.sqrt(ASPECT)
    return wide


def spread(points: Points, groups: Ints, areas: Floats) -> Points:
    """Spread each group evenly over the square from -1 to 1, keeping neighbours together.

    Each cell is cut across its longer side into halves by `areas`, until it holds one point.
    """
    xy = as_pairs(points)
    ranks = np.argsort(np.argsort(xy, axis=0), axis=0)
    low, size = np.full(xy.shape, -1.0), np.full(xy.shape, 2.0)
    active, cells = np.arange(len(points)), groups.astype(np.int64)
    while len(active):
        axis = (size[active, 1] > size[active, 0]).astype(np.int64)
        order = np.argsort(cells * len(points) + ranks[active, axis])
        active, axis, cells = active[order], axis[order], cells[order]
        cells = np.cumsum(np.append(0, cells[1:] != cells[:-1]))
        load = areas[active]
        totals = np.bincount(cells, load)
        upper = np.cumsum(load) - load / 2 > (np.cumsum(totals) - totals / 2)[cells] + 1e-6
        cells, whole = 2 * cells + upper, totals[cells]
        share = np.bincount(cells, load)[cells] / whole
        low[active, axis] += upper * (1 - share) * size[active, axis]
        size[active, axis] *= share
        crowded = np.bincount(cells)[cells] > 1
        active, cells = active[crowded], cells[crowded]
    centres: Points = (low + size / 2).view(np.complex128).ravel()
    return centres


def to_disc(points: Points) -> Points:
    """Map that square onto the unit disc, keeping areas in proportion (the concentric map)."""
    quarter = 1j ** np.rint(np.angle(points) / (np.pi / 2))
    turned = points / quarter
    slope = turned.imag / np.maximum(turned.real, 1e-12)
    disc: Points = quarter * turned.real * np.exp(0.25j * np.pi * slope)
    return disc


def ranks_within(groups: Ints, values: Floats) -> Ints:
    """How many of the same group have a lower value."""
    order, ranks = np.lexsort((values, groups)), np.empty(len(groups), dtype=np.int64)
    ranks[order] = np.arange(len(groups)) - np.searchsorted(groups[order], groups[order])
    return ranks


def pushes(points: Points, first: Ints, second: Ints, wanted: Floats) -> tuple[Points, Floats]:
    """The move of each pair's first point that would end its overlap, and the overlap itself."""
    apart = points[first] - points[second]
    distances = np.abs(apart)
    overlaps = np.maximum(wanted - distances, 0)
    return apart * (overlaps / np.maximum(distances, 1e-9)), overlaps


def relax(points: Points, groups: Ints, rounds: int) -> Points:
    """Push nodes apart until they are about 1 from those of their group and `GAP` from others."""
    size, speed = len(points), np.zeros_like(points)
    for _ in range(rounds):
        first, second = tree_of(as_pairs(points)).query_pairs(GAP + 0.2, output_type="ndarray").T
        wanted = np.where(groups[first] == groups[second], _SPACING, GAP)
        close = np.abs(points[first] - points[second]) < wanted + 0.6
        first, second, wanted = first[close], second[close], wanted[close]
        # Pushes within a group are stronger, so that a squeezed group changes shape, not density.
        stiffness = np.where(wanted < GAP, 0.3, 0.08)
        for _ in range(6):
            moves = stiffness * pushes(points, first, second, wanted)[0]
            speed = 0.5 * speed + sums(first, moves, size) - sums(second, moves, size)
            points = points + speed / np.maximum(np.abs(speed) / 0.4, 1)
    return points
