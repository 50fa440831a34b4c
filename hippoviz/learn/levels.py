"""Stacked levels: the clusters of one level are the place cells of the next.

Seen from above, a walk is the clusters that it passes through, so it is a walk on the graph of the
clusters. A new layer of neurons learns from such walks, and a review weighs its groups by the
edges between the clusters. The groups become a level only if they stand out from chance.

Everything here follows from a graph, its finest labels and a seed. No learner is changed.
"""

from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.graph.graph import Graph, build_graph
from hippoviz.learn import fitting
from hippoviz.learn.draws import REVIEWS, stream
from hippoviz.learn.extended.connect import pieces_of
from hippoviz.learn.extended.evidence import Edges, Scoring, edges_of, noise_of, tally_of
from hippoviz.learn.extended.faint import PROOF
from hippoviz.learn.extended.merge import contract, members, merge
from hippoviz.learn.extended.plan import Plan
from hippoviz.learn.extended.split import split
from hippoviz.learn.extended.subgroups import edges_among
from hippoviz.learn.extended.vote import vote_by_edges
from hippoviz.learn.settings import Settings, resolve

MOST_LEVELS = 5
_COARSER = 0.7  # a level has at most this share of the linked clusters of the one below
_FEWEST_CELLS = 4  # any links among three cells are explained by their degrees
REVIEW, _REVIEWS = (split, merge, vote_by_edges), 4
_PROBES = 8  # the largest groups, in which a level between two others must first show itself
_FITTING_ROUNDS = 60
_LEAST_DISPERSION = 0.01  # of what it would be if the graph were sparse


class _Grouping(NamedTuple):
    groups: Ints  # each cell's group, numbered from 0 with no gaps
    surplus: float  # in nats: what the groups gain over chance, less what it takes to name them


def stack_levels(graph: Graph, labels: Ints, settings: Settings, seed: int) -> list[Ints]:
    """Nested labelings, finest first. The first is `labels`, whose numbers may have gaps.

    A node with the label -1 has it at every level. Above the first level, clusters are numbered
    from 0 in the order of their first nodes.
    """
    levels = [labels.astype(np.int64)]
    cells = _in_order(levels[0])
    if cells.max(initial=-1) + 1 < _FEWEST_CELLS:
        return levels
    edges = edges_of(graph)
    # Links between clusters are summed over both directions, so there are no arrows to follow.
    walk_kind = "plain" if settings.walk_kind == "directed" else settings.walk_kind
    layer = Layer(walk_kind, seed, _dispersion(edges, cells))
    links = _links_between(edges, cells)
    while len(levels) < MOST_LEVELS:
        groups, surplus = layer.group(links)
        if surplus <= PROOF or not _clearly_coarser(links, groups):
            break
        if len(levels) + 1 < MOST_LEVELS and (middle := layer.between(links, groups)) is not None:
            levels.append(_in_order(np.append(middle, -1)[cells]))
        cells = np.append(groups, -1)[cells]
        levels.append(_in_order(cells))
        links = _links_between(links, groups)
    return levels


class Layer:
    """Groups the cells of a level. `links` is their graph, with weights that count edges."""

    def __init__(self, walk_kind: str, seed: int, dispersion: float) -> None:
        self._options = fitting.with_seed({"walk_kind": walk_kind, "random_state": seed})
        self._seed, self._dispersion = seed, dispersion

    def group(self, links: Edges) -> _Grouping:
        """The best groups that are found. A cell with no links is a group of its own."""
        if np.count_nonzero(links.volumes) < _FEWEST_CELLS:
            return _Grouping(np.arange(len(links.volumes)), 0.0)
        learned = self.learned(links)
        # The usual model suits many small groups, and the one for faint groups a few large ones.
        scorings = Scoring(1.0), Scoring(1.0, noise_of(links)._replace(dispersion=1.0))
        found = [self.reviewed(links, learned, scoring) for scoring in scorings]
        judged = [_Grouping(one, _surplus(links, one, self._dispersion)) for one in found]
        return max(judged, key=lambda one: one.surplus)

    def learned(self, links: Edges) -> Ints:
        """Each cell's neuron, after extended mode has learned from walks over the links."""
        tails = _tails(links)
        once = tails < links.indices
        ends = tails[once], links.indices[once]
        graph = build_graph(range(len(links.volumes)), *ends, links.weights[once])
        return fitting.result(fitting.fit(graph, self._options)).read_out.labels

    def reviewed(self, links: Edges, labels: Ints, scoring: Scoring) -> Ints:
        """The learner takes a typical link as its unit. Here a link counts for all of its edges."""
        settings, labels = resolve(self._options, None), labels.astype(np.int32)
        for turn in range(_REVIEWS):
            tally = tally_of(links, labels, int(labels.max(initial=0)) + 1, scoring)
            plan = Plan(links, labels, tally, settings, stream(self._seed, REVIEWS, turn))
            for revise in REVIEW:
                revise(plan)
            labels = plan.labels
        return _in_order(pieces_of(links, labels))

    def between(self, links: Edges, groups: Ints) -> Ints | None:
        """A level between the cells and their `groups`, if the groups have parts that stand out."""
        starts, cells = members(groups.astype(np.int32), int(groups.max()) + 1)
        middle, count, surplus = groups.copy(), len(starts), 0.0
        for rank, group in enumerate(np.argsort(-np.diff(starts), kind="stable")):
            if rank == _PROBES and surplus <= PROOF:
                return None
            own = cells[starts[group] : starts[group + 1]]
            parts = self.group(edges_among(links, own))
            if parts.surplus > 0:
                middle[own] = count + parts.groups
                count, surplus = count + len(own), surplus + parts.surplus
        middle = _in_order(middle)
        if surplus <= PROOF or not _clearly_coarser(links, middle):
            return None
        linked = links.volumes > 0
        fewer = len(np.unique(groups[linked])) <= _COARSER * len(np.unique(middle[linked]))
        return middle if fewer else None


