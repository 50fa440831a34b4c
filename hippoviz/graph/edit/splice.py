"""Changes to a graph's arrays, on which the edits are built.

An entry is a place in `Graph.indices`. Each edge has two, one in the row of each of its ends.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import count, islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hippoviz.arrays import Floats, Ints
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph, NodeId
from hippoviz.parameters import Parameter

NEW_ID_PREFIX = "new-"


def as_array(values: ArrayLike) -> NDArray[Any]:
    """Rows of different lengths give an array of objects, for the caller to refuse."""
    try:
        return np.asarray(values)
    except ValueError:
        return np.asarray(values, dtype=object)


def checked_nodes(graph: Graph, nodes: ArrayLike) -> Ints:
    """`nodes` as an array of the same shape, all of them positions of present nodes."""
    array = as_array(nodes)
    if array.size and array.dtype.kind not in "iu":
        raise InputError(f"Nodes must be given as positions, not {nodes!r}.")
    array = array.astype(np.int64)
    for node in array[(array < 0) | (array >= len(graph.ids))]:
        raise InputError(f"The graph has no node at position {node}.")
    for node in array[~graph.present[array]]:
        raise InputError(f"The node {graph.label(node)!r} has been deleted.")
    return array


def check_share(share: float, of: str) -> None:
    if not Parameter("share", f"Share of the {of}", "", float, 0.1, 0, 1).check(share):
        raise InputError(f"The share of the {of} (share) must be above 0.")


def entry_keys(tails: Ints, heads: Ints) -> Ints:
    """One number for each ordered pair of nodes; a graph's entries are sorted by it."""
    return tails.astype(np.int64) << 32 | heads


def find_entries(graph: Graph, tails: Ints, heads: Ints) -> Ints:
    """The entry of each edge from its tail, or -1 where there is no such edge."""
    keys = np.append(entry_keys(graph.tails, graph.indices), np.iinfo(np.int64).max)
    wanted = entry_keys(tails, heads)
    places = np.searchsorted(keys, wanted)
    return np.where(keys[places] == wanted, places, -1)


def opposite(graph: Graph, entries: Ints) -> Ints:
    """The entries of the same edges from their other ends."""
    return find_entries(graph, graph.indices[entries], graph.tails[entries])


def without_edges(graph: Graph, entries: Ints) -> Graph:
    """Cut the edges of which either entry is given."""
    keep = np.ones(len(graph.indices), dtype=np.bool_)
    keep[entries] = keep[opposite(graph, entries)] = False
    return replace(
        graph,
        indptr=np.append(0, np.cumsum(keep))[graph.indptr],
        indices=graph.indices[keep],
        weights=graph.weights[keep],
        forward=None if graph.forward is None else graph.forward[keep],
    )


def with_edges(
    graph: Graph,
    sources: Ints,
    targets: Ints,
    weights: Floats | None = None,
    forward: Floats | None = None,
) -> Graph:
    """Add edges that are distinct and new. By default they have the median weight, both ways."""
    if weights is None:
        known = graph.edges()[2]
        typical = np.partition(known, len(known) // 2)[len(known) // 2] if len(known) else 1.0
        forward = np.full(len(sources), typical)
        weights = forward if graph.forward is None else 2 * forward
    tails, heads = np.concatenate([sources, targets]), np.concatenate([targets, sources])
    keys = entry_keys(tails, heads)
    order = np.argsort(keys)
    places = np.searchsorted(entry_keys(graph.tails, graph.indices), keys[order])
    outward = graph.forward
    if outward is not None and forward is not None:
        outward = np.insert(outward, places, np.append(forward, weights - forward)[order])
    return replace(
        graph,
        indptr=graph.indptr + np.cumsum(np.bincount(tails + 1, minlength=len(graph.indptr))),
        indices=np.insert(graph.indices, places, heads[order]),
        weights=np.insert(graph.weights, places, np.tile(weights, 2)[order]),
        forward=outward,
    )


def with_nodes(graph: Graph, ids: Sequence[NodeId]) -> Graph:
    """Append nodes with no edges, attributes or truth, not yet present and at the origin."""
    extra, positions = len(ids), graph.positions
    return replace(
        graph,
        ids=(*graph.ids, *ids),
        indptr=np.pad(graph.indptr, (0, extra), "edge"),
        present=np.pad(graph.present, (0, extra)),
        labels=None if graph.labels is None else (*graph.labels, *map(str, ids)),
        attributes={name: values + (None,) * extra for name, values in graph.attributes.items()},
        truth=None if graph.truth is None else np.pad(graph.truth, (0, extra), constant_values=-1),
        positions=None if positions is None else np.pad(positions, ((0, extra), (0, 0))),
    )


def with_values(graph: Graph, nodes: Ints, **values: ArrayLike | None) -> Graph:
    """Set `present`, `truth` or `positions` for some nodes; a field that is None stays so."""
    changed = {}
    for name, value in values.items():
        if getattr(graph, name) is not None and value is not None:
            changed[name] = getattr(graph, name).copy()
            changed[name][nodes] = value
    return replace(graph, **changed)


def with_new_class(graph: Graph, nodes: Ints) -> Graph:
    """Put nodes into a new class of the ground truth, if the graph has one."""
    if graph.truth is None:
        return graph
    code = len(graph.truth_names)
    name = next(name for name in map(str, count(code + 1)) if name not in graph.truth_names)
    return with_values(replace(graph, truth_names=(*graph.truth_names, name)), nodes, truth=code)


def majority_class(graph: Graph, nodes: Ints) -> int | None:
    """The most common known class among the nodes."""
    if graph.truth is None or (graph.truth[nodes] < 0).all():
        return None
    classes = graph.truth[nodes]
    return int(np.bincount(classes[classes >= 0]).argmax())


def fresh_ids(graph: Graph, number: int) -> list[NodeId]:
    """Ids that no node has had: new-1, new-2 and so on."""
    names = (f"{NEW_ID_PREFIX}{serial}" for serial in count(1))
    return list(islice((name for name in names if name not in graph.index), number))
