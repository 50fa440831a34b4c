"""Other libraries' graphs, matrices and lists of edges as a `Graph`."""

import os
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from scipy import sparse

from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph, NodeId, build_graph

# The attribute or column that holds the weights. None or False leaves every edge at 1.
Weight = Hashable
USUAL_WEIGHT = "weight"  # the one name that need not be there


class _NotNumbersError(InputError, TypeError):
    """scikit-learn expects a `TypeError` for a matrix that holds other objects."""


def as_graph(graph: object, weight: Weight = USUAL_WEIGHT) -> Graph:
    """Take a `Graph`, a networkx or igraph graph, a square matrix, or an iterable of edges.

    Node order and ids are kept; a matrix's ids are its row numbers. The direction of a directed
    graph or an asymmetric matrix is kept too, though only directed walks follow it.
    """
    if isinstance(graph, Graph):
        check_unnamed(weight, "A Graph", " Give weight= to read_graph instead.")
        return _without_weights(graph) if is_off(weight) else graph
    if is_instance(graph, "networkx", "Graph"):
        return _from_networkx(graph, weight)
    if is_instance(graph, "igraph", "Graph"):
        return _from_igraph(graph, weight)
    if isinstance(graph, np.ndarray) and graph.dtype.kind == "U":
        graph = graph.tolist()
    if sparse.issparse(graph) or hasattr(graph, "__array__"):
        return from_matrix(graph, weight)
    if isinstance(graph, Iterable) and not isinstance(graph, str | bytes | dict):
        rows = list(graph)
        return from_matrix(rows, weight) if _is_matrix(rows) else _from_edges(rows, weight)
    hint = " To open a file, use hippoviz.read_graph." * isinstance(graph, str | os.PathLike)
    hint += " networkx.Graph can read a dict of neighbours." * isinstance(graph, dict)
    raise InputError(
        "Expected a hippoviz, networkx or igraph graph, a DataFrame, a square matrix or a list of "
        f"pairs, not {type_name(graph)}.{hint}"
    )


def is_instance(value: object, library: str, name: str) -> bool:
    """`isinstance`, without importing a library that cannot have made the value."""
    return isinstance(value, getattr(sys.modules.get(library), name, ()))


def type_name(value: object) -> str:
    """In full, since many libraries have a class called Graph or DataFrame."""
    kind = type(value)
    return f"{kind.__module__}.{kind.__qualname__}".removeprefix("builtins.")


def is_off(weight: Weight) -> bool:
    return weight is None or weight is False


def check_unnamed(weight: Weight, what: str, hint: str = "") -> None:
    if not is_off(weight) and weight != USUAL_WEIGHT:
        raise InputError(f"{what} has no attributes to take the weight {weight!r} from.{hint}")


def from_matrix(
    matrix: Any, weight: Weight = USUAL_WEIGHT, ids: Sequence[NodeId] | None = None
) -> Graph:
    """Its errors use the words that scikit-learn's tools look for, such as "samples"."""
    check_unnamed(weight, "A matrix")
    arcs = matrix_entries(matrix)
    ids = range(max(arcs.shape)) if ids is None else ids
    _check_entries(arcs, ids, ~np.isfinite(arcs.data), "The matrix holds NaN or infinity")
    if min(arcs.shape) == 0 or arcs.shape == (1, 1):
        raise InputError(
            f"The matrix has {arcs.shape[0]} sample(s) and {arcs.shape[1]} feature(s) "
            f"(shape={arcs.shape}) while a minimum of 2 is required. It has no edges."
        )
    if arcs.shape[0] != arcs.shape[1]:
        hint = " If its rows are edges, pass its tolist()." * (arcs.shape[1] in (2, 3))
        raise InputError(
            f"An adjacency matrix must be square; this {type_name(matrix)} has shape "
            f"{arcs.shape}.{hint} For points, sklearn.neighbors.kneighbors_graph makes a graph."
        )
    _check_entries(arcs, ids, arcs.data < 0, "Negative values in data")
    if is_off(weight):
        arcs = (arcs != 0).astype(np.float64).tocoo()
    directed = bool((arcs != arcs.T).nnz)
    if not directed:
        arcs = sparse.triu(arcs, format="coo")
    weighted = bool((arcs.data != 1).any())
    return build_graph(ids, arcs.row, arcs.col, arcs.data, directed=directed, weighted=weighted)


def matrix_entries(matrix: Any) -> Any:
    """A matrix of any shape as a COO array of floats."""
    kind, matrix = type_name(matrix), matrix if sparse.issparse(matrix) else np.asarray(matrix)
    if matrix.ndim != 2:
        raise InputError(
            f"An adjacency matrix must be square; this {kind} has shape {matrix.shape}."
        )
    if np.iscomplexobj(matrix):
        raise InputError("Complex data not supported: a matrix of weights cannot be complex.")
    try:
        return sparse.coo_array(matrix.astype(np.float64, copy=False))
    except (TypeError, ValueError) as error:
        raise _NotNumbersError(f"An adjacency matrix must hold numbers: {error}.") from error


