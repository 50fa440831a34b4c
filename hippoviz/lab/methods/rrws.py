"""Restrained random-walk similarity (Okuda et al. 2019), reconstructed from its outline.

Each node has a set: the nodes that a share α of its walks pass. Nodes whose sets have a Jaccard
similarity of at least τ are linked, and the communities are the connected components.
"""

import math
from time import perf_counter
from typing import NamedTuple

import numpy as np
from scipy import sparse

from hippoviz.arrays import Floats, Ints
from hippoviz.compiled import THREADS, in_parallel, inlined, kernel
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.lab.methods.method import Clustering
from hippoviz.learn.draws import WALKS, branch, stream, uniform
from hippoviz.learn.walks.steps import Transitions, choose_edge
from hippoviz.parameters import Parameter

PARAMETERS = (
    Parameter(
        "walks_per_node", "Walks from each node m", "The Hippocluster paper allows 38.",
        int, 38, low=1, high=10_000,
    ),
    Parameter(
        "length", "Longest walk L", "The most nodes that a walk steps on, repeats included.",
        int, 20, low=2, high=1000,
    ),
    Parameter(
        "window", "Window w", "How many of a walk's last positions decide whether it stops.",
        int, 10, low=1, high=1000,
    ),
    Parameter(
        "least_new", "Fewest new nodes θ",
        "A walk stops once its window has added fewer new nodes than this. With 0 none stops.",
        int, 2, low=0, high=1000,
    ),
    Parameter(
        "share", "Share of walks α",
        "A node's set holds the nodes that at least this share of its walks pass.",
        float, 0.2, low=0, high=1,
    ),
    Parameter(
        "similarity", "Similarity τ",
        "Two nodes are linked if their sets have at least this Jaccard similarity. Too low "
        "joins everything, and too high leaves single nodes.",
        float, 0.4, low=0.01, high=1,
    ),
)  # fmt: skip

_SLACK = 1e-9  # so that 0.28 of 25 is 7, not a little more
_BLOCK = 1 << 20  # the set members gathered at once


class SetRule(NamedTuple):
    """How a node's set is made."""

    walks: int
    length: int
    window: int
    least_new: int
    least_walks: int  # how many of the walks must pass a member


class Sets(NamedTuple):
    """Set `i` is `members[starts[i] : starts[i + 1]]`."""

    starts: Ints  # int64
    members: Ints  # int32


def rrws(
    graph: Graph,
    seed: int,
    k: int | None,
    *,
    walks_per_node: int,
    length: int,
    window: int,
    least_new: int,
    share: float,
    similarity: float,
) -> Clustering:
    if least_new > window:
        raise InputError(
            f"A window of {window} positions cannot add {least_new} new nodes. "
            "Lower least_new or raise window."
        )
    started = perf_counter()
    least_walks = max(1, math.ceil(share * walks_per_node - _SLACK))
    rule = SetRule(walks_per_node, length, window, least_new, least_walks)
    roots, links = communities(frequent_sets(graph, rule, stream(seed, WALKS)), similarity)
    seconds = perf_counter() - started
    linked = np.flatnonzero(graph.degrees)
    roots[linked] = np.unique(roots[linked], return_inverse=True)[1]
    # A link is two entries of the community graph's matrix.
    return Clustering(roots, 2 * links, seconds)


