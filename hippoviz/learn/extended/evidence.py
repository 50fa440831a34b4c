"""The one measure by which nodes vote and neurons merge or split: how well do the clusters
explain the steps of a walk?

The model is that a step stays in its cluster with probability p, and otherwise goes anywhere;
either way it lands on a node in proportion to the node's degree. With the odds r = p / (1 - p),
a cluster with internal edge weight e, volume v (of the graph's T) and n nodes is worth

    e · ln(1 + r·T/v)  +  λ · n · ln n

nats. The first term is the log-likelihood of its edges. The second is what a larger cluster
saves in naming each node's cluster, which keeps chance lumps from counting as communities.

Where groups are faint, that second term lets one cluster swallow the rest before they can form.
For such a graph `faint` switches to a model without it, in which a step inside a cluster is a
times as likely as chance would make it, and any other step b times. A cluster is then worth

    e · ln(a/b)  −  (a − b) · v²/2T

which is modularity, at the resolution that fits the graph.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.compiled import inlined, kernel, prefetch
from hippoviz.graph.graph import Graph

_NAMING = 0.8  # λ
# Two groups linked by less than this share of the edges that chance would give are never one.
_APART = 0.4
_LEAST_ODDS, _MOST_ODDS = 0.25, 10.0
# a and 1/b stop here. Beyond it, small clusters would call for a resolution that keeps them small.
_MOST_CONTRAST = 3.0
_LEAST_NOISE = 1e-4  # of a weight's square, in a matrix whose weights are all but exact


class Edges(NamedTuple):
    """A graph as a review sees it, with each weight in units of a typical edge nearby."""

    indptr: Ints
    indices: Ints
    weights: Floats
    volumes: Floats  # shape (nodes,): the sum of each node's weights


class StepModel(NamedTuple):
    """The constants of the formula above."""

    total: float  # T
    reach: float  # r·T
    naming: float  # λ
    volume_cost: float  # what a resolution other than 1 adds to the cost of a large volume
    apart: float  # the least share of the edges expected by chance that lets two groups merge
    contrast: float = 0.0  # ln(a/b) in the model for faint groups, and 0 in the usual one
    crowding: float = 0.0  # (a − b)/2T
    subgroups: bool = False  # whether two groups that are `distinct` are kept apart


class Noise(NamedTuple):
    """What chance alone does to a graph's weights, given its degrees."""

    pairs: float  # the share of T² that is not a node paired with itself
    dispersion: float  # the variance of a pair's weight over its mean: 1 in a sparse, plain graph


class Scoring(NamedTuple):
    """Which model scores the clusters. With `noise`, it is the one for faint groups."""

    resolution: float
    noise: Noise | None = None
    subgroups: bool = False  # whether clusters have been cut into subgroups, which must not merge


@dataclass(frozen=True, eq=False)
class Tally:
    """Each cluster's e, v and n, as the columns of `sums`, and the model that fits them best."""

    sums: Floats
    model: StepModel
    evidence: float  # in nats, as against having no clusters at all
    scoring: Scoring
    fixed: bool = False  # whether the model stays as it is, since the sums are of a few clusters

    @property
    def sizes(self) -> Floats:
        return self.sums[:, 2]

    def recounted(self, edges: Edges, labels: Ints, n_clusters: int) -> "Tally":
        return tally_of(edges, labels, n_clusters, self.scoring)

    def scored_by(self, scoring: Scoring) -> "Tally":
        return fitted(self.sums, self.model.total, scoring)

    def with_sums(self, sums: Floats) -> "Tally":
        if self.fixed:
            return replace(self, sums=sums)
        return fitted(sums, self.model.total, self.scoring)


def edges_of(graph: Graph) -> Edges:
    """Evidence is counted in edges, so each weight is divided by the typical one at its ends."""
    weights, size = graph.weights, len(graph.ids)
    if not len(weights) or weights.min() == weights.max():
        volumes = graph.degrees.astype(np.float64)
        return Edges(graph.indptr, graph.indices, np.ones(len(weights)), volumes)
    units = units_of(graph)
    weights = weights / units[graph.tails] / units[graph.indices]
    volumes = np.bincount(graph.tails, weights, size).astype(np.float64)
    return Edges(graph.indptr, graph.indices, weights, volumes)


def units_of(graph: Graph) -> Floats:
    """The square root of the mean weight of each node's edges."""
    if graph.weights.min() == graph.weights.max():
        return np.full(len(graph.ids), np.sqrt(graph.weights[0]))
    strengths = np.bincount(graph.tails, graph.weights, len(graph.ids))
    units: Floats = np.sqrt(np.where(graph.degrees, strengths, 1) / np.maximum(graph.degrees, 1))
    return units


def sums_of(edges: Edges, labels: Ints, n_clusters: int) -> Floats:
    sums = np.zeros((n_clusters, 3))
    _add_up(edges, labels, sums)
    return sums


def tally_of(edges: Edges, labels: Ints, n_clusters: int, scoring: Scoring) -> Tally:
    return fitted(
        sums_of(edges, labels, n_clusters), max(float(edges.volumes.sum()), 1e-9), scoring
    )


