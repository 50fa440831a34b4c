"""The upper level of the layout: groups as discs, packed into a rounded canvas."""

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.graph.layout import geometry
from hippoviz.graph.layout.geometry import Points
from hippoviz.graph.layout.stress import Matrix, by_distance

_CORNERS = 3.2  # the canvas is |x|^p + |y|^p <= 1: an ellipse at 2, and squarer above
_CANVAS_AREA = 3.59  # of that shape
_SLACK = 0.45  # the mean overlap that is left for the groups to take up by changing shape


def pack(radii: Floats, links: Matrix, rng: np.random.Generator) -> Points:
    """Centres for discs, with those that are strongly linked near each other."""
    if len(radii) == 1:
        return np.zeros(1, dtype=np.complex128)
    edges = links.tocoo()
    start = geometry.jitter(len(radii), rng)
    if links.nnz:
        lengths = links.copy()
        volumes = np.bincount(edges.row, edges.data, len(radii))
        lengths.data = (np.sqrt(volumes[edges.row] * volumes[edges.col]) / edges.data) ** 0.5
        linked = np.flatnonzero(volumes)
        drawn = by_distance(lengths[linked][:, linked], rng)
        # Discs with no links start on the rim, and are later pushed into the gaps there.
        start *= 1.1 * np.abs(drawn).max() / np.abs(start)
        start[linked] = drawn
    # A few discs can jam badly, and are cheap to pack again from another angle.
    tries = [
        _settle(_ordered(start * np.exp(1j * angle), radii, links), radii)
        for angle in np.linspace(0, np.pi / 2, 4 if len(radii) < 40 else 1, endpoint=False)
    ]

    def waste(centres: Points) -> float:
        xy, reach = geometry.as_pairs(centres), radii[:, None]
        width, height = (xy + reach).max(axis=0) - (xy - reach).min(axis=0)
        length = (np.abs(centres[edges.row] - centres[edges.col]) * edges.data).sum()
        return float(max(width / geometry.ASPECT, height) * (1 + length))

    return min(tries, key=waste)


def _ordered(points: Points, radii: Floats, links: Matrix) -> Points:
    """Draw linked groups together and spread them out again, in turns; within the unit square."""
    volumes: Floats = links.sum(axis=1)
    together = np.zeros(len(radii), dtype=np.int64)
    points = geometry.spread(points, together, radii**2)
    for _ in range(6 if len(radii) < 40 else 30):
        pull = (links @ points - volumes * points) / np.maximum(volumes, 1e-9)
        points = geometry.spread(points + 0.5 * pull, together, radii**2)
    return points


def _settle(square: Points, radii: Floats) -> Points:
    """Start in a canvas that is too small, and let it grow until the discs have room."""
    size = len(radii)
    reach = np.sqrt(np.pi * (radii**2).sum() / _CANVAS_AREA / 0.95)
    points: Points = reach * geometry.widened(0.55 * square + 0.45 * geometry.to_disc(square))
    speed = np.zeros_like(points)
    for _ in range(30):
        first, second = _neighbours(points, radii)
        wanted = radii[first] + radii[second]
        # The smaller disc of a pair gives way.
        yielding = radii[second] ** 2 / (radii[first] ** 2 + radii[second] ** 2)
        for _ in range(5):
            moves, overlaps = geometry.pushes(points, first, second, wanted)
            push = geometry.sums(first, moves * yielding, size)
            push -= geometry.sums(second, moves * (1 - yielding), size)
            speed = 0.6 * speed + 0.5 * (push + _inwards(points, radii, reach))
            points = points + speed
        pressed = overlaps[overlaps > 0]
        excess = (pressed**2).sum() / max(pressed.sum(), 1e-9) - _SLACK
        growth = float(np.clip(0.3 * excess / np.average(radii, weights=radii**2), -0.005, 0.02))
        reach, points = reach * (1 + growth), points * (1 + growth)
    return points


def _inwards(points: Points, radii: Floats, reach: float) -> Points:
    """The move that brings each disc back inside the canvas."""
    half_width = np.maximum(reach * np.sqrt(geometry.ASPECT) - radii, 0.1 * radii)
    half_height = np.maximum(reach / np.sqrt(geometry.ASPECT) - radii, 0.1 * radii)
    x, y = np.abs(points.real) / half_width, np.abs(points.imag) / half_height
    outside = np.maximum((x**_CORNERS + y**_CORNERS) ** (1 / _CORNERS), 1)
    moves: Points = 0.5 * points * (1 / outside - 1)
    return moves


def _neighbours(points: Points, radii: Floats) -> tuple[Ints, Ints]:
    """The pairs of discs that touch or soon may."""
    if len(points) < 40:
        first, second = np.triu_indices(len(points), 1)
        return first, second
    # Searching by classes of size keeps one huge disc from making every pair a candidate.
    xy, classes, found = geometry.as_pairs(points), np.log2(radii).astype(np.int64), []
    for size in np.unique(classes):
        these, smaller = np.flatnonzero(classes == size), np.flatnonzero(classes <= size)
        near = geometry.tree_of(xy[these]).sparse_distance_matrix(
            geometry.tree_of(xy[smaller]), 2.5 * radii[these].max(), output_type="ndarray"
        )
        first, second = these[near["i"]], smaller[near["j"]]
        found.append(np.array([first, second])[:, (classes[second] < size) | (first < second)])
    first, second = np.hstack(found)
    return first, second
