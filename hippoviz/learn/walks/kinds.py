"""The kinds of walk. Each is a function that completes a batch of walks from their first nodes.

To add one, list it in `KINDS`, and name it under "walk_kind" in learn/parameters.py. Its random
numbers must come from `draws`, by the walk's number, or runs cannot replay. Those are quick only in
a kernel, so write its loop as `_diffuse` is written.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.compiled import allocating_kernel, in_parallel, inlined
from hippoviz.graph.recording import RecordedPaths
from hippoviz.learn.draws import branch, uniform
from hippoviz.learn.walks.recorded import Pieces
from hippoviz.learn.walks.steps import Transitions, choose_edge, take_steps

_TRIES = 12


class EmptyWalks(NamedTuple):
    """Walks of which only `nodes[:, 0]` is set. A kind of walk fills in the rest, and `lengths`."""

    key: np.uint64  # walk `i` draws its numbers from `branch(key, first_walk + i)`
    first_walk: int  # how many walks the run has taken before these
    shortest: int
    nodes: Ints  # shape (walks, longest)
    lengths: Ints  # shape (walks,)


def plain(transitions: Transitions, walks: EmptyWalks) -> None:
    """Each step follows an edge, with a chance in proportion to its weight."""
    _in_parts(take_steps, transitions.either_way, walks)


def restrained(transitions: Transitions, walks: EmptyWalks) -> None:
    """A plain walk that ends once half the longest length has brought fewer than 2 new nodes."""
    plain(transitions, walks)
    _restrain(walks.nodes, walks.lengths, max(3, walks.nodes.shape[1] // 2), 2)


def directed(transitions: Transitions, walks: EmptyWalks) -> None:
    """A walk that follows the arrows, and ends at a node that none leaves."""
    _in_parts(take_steps, transitions.along_arrows, walks)
    key, first_walk, _, nodes, lengths = walks
    if nodes.shape[1] == 1:
        return
    # A walk that starts at such a node would teach nothing. It becomes one arrow into that node.
    starts, indptr = nodes[:, 0], transitions.along_arrows.indptr
    stuck = np.flatnonzero(indptr[starts] == indptr[starts + 1])
    stuck = stuck[transitions.graph.degrees[starts[stuck]] > 0]
    pairs = np.ascontiguousarray(nodes[stuck, :2])
    take_steps(*transitions.either_way, key, first_walk, 2, pairs, lengths[stuck])
    nodes[stuck, :2], lengths[stuck] = pairs[:, ::-1], 2


def diffusion(transitions: Transitions, walks: EmptyWalks) -> None:
    """A set that grows by one outside node at a time, drawn by its edge weight to the set."""
    _in_parts(_diffuse, (*transitions.either_way, transitions.graph.weights), walks)


def recorded(transitions: Transitions, walks: EmptyWalks) -> None:
    """The next pieces of the graph's own paths, wherever they start. Deleted nodes are left out."""
    graph, paths, (count, longest) = (
        transitions.graph,
        transitions.graph.recording,
        walks.nodes.shape,
    )
    assert isinstance(paths, RecordedPaths)
    pieces = Pieces.of(paths, longest)
    chosen = pieces.of_walks(walks.first_walk, count)
    places = pieces.firsts[chosen, None] + np.arange(longest)
    nodes = paths.nodes.take(places, mode="clip")
    kept = (places < pieces.stops[chosen, None]) & graph.present[nodes]
    walks.nodes[np.nonzero(kept)[0], (np.cumsum(kept, axis=1) - 1)[kept]] = nodes[kept]
    walks.lengths[:] = np.maximum(kept.sum(axis=1), 1)


KINDS = {kind.__name__: kind for kind in (plain, restrained, directed, diffusion, recorded)}


def _in_parts(walk: Callable[..., None], edges: tuple[object, ...], walks: EmptyWalks) -> None:
    """Share the walks among threads."""
    key, first_walk, shortest, nodes, lengths = walks

    def walk_part(_: int, first: int, stop: int) -> None:
        walk(*edges, key, first_walk + first, shortest, nodes[first:stop], lengths[first:stop])

    in_parallel(walk_part, len(lengths), len(lengths) * shortest)


@inlined
def _among(nodes: Ints, walk: int, count: int, node: int) -> bool:
    found = False
    for step in range(count):
        found |= nodes[walk, step] == node
    return found


@allocating_kernel
def _restrain(nodes: Ints, lengths: Ints, window: int, least_new: int) -> None:
    """End each walk once its last `window` positions have added fewer than `least_new` nodes."""
    seen = np.zeros(nodes.shape[1] + 1, dtype=np.int64)  # distinct nodes in the first i positions
    for walk in range(len(lengths)):
        for step in range(lengths[walk]):
            seen[step + 1] = seen[step] + (not _among(nodes, walk, step, nodes[walk, step]))
            if step + 1 >= window and seen[step + 1] - seen[step + 1 - window] < least_new:
                lengths[walk] = step + 1
                break


@allocating_kernel
def _diffuse(
    indptr: Ints,
    indices: Ints,
    running_sums: Floats,
    weights: Floats,
    key: np.uint64,
    first_walk: int,
    shortest: int,
    nodes: Ints,
    lengths: Ints,
) -> None:
    longest = nodes.shape[1]
    strengths = np.zeros(longest)  # running sums over the members
    for walk in range(len(lengths)):
        own = branch(key, first_walk + walk)
        wanted, size, turn = shortest + int(uniform(own, 0) * (longest - shortest + 1)), 1, 1
        while size < wanted:
            first, stop = indptr[nodes[walk, size - 1]], indptr[nodes[walk, size - 1] + 1]
            if first == stop:
                break
            strength = running_sums[stop - 1] if len(running_sums) else stop - first
            strengths[size - 1] = strength + (strengths[size - 2] if size > 1 else 0.0)
            # Draw any edge of a member until one leads out. If that keeps failing, draw from the
            # edges that do, which gives the same odds but means reading them all.
            found = -1
            for _ in range(_TRIES):
                member = nodes[walk, choose_edge(strengths, 0, size, uniform(own, turn))]
                edge = choose_edge(
                    running_sums, indptr[member], indptr[member + 1], uniform(own, turn + 1)
                )
                turn += 2
                if not _among(nodes, walk, size, indices[edge]):
                    found = indices[edge]
                    break
            total = 0.0
            for member in nodes[walk, : size * (found < 0)]:
                for edge in range(indptr[member], indptr[member + 1]):
                    if not _among(nodes, walk, size, indices[edge]):
                        total += weights[edge]
                        turn += 1
                        if uniform(own, turn - 1) * total < weights[edge]:
                            found = indices[edge]
            if found < 0:
                break
            nodes[walk, size] = found
            size += 1
        lengths[walk] = size
