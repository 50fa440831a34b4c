"""Other libraries' graphs as a `Graph`."""

from typing import Any

import numpy as np
from scipy import sparse

from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph, build_graph


def as_graph(graph: object) -> Graph:
    """Take a `Graph`, a networkx graph, or a square matrix (scipy sparse, or dense) of weights.

    Node order and ids are kept; a matrix's ids are its row numbers. The direction of a directed
    graph or an asymmetric matrix is kept too, though only directed walks follow it.
    """
    if isinstance(graph, Graph):
        return graph
    if sparse.issparse(graph) or isinstance(graph, np.ndarray):
        return _from_matrix(graph)
    return _from_networkx(graph)


def _from_matrix(matrix: Any) -> Graph:
    shape = np.shape(matrix)
    if len(shape) != 2 or shape[0] != shape[1]:
        raise InputError(f"An adjacency matrix must be square; this one has shape {shape}.")
    if np.iscomplexobj(matrix):
        raise InputError("An adjacency matrix must hold real numbers; this one is complex.")
    try:
        arcs: Any = sparse.coo_array(matrix, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError("An adjacency matrix must hold numbers.") from error
    directed = bool((arcs != arcs.T).nnz)
    if not directed:
        arcs = sparse.triu(arcs, format="coo")
    weighted = bool((arcs.data != 1).any())
    ids = range(shape[0])
    return build_graph(ids, arcs.row, arcs.col, arcs.data, directed=directed, weighted=weighted)


def _from_networkx(graph: object) -> Graph:
    import networkx as nx

    if not isinstance(graph, nx.Graph):
        raise InputError(
            "Expected a hippoviz graph, a networkx graph or an adjacency matrix, not "
            f"{type(graph).__name__}. To open a file, use hippoviz.read_graph."
        )
    index = {node: position for position, node in enumerate(graph)}
    edges: list[tuple[Any, Any, Any]] = list(graph.edges(data="weight"))
    weights = []
    for source, target, weight in edges:
        try:
            weights.append(1.0 if weight is None else float(weight))
        except (TypeError, ValueError) as error:
            raise InputError(
                f"The edge from {source!r} to {target!r} has weight {weight!r}, not a number."
            ) from error
    return build_graph(
        list(index),
        [index[edge[0]] for edge in edges],
        [index[edge[1]] for edge in edges],
        weights,
        directed=graph.is_directed(),
        weighted=any(edge[2] is not None for edge in edges),
        name=str(graph.name or "graph"),
    )
