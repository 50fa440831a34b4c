"""Subgroups: cutting a cluster that is really several distinct groups.

Against the whole graph, small groups that are well linked to one another look like one. So a
cluster is also judged as a graph of its own, by the test that faint groups must pass.

Any stretch of a continuum, such as a graph of nearest neighbours, passes that test too. But there
the edges between two parts join near neighbours across a border, and so close many triangles.
Between distinct groups they close no more than chance would. So a cut's gain is divided by the
square of that excess, its closure.
"""

import math
import zlib
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Ints, csr_copy
from hippoviz.learn.extended.evidence import Edges, Scoring, noise_of, tally_of
from hippoviz.learn.extended.faint import PROOF, Evidence, louvain
from hippoviz.learn.extended.merge import members, merge
from hippoviz.learn.extended.plan import Plan
from hippoviz.learn.extended.vote import vote_by_edges

_CALM = 0.01  # the search waits for a review that adds less than this share to the evidence
_SMALLEST = 8  # nodes in a cluster that is worth looking into
# The largest clusters are probed, and the others searched only if one of those has subgroups.
_EDGES_PER_PROBE, _MOST_PROBES, _MOST_PROBED_EDGES = 10_000, 8, 50_000
_MOST_IN_VAIN = 200  # clusters in a row. In a huge graph, only the largest few may hide others.
_MORE_PROBES = 3  # if the largest cluster looks promising
# What a cut must gain, as a multiple of its naming: to be worth a closer look; to be made where
# most clusters have subgroups; and to be made anywhere.
_PROMISING, _LIKELY, _CLEAR = 0.6, 0.75, 1.1
_TRIALS = 3  # numbers of parts that are tried
_SAMPLED_EDGES = 1_000


class _Cut(NamedTuple):
    """A cluster's nodes, the part that each would go to, and the case for cutting it so."""

    nodes: Ints
    parts: Ints
    evidence: Evidence
    closure: float = 1.0

    @property
    def promising(self) -> bool:
        return self.evidence.gain > _PROMISING * self.evidence.naming

    def gains(self, multiple: float) -> bool:
        gain = self.evidence.gain / max(self.closure, 1.0) ** 2
        return gain > multiple * self.evidence.naming + PROOF


def find_subgroups(plan: Plan) -> None:
    """Cut the clusters that have distinct subgroups, and from then on keep such groups apart."""
    tally = plan.tally
    calm = tally.evidence - plan.tally_before.evidence < _CALM * abs(tally.evidence)
    if plan.k or plan.settings.resolution < 1 or not calm:
        return
    # The search is made again only on another graph, or with many more or fewer clusters.
    scale = round(4 * math.log1p(np.count_nonzero(tally.sizes)))
    mark = 1 + zlib.crc32(plan.edges.volumes.data, scale)
    if mark == plan.probed:
        return
    plan.probed = mark
    if cuts := _distinct_cuts(plan):
        labels, count = plan.labels.copy(), len(tally.sums)
        while cuts:
            cut = cuts.pop()
            labels[cut.nodes] = count + cut.parts
            count += int(cut.parts.max()) + 1
            parts = (cut.nodes[cut.parts == part] for part in range(cut.parts.max() + 1))
            further = (_cut_of(plan, nodes) for nodes in parts if len(nodes) >= _SMALLEST)
            cuts += [one for one in further if one.gains(_CLEAR)]
        plan.tally = tally.scored_by(tally.scoring._replace(subgroups=True))
        plan.regroup(labels)


