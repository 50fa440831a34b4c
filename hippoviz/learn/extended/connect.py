"""Keeping every cluster in one piece.

A cluster's largest connected piece stays. Each other piece is a stray, whose nodes join the
clusters that they are linked to. A stray with no such link is in another component of the graph,
and a review gives it a neuron of its own.
"""

import numpy as np

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.compiled import kernel
from hippoviz.learn.extended.evidence import Edges, prefetch_label
from hippoviz.learn.extended.plan import Plan

# With k given, a component with less than this share of a cluster's fair size is not worth one.
_CRUMB = 0.05


def connect(plan: Plan) -> None:
    """Give a cluster of its own to each stray that can join none."""
    labels, cut_off = connected(plan.edges, plan.labels)
    if plan.k and cut_off.any():
        cut_off &= ~may_share(plan.edges, plan.k)
    if cut_off.any():
        pieces = pieces_of(plan.edges, np.where(cut_off, 0, -1).astype(np.int32))
        labels[cut_off] = labels.max() + 1 + np.unique(pieces[cut_off], return_inverse=True)[1]
        plan.regroup(labels)


def connected(edges: Edges, labels: Ints, among: Bools | None = None) -> tuple[Ints, Bools]:
    """The labels once the strays have joined other clusters, and the strays that could not.

    If `among` is given, only the clusters that it marks are looked at.
    """
    pieces = pieces_of(edges, labels)
    firsts = np.flatnonzero((pieces == np.arange(len(labels))) & (labels >= 0))
    by_size = firsts[np.argsort(np.bincount(pieces)[firsts], kind="stable")]
    largest = np.full(int(labels.max(initial=0)) + 2, -1)
    largest[labels[by_size]] = by_size  # the last one written, which is the largest, stays
    stray, labels = (labels >= 0) & (pieces != largest[labels]), labels.copy()
    if among is not None:
        stray &= np.append(among, False)[labels]
    queue = np.empty(np.count_nonzero(stray) + 1, dtype=np.int32)
    _attach(edges, labels, stray, queue, np.zeros_like(stray), np.zeros(len(largest)))
    return labels, stray


def pieces_of(edges: Edges, labels: Ints) -> Ints:
    """For each node, the first node of the connected piece of its cluster that it is in."""
    pieces = np.arange(len(labels), dtype=np.int32)
    _join_pieces(edges, labels, pieces)
    return pieces


def may_share(edges: Edges, k: int) -> Bools:
    """The nodes whose component may share a cluster with another, since there are only k.

    A tiny component may, so that it does not use one up. If the others are more than k, all may.
    """
    linked = edges.volumes > 0
    components = pieces_of(edges, np.where(linked, 0, -1).astype(np.int32))
    sizes = np.bincount(components, linked)
    large = sizes >= max(_CRUMB * np.count_nonzero(linked) / k, 1)
    return ~large[components] | (np.count_nonzero(large) > k)


@kernel
def _join_pieces(edges: Edges, labels: Ints, parents: Ints) -> None:
    """Union-find, in which a node's parent always comes before it."""
    indptr, indices, _, _ = edges
    for node in range(len(labels)):
        root = node
        for edge in range(indptr[node], indptr[node + 1] * (labels[node] >= 0)):
            prefetch_label(indices, labels, edge)
            other = indices[edge]
            if other < node and labels[other] == labels[node]:
                while parents[other] != other:
                    parents[other] = parents[parents[other]]
                    other = parents[other]
                parents[max(root, other)] = min(root, other)
                root = min(root, other)
    for node in range(len(labels)):
        parents[node] = parents[parents[node]]


@kernel
def _attach(
    edges: Edges, labels: Ints, stray: Bools, queue: Ints, queued: Bools, sums: Floats
) -> None:
    """From the rim of each stray inwards, a node joins the cluster that it is most linked to."""
    indptr, indices, weights, _ = edges
    end = 0
    for node in range(len(labels)):
        for edge in range(indptr[node], indptr[node + 1] * stray[node]):
            queued[node] |= labels[indices[edge]] >= 0 and not stray[indices[edge]]
        queue[end] = node
        end += queued[node]
    head = 0
    while head < end:
        node, best = queue[head], -1
        head += 1
        for edge in range(indptr[node], indptr[node + 1]):
            other = indices[edge]
            if labels[other] >= 0 and not stray[other]:
                sums[labels[other]] += weights[edge]
                if best < 0 or sums[labels[other]] > sums[best]:
                    best = labels[other]
            elif stray[other] and not queued[other]:
                queue[end], queued[other] = other, True
                end += 1
        for edge in range(indptr[node], indptr[node + 1]):
            sums[labels[indices[edge]]] = 0.0
        labels[node], stray[node] = best, False
