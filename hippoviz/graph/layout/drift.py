"""A layout that drifts as the edges change, and never jumps.

Each node's home is its place in the layout of all the edges together. It is drawn away from there
by as much as its present company lies elsewhere than its usual company does.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from hippoviz.arrays import Floats
from hippoviz.graph.graph import Graph
from hippoviz.graph.layout import geometry
from hippoviz.graph.layout.geometry import Points
from hippoviz.graph.layout.positions import has_own_positions

_PULL = 0.8
_MARGIN = 0.12  # homes are drawn in by this share, so that a crowd at the rim has room to spread
_EASE = 0.35  # the share of the way that a node goes in one step
_MOST_MOVE = 0.04  # in one step, as a share of the layout's width
_MOST_RELAXED = 5_000  # nodes


@dataclass(frozen=True, eq=False)
class Drift:
    homes: Points
    usual: Points  # the middle of each node's usual company
    corners: tuple[complex, complex]  # of the box that the camera shows

    @classmethod
    def of(cls, summed: Graph) -> "Drift | None":
        """None if the graph is not drawn, or has coordinates of its own, which are kept."""
        if summed.positions is None or has_own_positions(summed):
            return None
        low, high = (complex(*pick(summed.positions, axis=0)) for pick in (np.min, np.max))
        homes = summed.positions @ np.array([1, 1j])
        homes += _MARGIN * ((low + high) / 2 - homes)
        weights = np.log1p(summed.weights / summed.weights.min())
        return cls(homes, _company(summed, weights, homes), (low, high))

    def after(self, live: Graph) -> Floats:
        """The positions one step on from those that `live` has."""
        assert live.positions is not None
        points, present = live.positions @ np.array([1, 1j]), live.present
        goals = self.homes + _PULL * (_company(live, live.weights, self.homes) - self.usual)
        moved = points + _EASE * (self._in_view(np.where(present, goals, self.homes)) - points)
        if 1 < live.n_nodes <= _MOST_RELAXED:
            moved[present] = geometry.relax(moved[present], np.zeros(live.n_nodes, np.int64), 4)
        moves, most = self._in_view(moved) - points, _MOST_MOVE * np.ptp(self.homes.real) + 0.3
        return geometry.as_pairs(points + moves * most / np.maximum(np.abs(moves), most))

    def _in_view(self, points: Points) -> Points:
        """Within the first layout's box, so that the camera can stay where it is."""
        low, high = self.corners
        x, y = points.real.clip(low.real, high.real), points.imag.clip(low.imag, high.imag)
        inside: Points = x + 1j * y
        return inside


def _company(graph: Graph, weights: Floats, places: Points) -> Points:
    """Where a walk of a few steps from each node ends, on average."""
    size = len(places)
    strengths = np.bincount(graph.tails, weights, size)[graph.tails]
    step = sparse.csr_array((weights / strengths, graph.indices, graph.indptr), (size, size))
    for _ in range(3):
        around = np.asarray(step @ places)
        places = np.where(graph.degrees > 0, 0.25 * places + 0.75 * around, places)
    return places