def _distinct_cuts(plan: Plan) -> list[_Cut]:
    sums = plan.tally.sums
    starts, nodes = members(plan.labels, len(sums))
    by_size = np.argsort(-sums[:, 2], kind="stable")[: np.count_nonzero(sums[:, 2] >= _SMALLEST)]
    untried = (_cut_of(plan, nodes[starts[c] : starts[c + 1]]) for c in by_size)
    cuts = list(islice(untried, 1))
    probes = min(len(plan.edges.indices) // 2 // _EDGES_PER_PROBE, _MOST_PROBES)
    probes += _MORE_PROBES * any(cut.promising for cut in cuts)
    affordable = int(np.searchsorted(np.cumsum(sums[by_size, 0]), _MOST_PROBED_EDGES))
    cuts += islice(untried, min(probes, affordable))
    if not any(cut.gains(_CLEAR) for cut in cuts):
        return []
    in_vain = 0
    for cut in untried:
        cuts.append(cut)
        in_vain = 0 if cut.gains(_CLEAR) else in_vain + 1
        if in_vain == _MOST_IN_VAIN:
            break
    common = 2 * sum(cut.gains(_CLEAR) for cut in cuts) >= len(cuts)
    return [cut for cut in cuts if cut.gains(_LIKELY if common else _CLEAR)]


def edges_among(edges: Edges, nodes: Ints) -> Edges:
    """The graph of `nodes` alone, which must be in order. They are numbered from 0 in it."""
    counts = edges.indptr[nodes + 1] - edges.indptr[nodes]
    tails = np.repeat(np.arange(len(nodes)), counts)
    entries = np.arange(len(tails)) + (edges.indptr[nodes] - np.cumsum(counts) + counts)[tails]
    heads = np.searchsorted(nodes, edges.indices[entries]).clip(max=len(nodes) - 1)
    inside = nodes[heads] == edges.indices[entries]
    tails, weights = tails[inside], edges.weights[entries[inside]]
    return Edges(
        np.searchsorted(tails, np.arange(len(nodes) + 1)),
        heads[inside].astype(np.int32),
        weights,
        np.bincount(tails, weights, len(nodes)).astype(np.float64),
    )


def _cut_of(plan: Plan, nodes: Ints) -> _Cut:
    inner = edges_among(plan.edges, nodes)
    if not len(inner.indices):
        return _Cut(nodes, np.zeros_like(nodes), Evidence(0.0, 0.0))
    parts, noise = louvain(inner).clip(0), noise_of(inner)._replace(dispersion=1.0)
    tally = tally_of(inner, parts, int(parts.max()) + 1, Scoring(1.0, noise))
    evidence = Evidence.of(tally, noise)
    if not (first := _Cut(nodes, parts, evidence)).promising:
        return first
    # Modularity often cuts a few groups into one piece too many.
    for k in range(len(tally.sums), 1, -1)[:_TRIALS]:
        trial = Plan(inner, parts, tally, replace(plan.settings, n_clusters=k), plan.key)
        merge(trial)
        vote_by_edges(trial)
        if (found := Evidence.of(trial.tally, noise)).surplus < evidence.surplus:
            break
        parts, tally, evidence = trial.labels, trial.tally, found
    cut = _Cut(nodes, np.unique(parts, return_inverse=True)[1], evidence)
    return cut._replace(closure=_closure(inner, cut.parts)) if cut.gains(_LIKELY) else cut


def _closure(inner: Edges, parts: Ints) -> float:
    """The triangles on the edges between parts, as a multiple of what they would be by chance.

    For chance, each such edge joins two other edge ends, drawn from the same two parts.
    """
    size, rng = len(parts), np.random.default_rng(0)
    tails = np.repeat(np.arange(size), np.diff(inner.indptr))
    across = np.flatnonzero(parts[tails] < parts[inner.indices])
    across = rng.choice(across, _SAMPLED_EDGES if len(across) else 0)
    ends = np.array([tails[across], inner.indices[across]])
    starts, by_part = members(parts[tails].astype(np.int32), int(parts.max()) + 1)
    drawn = tails[by_part[rng.integers(starts[parts[ends]], starts[parts[ends] + 1])]]
    linked = csr_copy(np.ones(len(tails)), inner.indices, inner.indptr, size)
    seen, expected = (linked[u].multiply(linked[v]).sum() for u, v in (ends, drawn))
    return float(seen / max(expected, 1))
