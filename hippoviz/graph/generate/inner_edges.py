"""Random edges inside communities, with the degree of every node given.

Pairing loose ends at random would leave the hubs of a small community short of edges. So the
Havel-Hakimi construction first meets the degrees. It joins hubs to hubs, and random swaps of edge
ends, which keep every degree, then remove that bias.
"""

import numpy as np
from numpy.typing import NDArray

from hippoviz.arrays import Floats, Ints
from hippoviz.compiled import inlined, kernel

_SWAPS_PER_EDGE = 10


def inner_edges(degrees: Ints, communities: Ints, rng: np.random.Generator) -> Ints:
    """Edges of shape (2, edges), with no loop or repeat and none between communities.

    The communities are numbered from 0. Where no graph has these degrees, some nodes get fewer.
    """
    sizes = np.bincount(communities)
    starts = np.concatenate([[0], np.cumsum(sizes)])
    # From here on a node is known by its place in this order: by community, and hubs first.
    order = np.lexsort((-degrees, communities))
    lacking = degrees[order].astype(np.int64)
    ends = np.empty((lacking.sum() // 2, 2), dtype=np.int64)
    edge_starts = np.zeros_like(starts)
    run_stops = np.zeros(lacking.max() + 1, dtype=np.int64)
    _havel_hakimi(starts, np.arange(len(order)), lacking, run_stops, ends, edge_starts)
    ends = ends[: edge_starts[-1]]
    linked = np.zeros((sizes.max(), sizes.max() // 8 + 1), dtype=np.uint8)
    for _ in range(_SWAPS_PER_EDGE):
        _swap_ends(edge_starts, ends, rng.random(len(ends)), linked)
    edges: Ints = order[ends.T + np.repeat(starts[:-1], np.diff(edge_starts))]
    return edges


@kernel
def _havel_hakimi(
    starts: Ints, nodes: Ints, lacking: Ints, run_stops: Ints, ends: Ints, edge_starts: Ints
) -> None:
    """Join the node that lacks the most edges to those that lack the next most, until none is left.

    `lacking` falls within each community, and `nodes` is reordered to keep it so. `run_stops[d]` is
    where the run of nodes that lack d edges stops. The results are `ends`, which counts nodes from
    the start of their community, and `edge_starts`, where each community's edges start.
    """
    count = 0
    for community in range(len(starts) - 1):
        first, stop = starts[community], starts[community + 1]
        for place in range(first, stop):
            run_stops[lacking[place]] = place + 1
        for hub in range(first, stop):
            for place in range(min(hub + lacking[hub], stop - 1), hub, -1):
                need = lacking[place]
                if need:
                    ends[count, 0], ends[count, 1] = nodes[hub] - first, nodes[place] - first
                    count += 1
                    # The node moves to the end of its run, where it becomes the first of the next.
                    last = run_stops[need] - 1
                    nodes[place], nodes[last] = nodes[last], nodes[place]
                    lacking[last], run_stops[need] = need - 1, last
                    run_stops[need - 1] = max(run_stops[need - 1], last + 1)
        edge_starts[community + 1] = count


@kernel
def _swap_ends(edge_starts: Ints, ends: Ints, draws: Floats, linked: NDArray[np.uint8]) -> None:
    """Try to turn each edge a–b and a random edge c–d of its community into a–d and c–b.

    `linked` is an empty adjacency matrix with a bit for each pair, and is left empty.
    """
    for community in range(len(edge_starts) - 1):
        first, stop = edge_starts[community], edge_starts[community + 1]
        for edge in range(first, stop):
            _toggle(linked, ends[edge, 0], ends[edge, 1])
        for edge in range(first, stop):
            end = int(draws[edge] * 2 * (stop - first))
            other, side = first + (end >> 1), end & 1
            a, b, c, d = ends[edge, 0], ends[edge, 1], ends[other, 1 - side], ends[other, side]
            if a != d and c != b and not _has(linked, a, d) | _has(linked, c, b):
                _toggle(linked, a, b)
                _toggle(linked, c, d)
                _toggle(linked, a, d)
                _toggle(linked, c, b)
                ends[edge, 1], ends[other, side] = d, b
        for edge in range(first, stop):
            _toggle(linked, ends[edge, 0], ends[edge, 1])


@inlined
def _toggle(linked: NDArray[np.uint8], a: int, b: int) -> None:
    linked[a, b >> 3] ^= 1 << (b & 7)
    linked[b, a >> 3] ^= 1 << (a & 7)


@inlined
def _has(linked: NDArray[np.uint8], a: int, b: int) -> int:
    bit: int = linked[a, b >> 3] >> (b & 7) & 1
    return bit
