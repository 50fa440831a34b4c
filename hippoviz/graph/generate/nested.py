"""Graphs with groups inside groups, for testing a method that finds several levels."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.errors import InputError
from hippoviz.graph.generate.lfr import MOST_EDGES, planted
from hippoviz.graph.graph import Graph

_MOST_NODES = 1_000_000


def two_levels(
    *, groups: int, subgroups: int, size: int, inside: float, near: float, far: float, seed: int
) -> Graph:
    """Small groups, which are the ground truth, inside large ones, which are a node attribute."""
    blocks = size, size * subgroups, size * subgroups * groups
    _check(blocks, inside, near, far)
    nodes = np.arange(blocks[-1])
    edges = nested_edges(blocks, (inside, near, far), np.random.default_rng(seed))
    graph = planted("Two levels", nodes // size, *edges)
    note = f'They lie in {groups:,} large groups, which the attribute "large_group" names.'
    large = tuple(str(group + 1) for group in (nodes // blocks[1]).tolist())
    return replace(graph, attributes={"large_group": large}, notes=(*graph.notes, note))


def nested_edges(blocks: Sequence[int], degrees: Sequence[float], rng: np.random.Generator) -> Ints:
    """Random edges, of shape (2, edges), among nodes that are grouped by their numbers.

    `blocks` has the size of a group at each level, each a multiple of the one before, and lastly
    the size of the graph. On average a node has `degrees[i]` edges to the nodes that share its
    group at level i and not at the level below.
    """
    edges = []
    for inner, outer, degree in zip((1, *blocks), blocks, degrees, strict=False):
        others = outer - inner
        pairs = blocks[-1] * others
        chosen = rng.choice(pairs, rng.binomial(pairs, degree / others), replace=False)
        sources, offsets = np.divmod(chosen, others)
        # The offset counts on from the end of the source's inner group, around its outer one.
        targets = sources // outer * outer + ((sources // inner + 1) * inner + offsets) % outer
        edges.append(np.array([sources, targets])[:, sources < targets])
    return np.concatenate(edges, axis=1)


def _check(blocks: tuple[int, int, int], inside: float, near: float, far: float) -> None:
    small, large, n = blocks
    if n > _MOST_NODES or n * (inside + near + far) > 2 * MOST_EDGES:
        raise InputError(
            f"These settings would give more than {_MOST_NODES:,} nodes or {MOST_EDGES:,} edges. "
            "Lower the number of groups (groups, subgroups) or their size (size)."
        )
    for name, degree, room, where in (
        ("inside", inside, small - 1, "in its small group"),
        ("near", near, large - small, "in the rest of its large group"),
        ("far", far, n - large, "outside its large group"),
    ):
        if degree > room:
            raise InputError(
                f"A node cannot have {degree:g} edges to the {room:,} other nodes {where}. "
                f"Lower those edges ({name}) to {room}."
            )
