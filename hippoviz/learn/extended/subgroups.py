"""Subgroups: cutting a cluster that is really several distinct groups.

Against the whole graph, small groups that are well linked to one another look like one. So a
cluster is also judged as a graph of its own, by the test that faint groups must pass.

Any stretch of a continuum, such as a graph of nearest neighbours, passes that test too. But there
the links between two parts belong to the nodes along their border, whereas all the nodes of a
distinct group have much the same share of them. Only the second kind is cut.
"""

import zlib
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.learn.extended.evidence import Edges, Scoring, noise_of, tally_of
from hippoviz.learn.extended.faint import PROOF, Evidence, louvain
from hippoviz.learn.extended.merge import members
from hippoviz.learn.extended.plan import Plan

_CALM = 0.01  # the search waits for a review that adds less than this share to the evidence
# It looks into the largest clusters, and into the others only if it finds subgroups there.
_FEWEST_PROBES, _MOST_PROBES, _EDGES_PER_PROBE, _MOST_PROBED_EDGES = 2, 8, 4_000, 50_000
_SMALLEST = 8  # nodes in a cluster that is worth looking into
# What subgroups must gain, as a multiple of their naming: alone, and where most clusters have them.
_CLEAR, _LIKELY = 1.2, 0.75
_MOST_DISPERSION = 1.5


class _Cut(NamedTuple):
    """A cluster's nodes, the part that each would go to, and the case for cutting it so."""

    nodes: Ints
    parts: Ints
    evidence: Evidence
    dispersion: float  # how much the nodes of a part differ in their links; chance gives 1

    def gains(self, multiple: float) -> bool:
        gain = self.evidence.gain / max(self.dispersion, 1.0)
        return self.dispersion < _MOST_DISPERSION and gain > multiple * self.evidence.naming + PROOF


def find_subgroups(plan: Plan) -> None:
    """Cut the clusters that have distinct subgroups, and from then on keep such groups apart."""
    tally = plan.tally
    calm = tally.evidence - plan.tally_before.evidence < _CALM * abs(tally.evidence)
    if plan.k or plan.settings.resolution < 1 or not calm:
        return
    # The search is made again only once the graph or the number of clusters has changed.
    mark = 1 + zlib.crc32(plan.edges.volumes, int(np.count_nonzero(tally.sizes)))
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
            further = (_cut_of(plan.edges, nodes) for nodes in parts if len(nodes) >= _SMALLEST)
            cuts += [one for one in further if one.gains(_CLEAR)]
        plan.tally = tally.scored_by(tally.scoring._replace(subgroups=True))
        plan.regroup(labels)


def _distinct_cuts(plan: Plan) -> list[_Cut]:
    edges, sums = plan.edges, plan.tally.sums
    starts, nodes = members(plan.labels, len(sums))
    by_size = np.argsort(-sums[:, 2], kind="stable")[: np.count_nonzero(sums[:, 2] >= _SMALLEST)]
    probes = min(max(len(edges.indices) // 2 // _EDGES_PER_PROBE, _FEWEST_PROBES), _MOST_PROBES)
    probes = min(probes, 1 + int(np.searchsorted(np.cumsum(sums[by_size, 0]), _MOST_PROBED_EDGES)))
    cuts = [_cut_of(edges, nodes[starts[c] : starts[c + 1]]) for c in by_size[:probes]]
    if not any(cut.gains(_CLEAR) for cut in cuts):
        return []
    cuts += [_cut_of(edges, nodes[starts[c] : starts[c + 1]]) for c in by_size[probes:]]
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


def _cut_of(edges: Edges, nodes: Ints) -> _Cut:
    inner = edges_among(edges, nodes)
    if not len(inner.indices):
        return _Cut(nodes, np.zeros_like(nodes), Evidence(0.0, 0.0), 1.0)
    parts = louvain(inner).clip(0)
    tally = tally_of(inner, parts, int(parts.max()) + 1, Scoring(1.0))
    evidence = Evidence.of(tally, noise_of(inner)._replace(dispersion=1.0))
    promising = evidence.gain > _LIKELY * evidence.naming
    return _Cut(nodes, parts, evidence, _dispersion(inner, parts) if promising else 1.0)


def _dispersion(inner: Edges, parts: Ints) -> float:
    """Pearson's χ² per degree of freedom, for each node's links to each part against its part's."""
    size, count = len(parts), int(parts.max()) + 1
    tails = np.repeat(np.arange(size), np.diff(inner.indptr))
    pairs, slots = np.unique(tails * count + parts[inner.indices], return_inverse=True)
    nodes, others = np.divmod(pairs, count)
    seen = np.bincount(slots, inner.weights)
    between, slots = np.unique(parts[nodes].astype(np.int64) * count + others, return_inverse=True)
    shares = np.bincount(slots, seen)[slots] / np.bincount(parts, inner.volumes)[parts[nodes]]
    chi_squared = float(np.sum(seen**2 / (shares * inner.volumes[nodes])) - seen.sum())
    return chi_squared / max(int(np.bincount(parts)[between // count].sum()) - size, 1)