def noise_of(edges: Edges) -> Noise:
    total = max(float(edges.volumes.sum()), 1e-9)
    squares = (edges.volumes / total) ** 2
    pairs = max(1 - float(squares.sum()), 1e-9)
    # The sums of squares over all pairs, of the weights and of what the degrees predict for them.
    seen = float(np.sum(edges.weights**2))
    predicted = (total / pairs) ** 2 * float(squares.sum() ** 2 - np.sum(squares**2))
    return Noise(pairs, max(seen - predicted, _LEAST_NOISE * seen, 1e-18) / total)


def against_chance(sums: Floats, total: float, noise: Noise) -> tuple[float, float, float]:
    """a, b, and the log-likelihood of the edges over that with no clusters, in nats."""
    inside = min(max(2 * float(sums[:, 0].sum()) / total, 1e-9), 1 - 1e-9)
    expected = (float(np.sum((sums[:, 1] / total) ** 2)) - 1 + noise.pairs) / noise.pairs
    expected = min(max(expected, 1e-9), 1 - 1e-9)
    a, b = inside / expected, (1 - inside) / (1 - expected)
    gain = inside * math.log(a) + (1 - inside) * math.log(b) if a > b else 0.0
    return a, b, gain * total / 2 / noise.dispersion


def _fitted_to_faint(sums: Floats, total: float, scoring: Scoring, noise: Noise) -> Tally:
    a, b, gain = against_chance(sums, total, noise)
    # With a a little above 1, a graph with no groups at all is cut evenly, should k ask for that.
    a, b = min(max(a, 1.02), _MOST_CONTRAST), min(max(b, 1 / _MOST_CONTRAST), 1.0)
    contrast = math.log(a / b) / noise.dispersion
    crowding = scoring.resolution * (a - b) / (2 * total * noise.pairs * noise.dispersion)
    model = StepModel(total, 0.0, 0.0, 0.0, _APART * scoring.resolution, contrast, crowding)
    return Tally(sums, model._replace(subgroups=scoring.subgroups), gain, scoring)


def fitted(sums: Floats, total: float, scoring: Scoring) -> Tally:
    resolution, noise, subgroups = scoring
    if noise:
        return _fitted_to_faint(sums, total, scoring, noise)
    inside, volumes, sizes = sums[sums[:, 2] > 0.5].T
    inside, volumes = inside.clip(0), volumes.clip(1e-9)  # running sums may round below zero
    chance = min(float(np.sum((volumes / total) ** 2)), 1 - 1e-9)
    stays = min(max((2 * inside.sum() / total - chance) / (1 - chance), 0.0), 0.999)
    odds = min(max(stays / (1 - stays), _LEAST_ODDS), _MOST_ODDS)
    volume_cost = (resolution - 1) * odds / (1 + odds) / 2
    model = StepModel(
        total, odds * total, _NAMING, volume_cost, _APART * resolution, subgroups=subgroups
    )
    evidence = np.sum(inside * np.log1p(model.reach / volumes)) - total / 2 * math.log1p(odds)
    evidence += _NAMING * np.sum(sizes * np.log(sizes / sizes.sum()))
    evidence -= volume_cost * np.sum(volumes * np.log(volumes / total))
    return Tally(sums, model, float(evidence), scoring)


@inlined
def cluster_score(model: StepModel, inside: float, volume: float, size: float) -> float:
    """What one cluster adds to the evidence: the formula above."""
    value = 0.0
    if volume > 1e-9 and size > 0.5:
        if model.contrast > 0:
            value = inside * model.contrast - model.crowding * volume * volume
        else:
            value = inside * math.log(1 + model.reach / volume)
        value += model.naming * size * math.log(size)
        if model.volume_cost != 0:
            value -= model.volume_cost * volume * math.log(volume)
    return value


@inlined
def prefetch_label(indices: Ints, labels: Ints, edge: int) -> None:
    """Fetch the label that a pass along the edges will soon want."""
    prefetch(labels, indices[min(edge + 24, len(indices) - 1)])


@inlined
def linked(model: StepModel, link: float, first: float, second: float) -> bool:
    """Whether two groups of these volumes are linked enough to be one cluster."""
    return link * model.total >= model.apart * first * second


@inlined
def distinct(link: float, first: Floats, second: Floats) -> bool:
    """Whether keeping two groups apart gains nearly what it costs to say which node is in which.

    The two are judged as a graph of their own. `first` and `second` are their e, v and n.
    """
    edges, nodes = first[0] + second[0] + link, first[2] + second[2]
    share = (first[0] + link / 2) / edges
    across, expected = link / edges, 2 * share * (1 - share)
    if across >= expected:
        return False
    gain = link * math.log(across / expected + 1e-300)
    gain += (edges - link) * math.log((1 - across) / (1 - expected))
    naming = first[2] * math.log(nodes / first[2]) + second[2] * math.log(nodes / second[2])
    return bool(gain > _NAMING * naming)


@kernel
def _add_up(edges: Edges, labels: Ints, sums: Floats) -> None:
    indptr, indices, weights, volumes = edges
    for node in range(len(labels)):
        label = labels[node]
        if label >= 0:
            inside = 0.0
            for edge in range(indptr[node], indptr[node + 1]):
                prefetch_label(indices, labels, edge)
                inside += weights[edge] * (labels[indices[edge]] == label)
            sums[label, 0] += inside / 2
            sums[label, 1] += volumes[node]
            sums[label, 2] += 1
