"""Splitting: the best cut through each cluster, found by letting activity spread within it."""

import numpy as np

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.compiled import allocating_kernel, in_parallel
from hippoviz.learn.draws import branch, uniform
from hippoviz.learn.extended.evidence import Edges, StepModel, Tally, cluster_score, linked
from hippoviz.learn.extended.merge import members, prefetch_members
from hippoviz.learn.extended.plan import Plan

_SPREADS = 10  # steps of the walk that smooths the distances within a cluster


def split(plan: Plan) -> None:
    """Cut every cluster where that raises the evidence, and as many more as k asks for."""
    sizes = plan.tally.sizes
    lacking = plan.k - np.count_nonzero(sizes)
    tried = np.flatnonzero(sizes >= (2 if lacking > 0 else 4))
    gains, leaving = best_cuts(plan.edges, plan.labels, plan.tally, tried, plan.key)
    if wanted := min(max(np.count_nonzero(gains > 0), lacking), len(tried)):
        chosen = np.zeros(len(sizes), dtype=np.bool_)
        chosen[np.argsort(-gains, kind="stable")[:wanted]] = True
        plan.cut_off(np.flatnonzero(chosen), leaving & chosen[plan.labels])


def best_cuts(
    edges: Edges, labels: Ints, tally: Tally, tried: Ints, key: np.uint64
) -> tuple[Floats, Bools]:
    """What cutting each cluster in `tried` would gain, and the nodes on the smaller sides."""
    starts, nodes = members(labels, len(tally.sums))
    gains, leaving = np.full(len(tally.sums), -np.inf), np.zeros(len(labels), dtype=np.bool_)
    ranks = np.empty(len(labels), dtype=np.int32)
    ranks[nodes] = np.arange(len(nodes)) - starts[labels[nodes]]
    room = np.bincount(labels + 1, np.diff(edges.indptr), len(tally.sums) + 1)[1:].astype(np.int64)

    # Modularity gains from cutting even a random cluster, so there a cut must pay for its names.
    model = tally.model._replace(naming=1.0) if tally.scoring.noise else tally.model

    def cut(_: int, first: int, stop: int) -> None:
        clusters = tried[first:stop]
        size, most = np.diff(starts)[clusters].max(initial=0), room[clusters].max(initial=0)
        inner = Edges(
            np.zeros(size + 1, np.int64),
            np.empty(most + 1, np.int32),
            np.empty(most + 1),
            np.empty(size),
        )
        _cut(edges, labels, starts, nodes, ranks, clusters, model, key, inner, gains, leaving)

    in_parallel(cut, len(tried), int(room[tried].sum()))
    return gains, leaving


@allocating_kernel
def _cut(
    edges: Edges,
    labels: Ints,
    starts: Ints,
    nodes: Ints,
    ranks: Ints,
    clusters: Ints,
    model: StepModel,
    key: np.uint64,
    inner: Edges,
    gains: Floats,
    leaving: Bools,
) -> None:
    indptr, indices, weights, volumes = edges
    ends, others, strengths, inner_volumes = inner
    for cluster in clusters:
        first, size = starts[cluster], starts[cluster + 1] - starts[cluster]
        at = 0
        for rank in range(size):  # the cluster's own graph, compact enough to stay in the cache
            prefetch_members(edges, labels, nodes, first + rank)
            node = nodes[first + rank]
            for edge in range(indptr[node], indptr[node + 1]):
                others[at], strengths[at] = indices[edge], weights[edge]
                at += labels[indices[edge]] == cluster
            ends[rank + 1], inner_volumes[rank] = at, volumes[node]
        for edge in range(at):
            others[edge] = ranks[others[edge]]
        order = _order_by_distance(inner, size, int(uniform(branch(key, cluster), 0) * size))
        gains[cluster], place = _best_cut(inner, order, model)
        for rank in range(size):
            leaving[nodes[first + order[rank]]] = (rank < place) == (2 * place <= size)


@allocating_kernel
def _order_by_distance(inner: Edges, size: int, origin: int) -> Ints:
    """The nodes in order of their distance from one of them, smoothed by a lazy random walk."""
    ends, others, strengths, _ = inner
    level, smoothed = np.full(size, -1.0), np.empty(size)
    order = np.empty(size, dtype=np.int32)
    level[origin], order[0], reached = 0.0, origin, 1
    for head in range(size):
        if head == reached:
            break
        for edge in range(ends[order[head]], ends[order[head] + 1]):
            if level[others[edge]] < 0:
                level[others[edge]], order[reached] = level[order[head]] + 1, others[edge]
                reached += 1
    for node in range(size):
        if level[node] < 0:
            level[node] = size
    for _ in range(_SPREADS):
        for node in range(size):
            total = strength = 0.0
            for edge in range(ends[node], ends[node + 1]):
                total += strengths[edge] * level[others[edge]]
                strength += strengths[edge]
            smoothed[node] = (
                0.25 * level[node] + 0.75 * total / strength if strength else level[node]
            )
        level, smoothed = smoothed, level
    # A Shell sort: compiling NumPy's sort takes seconds.
    for node in range(size):
        order[node] = node
    gap = size
    while gap > 1:
        gap = max(1, gap * 5 // 11)
        for last in range(gap, size):
            moving, at = order[last], last
            while at >= gap and level[order[at - gap]] > level[moving]:
                order[at] = order[at - gap]
                at -= gap
            order[at] = moving
    return order


@allocating_kernel
def _best_cut(inner: Edges, order: Ints, model: StepModel) -> tuple[float, int]:
    """The largest gain from parting the first nodes of `order` from the rest, and how many."""
    ends, others, strengths, volumes = inner
    size = len(order)
    inside = volume = 0.0
    for node in range(size):
        volume += volumes[node]
    for edge in range(ends[size]):
        inside += strengths[edge] / 2
    whole = cluster_score(model, inside, volume, size)
    passed = np.zeros(size, dtype=np.bool_)
    best, place, e, v, across = -np.inf, 0, 0.0, 0.0, 0.0
    for count in range(1, size):
        node = order[count - 1]
        passed[node] = True
        v += volumes[node]
        for edge in range(ends[node], ends[node + 1]):
            e += strengths[edge] * passed[others[edge]]
            across += -strengths[edge] if passed[others[edge]] else strengths[edge]
        rest = cluster_score(model, inside - e - across, volume - v, size - count)
        gain = cluster_score(model, e, v, count) + rest - whole
        if not linked(model, across, v, volume - v):
            gain = max(gain, 1e-6)
        if gain > best:
            best, place = gain, count
    return best, place
