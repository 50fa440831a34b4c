"""Merging: two neurons become one where that explains the walks better, or to come down to k."""

import numpy as np

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.compiled import allocating_kernel, inlined, kernel, prefetch
from hippoviz.learn.extended.connect import may_share
from hippoviz.learn.extended.evidence import (
    Edges,
    StepModel,
    Tally,
    cluster_score,
    distinct,
    linked,
)
from hippoviz.learn.extended.plan import Plan

_ROUNDS = 8


def merge(plan: Plan) -> None:
    sharing = np.full(len(plan.tally.sums), plan.k > 0)
    if plan.k and plan.settings.uses("connect"):
        sharing[plan.labels[~may_share(plan.edges, plan.k) & (plan.labels >= 0)]] = False
    plan.join(*merged(plan.edges, plan.labels, plan.tally, plan.k, sharing))


def merged(edges: Edges, labels: Ints, tally: Tally, k: int, sharing: Bools) -> tuple[Ints, Tally]:
    """For each cluster, the cluster that stands for its group; and the tally of the groups.

    Clusters pair off, the best pairs first, round after round: while that raises the evidence if
    `k` is 0, and otherwise until `k` are left. Two with no edge between them can pair only if
    one of them is `sharing`.
    """
    size = len(tally.sums)
    roots = np.arange(size, dtype=np.int32)
    links, groups, rounds = edges, labels, 0
    while (alive := np.flatnonzero(tally.sizes)).size > (k or 1) and rounds < _ROUNDS:
        links = contract(links, groups, size)
        partners, gains = np.full(size, -1, dtype=np.int32), np.full(size, -np.inf)
        weights = np.zeros(size)
        # Where k forces a choice, two small components may be a better pair than any linked ones.
        by_volume = alive[np.argsort(tally.sums[alive, 1], kind="stable")] if k else alive[:0]
        _best_partners(links, tally.sums, tally.model, by_volume, sharing, partners, gains, weights)
        paying = int(np.count_nonzero(gains > 0))
        # Bad pairs are taken few at a time, since each changes which are least bad.
        wanted = max(paying, (len(alive) - k) // 3, 1) if k else paying
        ranked = np.argsort(-gains, kind="stable")[:wanted]
        if not len(ranked) or partners[ranked[0]] < 0:
            break
        groups, sums = np.arange(size, dtype=np.int32), tally.sums.copy()
        _pair_off(ranked, partners, weights, len(alive) - (k or 1), groups, sums)
        roots, sharing = groups[roots], np.bincount(groups, ~sharing, size) == 0
        tally = tally.with_sums(sums)
        rounds += not k
    return roots, tally


def members(labels: Ints, size: int) -> tuple[Ints, Ints]:
    """Cluster `c` has the nodes `nodes[starts[c]:starts[c + 1]]`."""
    starts = np.zeros(size + 1, dtype=np.int64)
    np.cumsum(np.bincount(labels + 1, minlength=size + 1)[1:], out=starts[1:])
    nodes = np.empty(starts[-1], dtype=np.int32)
    _list_members(labels, starts.copy(), nodes)
    return starts, nodes


def contract(edges: Edges, labels: Ints, size: int) -> Edges:
    """The graph of the clusters, without the edges inside them."""
    room = len(edges.indices)
    indptr, indices = np.zeros(size + 1, dtype=np.int64), np.empty(room + 1, dtype=np.int32)
    links = Edges(indptr, indices, np.empty(room), np.zeros(size))
    _contract(edges, labels, *members(labels, size), links)
    return links._replace(indices=indices[: indptr[-1]], weights=links.weights[: indptr[-1]])


@inlined
def prefetch_members(edges: Edges, labels: Ints, nodes: Ints, member: int) -> None:
    """Prefetch, in three stages, what a pass over the edges of `nodes` will soon read."""
    indptr, indices, weights, _ = edges
    if member + 6 < len(nodes):
        prefetch(indptr, nodes[member + 6])
        prefetch(indices, indptr[nodes[member + 4]])
        prefetch(weights, indptr[nodes[member + 4]])
        for edge in range(indptr[nodes[member + 2]], indptr[nodes[member + 2] + 1]):
            prefetch(labels, indices[edge])


@kernel
def _list_members(labels: Ints, free: Ints, nodes: Ints) -> None:
    for node in range(len(labels)):
        if labels[node] >= 0:
            nodes[free[labels[node]]] = node
            free[labels[node]] += 1


@kernel
def _contract(edges: Edges, labels: Ints, starts: Ints, nodes: Ints, links: Edges) -> None:
    indptr, indices, weights, _ = edges
    ends, others, link_weights, sums = links  # the volumes serve as scratch
    at = 0
    for cluster in range(len(sums)):
        for member in range(starts[cluster], starts[cluster + 1]):
            prefetch_members(edges, labels, nodes, member)
            for edge in range(indptr[nodes[member]], indptr[nodes[member] + 1]):
                other = labels[indices[edge]]
                if other >= 0 and other != cluster:
                    others[at] = other
                    at += sums[other] == 0
                    sums[other] += weights[edge] + 1e-300
        for link in range(ends[cluster], at):
            link_weights[link], sums[others[link]] = sums[others[link]], 0.0
        ends[cluster + 1] = at


@allocating_kernel
def _best_partners(
    links: Edges,
    sums: Floats,
    model: StepModel,
    by_volume: Ints,
    sharing: Bools,
    partners: Ints,
    gains: Floats,
    weights: Floats,
) -> None:
    indptr, others, link_weights, _ = links
    alone = np.zeros(len(sums))
    for cluster in range(len(sums)):
        alone[cluster] = cluster_score(model, sums[cluster, 0], sums[cluster, 1], sums[cluster, 2])
    neighbour = np.full(len(sums), -1, dtype=np.int32)
    for rank in range(len(by_volume) - 1):
        if sharing[by_volume[rank]] or sharing[by_volume[rank + 1]]:
            neighbour[by_volume[rank]] = by_volume[rank + 1]
    for cluster in range(len(sums)):
        e, v, n = sums[cluster, 0], sums[cluster, 1], sums[cluster, 2]
        last = indptr[cluster + 1]
        for link in range(indptr[cluster], last + (neighbour[cluster] >= 0)):
            other = others[link] if link < last else neighbour[cluster]
            weight = link_weights[link] if link < last else 0.0
            if len(by_volume) or linked(model, weight, v, sums[other, 1]):
                both = cluster_score(
                    model, e + sums[other, 0] + weight, v + sums[other, 1], n + sums[other, 2]
                )
                gain = both - alone[cluster] - alone[other]
                if model.subgroups and not len(by_volume) and gain > 0:
                    gain = -np.inf if distinct(weight, sums[cluster], sums[other]) else gain
                if gain > gains[cluster]:
                    partners[cluster], gains[cluster], weights[cluster] = other, gain, weight


@allocating_kernel
def _pair_off(
    ranked: Ints, partners: Ints, weights: Floats, most: int, groups: Ints, sums: Floats
) -> None:
    taken = np.zeros(len(groups), dtype=np.bool_)
    for cluster in ranked:
        other = partners[cluster]
        if most > 0 and other >= 0 and not taken[cluster] and not taken[other]:
            taken[cluster] = taken[other] = True
            groups[cluster] = other
            sums[other, 0] += weights[cluster]
            for column in range(3):
                sums[other, column] += sums[cluster, column]
                sums[cluster, column] = 0.0
            most -= 1