def _surplus(links: Edges, groups: Ints, dispersion: float) -> float:
    """How much likelier the groups make the links, less what it takes to name each cell's group."""
    sizes = np.bincount(groups[links.volumes > 0])
    sizes = sizes[sizes > 0]
    if not 1 < len(sizes) < sizes.sum():
        return 0.0
    grouped, inside, outside = _likelihood(links, groups)
    gain = grouped - _likelihood(links, np.zeros_like(groups))[0] if inside > outside else 0.0
    return gain / dispersion + float(np.sum(sizes * np.log(sizes / sizes.sum())))


def _likelihood(links: Edges, groups: Ints) -> tuple[float, float, float]:
    """The log-likelihood of the links under the model that fits them best, and its a and b.

    The edges between cells i and j are a Poisson count with the mean a·θi·θj if the two share a
    group, and b·θi·θj if not. The edges inside a cell play no part: they made it a cluster, and
    would make any grouping look good. So θ is not simply a cell's degree, and has to be fitted.
    """
    tails = _tails(links)
    shared = groups[tails] == groups[links.indices]
    within, across = links.weights[shared].sum(), links.weights[~shared].sum()
    theta: Floats = links.volumes / np.sqrt(links.volumes.sum())
    for _ in range(_FITTING_ROUNDS):
        own = np.bincount(groups, theta)[groups]
        near, far = own - theta, (theta.sum() - own).clip(0)
        a, b = within / max(theta @ near, 1e-12), across / max(theta @ far, 1e-12)
        theta = np.sqrt(theta * links.volumes / np.maximum(a * near + b * far, 1e-12))
    means = theta[tails] * theta[links.indices] * np.where(shared, a, b)
    return float(links.weights @ np.log(means.clip(1e-300))) / 2, a, b


def _dispersion(edges: Edges, cells: Ints) -> float:
    """The variance of the weight between two nodes of different cells, over its mean."""
    own, other = cells[_tails(edges)], cells[edges.indices]
    weights = edges.weights[(own != other) & (own >= 0) & (other >= 0)]
    if not len(weights):
        return 1.0
    sizes = np.bincount(cells[cells >= 0]).astype(np.float64)
    sparse = float(weights @ weights / weights.sum())
    mean = float(weights.sum() / (sizes.sum() ** 2 - sizes @ sizes))
    return max(sparse - mean, _LEAST_DISPERSION * sparse)


def _clearly_coarser(links: Edges, groups: Ints) -> bool:
    linked = groups[links.volumes > 0]
    return len(np.unique(linked)) <= _COARSER * len(linked)


def _links_between(edges: Edges, labels: Ints) -> Edges:
    """The graph of the clusters, in which a cluster's volume counts only its links to others."""
    size = int(labels.max()) + 1
    links = contract(edges, labels.astype(np.int32), size)
    volumes = np.bincount(_tails(links), links.weights, size).astype(np.float64)
    return links._replace(volumes=volumes)


def _tails(edges: Edges) -> Ints:
    return np.repeat(np.arange(len(edges.volumes)), np.diff(edges.indptr))


def _in_order(labels: Ints) -> Ints:
    """The same clusters, numbered from 0 in the order of their first members."""
    assigned, ordered = labels >= 0, np.full(len(labels), -1)
    _, firsts, slots = np.unique(labels[assigned], return_index=True, return_inverse=True)
    ordered[assigned] = np.argsort(np.argsort(firsts))[slots]
    return ordered
