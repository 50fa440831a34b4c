"""What an edit did to a graph, so that it can be done again with no random draws."""

from dataclasses import dataclass, replace

import numpy as np

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.graph.edit import splice
from hippoviz.graph.graph import Graph, NodeId

_NODE_VALUES = "present", "truth", "positions"


@dataclass(frozen=True, eq=False)
class Difference:
    """Nodes are positions. An edge whose weight changed is both cut and added."""

    new_ids: tuple[NodeId, ...]
    new_classes: tuple[str, ...]
    nodes: Ints  # those whose values changed; the next three are their new values
    present: Bools
    truth: Ints | None
    positions: Floats | None
    cut: Ints  # shape (edges, 2), the lower end first
    added: Ints  # likewise; the next two have a value for each of these edges
    weights: Floats
    forward: Floats | None


def difference(before: Graph, after: Graph) -> Difference:
    new_ids = after.ids[len(before.ids) :]
    before = splice.with_nodes(before, new_ids)
    changed = np.zeros(len(after.ids), dtype=np.bool_)
    for name in _NODE_VALUES:
        if (values := getattr(after, name)) is not None:
            changed |= (values != getattr(before, name)).reshape(len(changed), -1).any(axis=1)
    nodes = np.flatnonzero(changed)
    cut, added = _only_in(before, after), _only_in(after, before)
    return Difference(
        new_ids=new_ids,
        new_classes=after.truth_names[len(before.truth_names) :],
        nodes=nodes,
        present=after.present[nodes],
        truth=None if after.truth is None else after.truth[nodes],
        positions=None if after.positions is None else after.positions[nodes],
        cut=np.column_stack([before.tails[cut], before.indices[cut]]),
        added=np.column_stack([after.tails[added], after.indices[added]]),
        weights=after.weights[added],
        forward=None if after.forward is None else after.forward[added],
    )


def patched(graph: Graph, change: Difference) -> Graph:
    """`patched(before, difference(before, after))` equals `after`."""
    graph = splice.with_nodes(graph, change.new_ids)
    graph = replace(graph, truth_names=graph.truth_names + change.new_classes)
    values = {name: getattr(change, name) for name in _NODE_VALUES}
    graph = splice.with_values(graph, change.nodes, **values)
    graph = splice.without_edges(graph, splice.find_entries(graph, *change.cut.T))
    sources, targets = change.added.T
    return splice.with_edges(graph, sources, targets, change.weights, change.forward)


def _only_in(graph: Graph, other: Graph) -> Ints:
    """One entry for each edge that `other` lacks, or has with other weights."""
    entries = np.flatnonzero(graph.tails < graph.indices)
    twins = splice.find_entries(other, graph.tails[entries], graph.indices[entries])
    same = (twins >= 0) & (graph.weights[entries] == other.weights[twins])
    if graph.forward is not None and other.forward is not None:
        same &= graph.forward[entries] == other.forward[twins]
    only: Ints = entries[~same]
    return only
