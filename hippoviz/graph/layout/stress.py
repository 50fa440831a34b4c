"""Drawings in which distance on the page follows distance in the graph."""

from typing import TypeAlias

import numpy as np
from scipy import sparse

from hippoviz.arrays import Floats, csr_copy
from hippoviz.graph.layout.geometry import Points, jitter, sums

Matrix: TypeAlias = "sparse.csr_array[np.float64]"

_ROUNDS = 60


def distances_from(lengths: Matrix, node: int) -> Floats:
    """The length of the shortest path to each node; infinite where there is none."""
    from scipy.sparse.csgraph import dijkstra  # not needed to cluster a graph, and slow to import

    # SciPy 1.14 finds shortest paths only in a matrix with 32-bit indices, which this copy has.
    narrow = csr_copy(lengths.data, lengths.indices, lengths.indptr, lengths.shape[1])
    return dijkstra(narrow, indices=[node]).ravel()


def by_distance(lengths: Matrix, rng: np.random.Generator) -> Points:
    """Stress majorisation over the edges and the distances to some pivots, started by pivot MDS.

    The result is centred, with its long axis level. Time is linear in the size of the graph.
    """
    size = lengths.shape[0]
    count = min(size, int(np.clip(150_000 // size, 16, 100)))
    far, nearest, pivots = np.empty((count, size)), np.full(size, np.inf), np.zeros(count, np.int64)
    for row in range(count):
        pivots[row] = nearest.argmax()
        far[row] = distances_from(lengths, int(pivots[row]))
        nearest = np.minimum(nearest, far[row])
    far = np.minimum(far, far[np.isfinite(far)].max() + 1)

    points = _main_axes(far, rng)
    points *= far.sum() / max(np.abs(points - points[pivots, None]).sum(), 1e-9)
    points += 0.05 * jitter(size, rng)

    # A pivot stands for the nodes nearest to it, and so must not pull hard from close by.
    edges = lengths.tocoo()
    regions = np.bincount(far.argmin(axis=0), minlength=count)[:, None]
    weights = np.where(far > 0, regions / np.maximum(far**2 + 4 * (regions - 1), 1e-9), 0)
    stiffness = edges.data**-2
    totals = weights.sum(axis=0) + np.bincount(edges.row, stiffness, size)
    for _ in range(_ROUNDS):
        to_pivots = _corrections(points - points[pivots, None], far, weights).sum(axis=0)
        along = _corrections(points[edges.row] - points[edges.col], edges.data, stiffness)
        points = points + 0.9 * (to_pivots + sums(edges.row, along, size)) / totals
    points -= points.mean()
    level: Points = points * np.exp(-0.5j * np.angle((points**2).sum()))
    return level


def _main_axes(far: Floats, rng: np.random.Generator) -> Points:
    """Pivot MDS by power iteration; LAPACK's threads can take a second on a busy machine."""
    squares = far**2 - (far**2).mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    axes = []
    for axis in rng.normal(size=(2, far.shape[1])):
        for _ in range(20):
            loads = np.einsum("pn,n->p", squares, axis)
            loads /= max(np.sqrt((loads**2).sum()), 1e-9)
            axis = np.einsum("pn,p->n", squares, loads)
        squares -= loads[:, None] * axis
        axes.append(axis / max((axis**2).sum() ** 0.25, 1e-9))
    points: Points = axes[0] + 1j * axes[1]
    return points


def _corrections(apart: Points, wanted: Floats, weights: Floats) -> Points:
    return apart * (weights * (wanted / np.maximum(np.abs(apart), 1e-9) - 1))