def _check_entries(arcs: Any, ids: Sequence[NodeId], bad: Any, opening: str) -> None:
    for at in np.flatnonzero(bad)[:1]:
        raise InputError(
            f"{opening}: the edge from {ids[arcs.row[at]]!r} to {ids[arcs.col[at]]!r} has weight "
            f"{arcs.data[at]:g}. Weights must be finite and not negative."
        )


def _is_matrix(rows: list[Any]) -> bool:
    """Three lists of three numbers could be weighted edges, and are unless they are symmetric."""
    if not all(isinstance(row, list | tuple | np.ndarray) for row in rows) or len(rows) < 2:
        return False
    if any(len(row) != len(rows) or not all(isinstance(x, Real) for x in row) for row in rows):
        return False
    return len(rows) > 3 or (isinstance(rows[0], list) and np.array_equal(rows, np.transpose(rows)))


def _from_edges(rows: list[Any], weight: Weight) -> Graph:
    index: dict[NodeId, int] = {}
    ends, values = [], []
    for number, row in enumerate(rows):
        is_row = isinstance(row, Iterable) and not isinstance(row, str | bytes | Mapping)
        edge = tuple(row) if is_row else ()
        if len(edge) not in (2, 3) or not all(map(_is_id, edge[:2])):
            hint = " Walks go to partial_fit." * (len(edge) > 3)
            raise InputError(
                f"Edge {number} is {row!r:.80}, a {type_name(row)}. An edge is (u, v) or "
                f"(u, v, weight), where u and v are node ids.{hint}"
            )
        ends.append([index.setdefault(node, len(index)) for node in edge[:2]])
        value = edge[2] if len(edge) == 3 and not is_off(weight) else None
        if isinstance(value, Mapping):  # as from networkx's `edges(data=True)`
            value = value.get(weight)
        elif value is not None:
            check_unnamed(weight, "An edge that is (u, v, weight)")
        values.append(value)
    return _built(list(index), ends, values, weight, ())


def _is_id(node: object) -> bool:
    """A number with a fraction is more likely a coordinate or a missing value than an id."""
    if isinstance(node, float | np.floating):
        return float(node).is_integer()
    try:
        hash(node)
    except TypeError:
        return False
    return node is not None


def _from_networkx(graph: Any, weight: Weight) -> Graph:
    index = {node: position for position, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    return _built(
        list(index),
        [(index[source], index[target]) for source, target, _ in edges],
        [None if is_off(weight) else data.get(weight) for _, _, data in edges],
        weight,
        (name for _, _, data in edges for name in data),
        directed=graph.is_directed(),
        name=str(graph.name or "graph"),
    )


def _from_igraph(graph: Any, weight: Weight) -> Graph:
    """The ids are the vertices' names if each has its own, and otherwise their numbers."""
    size, known = graph.vcount(), graph.es.attributes()
    names = graph.vs["name"] if "name" in graph.vs.attributes() else []
    named = all(map(_is_id, names)) and len(set(names)) == size
    return _built(
        names if named else range(size),
        graph.get_edgelist(),
        graph.es[weight] if weight in known else [None] * graph.ecount(),
        weight,
        known,
        directed=graph.is_directed(),
        labels=tuple(map(str, names)) if names and not named else None,
    )


def _built(
    ids: Sequence[NodeId],
    ends: Sequence[Sequence[int]],
    values: Sequence[Any],
    weight: Weight,
    attributes: Iterable[object],
    **details: Any,
) -> Graph:
    """`values` are the edges' weights as they were given, with None where an edge has none."""
    weighted = any(value is not None for value in values)
    if values and not weighted and not is_off(weight) and weight != USUAL_WEIGHT:
        known = ", ".join(map(repr, list(dict.fromkeys(attributes))[:20]))
        hint = f" The edges have {known}." if known else ""
        raise InputError(f"No edge has the attribute {weight!r} to take a weight from.{hint}")
    weights = []
    for (source, target), value in zip(ends, values, strict=True):
        try:
            weights.append(1.0 if value is None else float(value))
        except (TypeError, ValueError, OverflowError) as error:
            raise InputError(
                f"The edge from {ids[source]!r} to {ids[target]!r} has weight {value!r:.80}, "
                "not a number."
            ) from error
    sources, targets = np.array(ends, dtype=np.int32).reshape(-1, 2).T
    return build_graph(ids, sources, targets, weights, weighted=weighted, **details)


def _without_weights(graph: Graph) -> Graph:
    sources, targets, _ = graph.edges()
    plain = build_graph(graph.ids, sources, targets, directed=graph.forward is not None)
    return replace(graph, weights=plain.weights, forward=plain.forward, weighted=False)
