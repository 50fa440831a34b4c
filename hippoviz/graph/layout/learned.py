"""A layout that follows the learner. Nodes start as a cloud, and groups leave it when learned."""

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.graph.graph import Graph
from hippoviz.graph.layout import geometry
from hippoviz.graph.layout.geometry import Points

MOST_NODES = 3_000
# A cluster starts to leave the cloud when so many more of its edges stay inside than by chance,
# and has left it at the second figure. Clusters that fit the edges badly thus never look tidy.
_LEAVES, _HAS_LEFT = 0.3, 0.7


def following(graph: Graph, labels: Ints) -> Floats:
    """Positions of shape (nodes, 2), at the scale of the graph's own, which it must have."""
    assert graph.positions is not None
    own, size = graph.positions @ np.array([1, 1j]), len(labels)
    middle = own.mean()
    # The same node always has the same spot in the cloud, whatever its number or its edges.
    angles, areas = np.random.default_rng(0).random((size, 2)).T
    scatter = np.sqrt(areas) * np.exp(2j * np.pi * angles)
    points = middle + 1.2 * geometry.disc_radius(graph.n_nodes) * scatter
    members = np.flatnonzero(labels >= 0)
    if len(members):
        clusters = np.unique(labels[members], return_inverse=True)[1]
        sizes = np.bincount(clusters)
        radii = geometry.disc_radius(sizes)
        centres = _apart(geometry.sums(clusters, own[members], len(sizes)) / sizes, radii)
        goals = centres[clusters] + radii[clusters] * scatter[members]
        progress = _progress(graph, labels, members, clusters)[clusters]
        points[members] += progress * (goals - points[members])
    shown = np.flatnonzero(graph.present)
    points[shown] = geometry.relax(points[shown], np.zeros(len(shown), dtype=np.int64), rounds=3)
    return geometry.as_pairs(points)


def _progress(graph: Graph, labels: Ints, members: Ints, clusters: Ints) -> Floats:
    inside = np.bincount(graph.tails, labels[graph.tails] == labels[graph.indices], len(labels))
    volumes = np.maximum(np.bincount(clusters, graph.degrees[members]), 1)
    chance = volumes / len(graph.indices)
    gain = (np.bincount(clusters, inside[members]) / volumes - chance) / np.maximum(1 - chance, 0.1)
    progress: Floats = np.clip((gain - _LEAVES) / (_HAS_LEFT - _LEAVES), 0, 1)
    return progress


def _apart(centres: Points, radii: Floats) -> Points:
    """Push discs apart until they hardly overlap."""
    centres = centres + 0.01 * geometry.sunflower(len(centres))  # no two may be the same
    wanted = radii[:, None] + radii + 1.5
    for _ in range(12 if len(centres) <= 100 else 0):
        offsets = centres[:, None] - centres
        distances = np.maximum(np.abs(offsets), 1e-9)
        centres = centres + 0.35 * (offsets / distances * (wanted - distances).clip(0)).sum(axis=1)
    return centres
