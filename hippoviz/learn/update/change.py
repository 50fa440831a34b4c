"""A change to a graph, checked and given in terms of node positions."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Real
from typing import Any, cast

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.errors import InputError
from hippoviz.graph.graph import NodeId

_HEAVIEST = 1e150  # so that weights can be added up and squared


@dataclass(frozen=True, eq=False)
class Change:
    """Removals come first, so a node or an edge can be replaced in one change."""

    removed_nodes: Ints
    removed_edges: Ints  # shape (edges, 2)
    new_ids: list[NodeId]  # they take the next positions
    added_edges: Ints  # shape (edges, 2)
    added_weights: Floats

    @classmethod
    def of(
        cls, index: Mapping[NodeId, int], size: int, *, add: Any, remove: Any, remove_nodes: Any
    ) -> "Change":
        """`index` has the position of each node of the graph. `size` positions are in use."""
        gone = {_position(index, node) for node in _items(remove_nodes, "remove_nodes")}
        removed = [
            _position(index, node)
            for edge in _items(remove, "remove_edges")
            for node in _edge(edge, "remove_edges")[:2]
        ]
        new: dict[NodeId, int] = {}
        ends, weights = [], []
        for item in _items(add, "add_edges"):
            edge = _edge(item, "add_edges")
            weights.append(_weight(edge) if len(edge) == 3 else 1.0)
            for node in edge[:2]:
                try:
                    position = index.get(node)
                except TypeError:
                    raise InputError(f"{node!r:.80} cannot be the id of a node.") from None
                if position is None or position in gone:
                    position = new.setdefault(_new_id(node), size + len(new))
                ends.append(position)
        added = np.array(ends, dtype=np.int64).reshape(-1, 2)
        not_loops = added[:, 0] != added[:, 1]
        return cls(
            np.array(sorted(gone), dtype=np.int64),
            np.array(removed, dtype=np.int64).reshape(-1, 2),
            list(new),
            added[not_loops],
            np.array(weights)[not_loops],
        )


def _items(given: Any, name: str) -> Iterable[Any]:
    if given is None:
        return ()
    if isinstance(given, str | bytes) or not np.iterable(given):
        raise InputError(f"{name} must be a list, not {given!r:.80}.")
    items: Iterable[Any] = given.tolist() if isinstance(given, np.ndarray) else given
    return items


def _edge(item: Any, name: str) -> tuple[Any, ...]:
    edge: tuple[Any, ...] = item
    if type(item) is not tuple:
        edge = () if isinstance(item, str | bytes) or not np.iterable(item) else tuple(item)
    if len(edge) not in (2, 3):
        raise InputError(f"Each of {name} must be (u, v) or (u, v, weight), not {item!r:.80}.")
    return edge


def _position(index: Mapping[NodeId, int], node: Any) -> int:
    try:
        return index[node]
    except (KeyError, TypeError):
        hint = " Its ids are text." if str(node) in index else ""
        raise InputError(f"The graph has no node {node!r:.80}.{hint}") from None


def _new_id(node: Any) -> NodeId:
    if node is None or node != node:  # NaN is not equal to itself
        raise InputError(f"{node!r:.80} cannot be the id of a node.")
    plain: NodeId = node.item() if isinstance(node, np.generic) else node
    return plain


def _weight(edge: tuple[Any, ...]) -> float:
    weight = edge[2].get("weight", 1) if isinstance(edge[2], Mapping) else edge[2]  # as in networkx
    is_number = isinstance(weight, Real)
    if not is_number or not 1 / _HEAVIEST < cast(float, weight) < _HEAVIEST:
        raise InputError(
            f"The edge from {edge[0]!r} to {edge[1]!r} has weight {weight!r:.80}. A weight must be "
            "a finite number above zero."
        )
    return float(weight)
