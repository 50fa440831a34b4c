"""Faint groups: searching afresh when one cluster has swallowed the graph, and judging the find.

Any graph can be cut so that it seems to have groups. A cut counts only if its edges are likelier by
more than it takes to say which node is in which group, which no cut of a random graph achieves.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.graph.louvain_level import louvain_level
from hippoviz.graph.partition import group_links
from hippoviz.learn.draws import stream
from hippoviz.learn.extended.evidence import (
    Edges,
    Noise,
    Scoring,
    Tally,
    against_chance,
    noise_of,
    tally_of,
)
from hippoviz.learn.extended.merge import merge
from hippoviz.learn.extended.plan import Plan
from hippoviz.learn.extended.split import split
from hippoviz.learn.extended.vote import vote_by_chance, vote_by_edges

_LARGE = 0.3  # a cluster with this share of the edge ends may be several faint groups
_GIANT = 0.75  # and one with this share of the nodes says little about the graph
PROOF = 3.0  # nats of surplus, which are odds of 20 to 1
_FEWER = 0.7  # the search tries fewer and fewer groups, by this factor
_REFINEMENTS = 4  # rounds of cuts, merges and votes for each number of groups


class Evidence(NamedTuple):
    """Both in nats."""

    gain: float  # how much likelier the clusters make the edges than the degrees alone do
    naming: float  # what it takes to say which node is in which cluster

    @classmethod
    def of(cls, tally: Tally, noise: Noise) -> "Evidence":
        sizes = tally.sizes[tally.sizes > 0.5]
        naming = -float(np.sum(sizes * np.log(sizes / sizes.sum())))
        return cls(against_chance(tally.sums, tally.model.total, noise)[2], naming)

    @property
    def surplus(self) -> float:
        return self.gain - self.naming

    @property
    def plausible(self) -> bool:
        """Whether it comes close, since a graph of a dozen nodes can never prove its groups.

        The groups that modularity finds in a larger random graph gain under 0.8 of their naming.
        """
        return self.gain > max(0.88 * self.naming - 8, 0.4 * self.naming)


def stands_out(edges: Edges, labels: Ints) -> bool:
    """Whether these clusters are more than chance would give in a graph with the same degrees."""
    tally = tally_of(edges, labels, int(labels.max(initial=0)) + 1, Scoring(1.0))
    return Evidence.of(tally, noise_of(edges)).surplus > PROOF


def find_faint_groups(plan: Plan) -> None:
    """Switch to the model for faint groups if that finds better ones, or back if they are gone."""
    tally = plan.tally
    if noise := tally.scoring.noise:
        if not plan.k and not Evidence.of(plan.tally_before, noise).plausible:
            plan.tally = tally.scored_by(tally.scoring._replace(noise=None))
    elif not plan.searched and plan.k != 1 and _has_large_cluster(plan):
        scoring = tally.scoring._replace(noise=(noise := noise_of(plan.edges)))
        found = _better_groups(plan, scoring, noise)
        plan.searched = found is None
        if found:
            plan.tally = tally.scored_by(scoring)
            plan.regroup(found.labels)


def _has_large_cluster(plan: Plan) -> bool:
    large = max(_LARGE, min(2 / plan.k, 0.5)) if plan.k else _LARGE
    covered = np.count_nonzero(plan.labels >= 0) >= 0.9 * np.count_nonzero(plan.edges.volumes)
    return bool(covered and plan.tally.sums[:, 1].max() > large * plan.tally.model.total)


def _better_groups(plan: Plan, scoring: Scoring, noise: Noise) -> Plan | None:
    """Groups that part the large cluster, if they are better than the plan's."""
    surplus, sizes = Evidence.of(plan.tally, noise).surplus, plan.tally.sizes
    says_little = surplus <= PROOF or sizes.max() > _GIANT * sizes.sum()
    labels = louvain(plan.edges)
    first = best = trial = _refined(plan, labels, plan.k or int(labels.max()) + 1, scoring)
    # Modularity cuts faint groups into more pieces than there are.
    while not plan.k and trial.k > 2 and best.k <= trial.k / _FEWER + 1:
        trial = _refined(plan, trial.labels, max(int(_FEWER * trial.k + 0.5), 2), scoring)
        best = max(best, trial, key=lambda one: Evidence.of(one.tally, noise).surplus)
    if Evidence.of(best.tally, noise).surplus > max(surplus, PROOF):
        # Clusters that already beat chance are replaced only if the usual model agrees.
        preferred = best.tally.scored_by(plan.tally.scoring).evidence > plan.tally.evidence
        if (says_little or preferred) and best.tally.sizes.max() < 0.9 * sizes.max():
            return best
        return None
    if says_little and (plan.k or Evidence.of(first.tally, noise).plausible):
        return first if first.tally.sizes.max() < sizes.max() else None
    return None


def _refined(plan: Plan, labels: Ints, k: int, scoring: Scoring) -> Plan:
    """The `labels` made into `k` groups that explain the edges well."""
    settings = replace(plan.settings, n_clusters=k)
    for turn in range(_REFINEMENTS):
        tally = tally_of(plan.edges, labels, int(labels.max()) + 1, scoring)
        trial = Plan(plan.edges, labels, tally, settings, stream(int(plan.key), k, turn))
        for revise in (split, merge, vote_by_chance, vote_by_edges):
            revise(trial)
        labels = trial.labels
    return trial


def louvain(edges: Edges) -> Ints:
    """The groups that the Louvain method finds. A node with no edges has none."""
    size = len(edges.volumes)
    tails = np.repeat(np.arange(size, dtype=np.int32), np.diff(edges.indptr))
    links, groups = (tails, edges.indices, edges.weights), np.arange(size)
    while (moved := louvain_level(*links, size)).max() + 1 < size:
        between = group_links(moved, *links)
        links, groups, size = (
            (between.row, between.col, between.data),
            moved[groups],
            between.shape[0],
        )
    return np.where(edges.volumes > 0, groups, -1).astype(np.int32)