def frequent_sets(graph: Graph, rule: SetRule, key: np.uint64) -> Sets:
    """A node with no edges has an empty set."""
    size = len(graph.ids)
    edges = Transitions(graph).either_way
    largest = min(rule.walks * rule.length // rule.least_walks, size)
    block = max(1, _BLOCK // largest)
    sizes = np.zeros(size, dtype=np.int64)
    parts: list[list[Ints]] = [[] for _ in range(THREADS)]

    def gather(share: int, first: int, stop: int) -> None:
        visits, seen = np.full((size, 2), -1), np.zeros(rule.length + 1, dtype=np.int64)
        members = np.empty(min(block, stop - first) * largest + 1, dtype=np.int32)
        for low in range(first, stop, block):
            own = sizes[low : min(low + block, stop)]
            _gather(*edges, rule, key, low, visits, seen, own, members)
            parts[share].append(members[: own.sum()].copy())

    in_parallel(gather, size, size * rule.walks * rule.length)
    members = np.concatenate([piece for part in parts for piece in part])
    return Sets(np.concatenate([[0], np.cumsum(sizes)]), members)


@kernel
def _gather(
    indptr: Ints,
    indices: Ints,
    odds: Floats,
    rule: SetRule,
    key: np.uint64,
    first: int,
    visits: Ints,  # shape (nodes, 2): the last walk to pass a node, and how many from its start did
    seen: Ints,  # the distinct nodes among a walk's first i positions
    sizes: Ints,
    members: Ints,
) -> None:
    filled = 0
    for start in range(first, first + len(sizes)):
        if indptr[start] == indptr[start + 1]:
            continue
        before, earliest = filled, start * rule.walks
        for walk in range(earliest, earliest + rule.walks):
            own, here = branch(key, walk), start
            for step in range(1, rule.length + 1):
                # No branches here: whether a node is new cannot be predicted.
                new = visits[here, 0] != walk
                count = visits[here, 1] * (visits[here, 0] >= earliest) + new
                visits[here, 0], visits[here, 1] = walk, count
                members[filled] = here
                filled += new & (count == rule.least_walks)
                seen[step] = seen[step - 1] + new
                if step >= rule.window and seen[step] - seen[step - rule.window] < rule.least_new:
                    break
                edge = choose_edge(odds, indptr[here], indptr[here + 1], uniform(own, step))
                here = indices[edge]
        sizes[start - first] = filled - before


def communities(sets: Sets, similarity: float) -> tuple[Ints, int]:
    """The first node of each node's component, and the number of links.

    Similar sets have at least τ·size members in common, so with the rarest members first they
    must meet before the last τ·size - 1. Only those prefixes are indexed, which leaves hubs out.
    Links are counted and joined as they are found, never held.
    """
    size, sizes = len(sets.starts) - 1, np.diff(sets.starts)
    ranks = np.empty(size, dtype=np.int32)
    ranks[np.argsort(np.bincount(sets.members, minlength=size), kind="stable")] = np.arange(size)
    ranked = _transposed(_transposed(Sets(sets.starts, ranks[sets.members])))  # sorts each set
    shared = np.ceil(similarity * sizes - _SLACK).astype(np.int64)
    lengths = np.minimum(sizes - shared + 1, sizes)
    early = np.arange(len(ranked.members)) < np.repeat(ranked.starts[:-1] + lengths, sizes)
    prefixes = Sets(np.concatenate([[0], np.cumsum(lengths)]), ranked.members[early])
    roots, held, met = np.arange(size), np.full(size, -1), np.full(size, -1)
    links = _link(ranked, prefixes, _transposed(prefixes), similarity, held, met, roots)
    return roots, links


def _transposed(sets: Sets) -> Sets:
    """The inverted index: for each member, the sets that hold it, in order."""
    size, ones = len(sets.starts) - 1, np.ones(len(sets.members), dtype=np.int8)
    index = sparse.csr_array((ones, sets.members, sets.starts), shape=(size, size)).tocsc()
    return Sets(index.indptr.astype(np.int64), index.indices.astype(np.int32))


@inlined
def _root(roots: Ints, node: int) -> int:
    while roots[node] != node:
        roots[node] = roots[roots[node]]
        node = roots[node]
    return node


@kernel
def _link(
    sets: Sets, prefixes: Sets, index: Sets, similarity: float, held: Ints, met: Ints, roots: Ints
) -> int:
    starts, members = sets
    links = 0
    for node in range(len(roots)):
        for entry in range(starts[node], starts[node + 1]):
            held[members[entry]] = node
        for entry in range(prefixes.starts[node], prefixes.starts[node + 1]):
            # The node's own entry ends the scan, so each pair is met from its later end.
            holder = index.starts[prefixes.members[entry]]
            while index.members[holder] < node:
                other = index.members[holder]
                holder += 1
                if met[other] == node:
                    continue
                met[other], common = node, 0
                for theirs in range(starts[other], starts[other + 1]):
                    common += held[members[theirs]] == node
                both = starts[node + 1] - starts[node] + starts[other + 1] - starts[other]
                if common >= similarity * (both - common) - _SLACK:
                    links += 1
                    one, two = _root(roots, node), _root(roots, other)
                    roots[max(one, two)] = min(one, two)
    for node in range(len(roots)):
        roots[node] = roots[roots[node]]
    return links
