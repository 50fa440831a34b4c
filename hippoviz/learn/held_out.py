"""Scoring a fit on the nodes that cross-validation held out of it."""

from typing import Any

import numpy as np
from scipy import sparse

from hippoviz.arrays import Ints
from hippoviz.errors import InputError
from hippoviz.graph.convert import matrix_entries
from hippoviz.graph.graph import Graph


def is_matrix(given: object) -> bool:
    """Whether its nodes are known by their places, and not by id."""
    return sparse.issparse(given) or (isinstance(given, np.ndarray) and given.dtype.kind != "U")


def rows_of(given: Any, fitted: Graph) -> Any:
    """`given` as a sparse array, if it is a matrix from other nodes to the fitted ones."""
    if not is_matrix(given):
        return None
    rows, size = matrix_entries(given).tocsr(), len(fitted.ids)
    if rows.shape[1] != size:
        raise InputError(
            f"X has {rows.shape[1]} features, but Hippocluster is expecting {size} features as "
            "input: a column for each node that it was fitted to."
        )
    if rows.shape[0] != size:
        return rows
    if not (rows != rows.T).nnz:
        return None
    # Two folds of one size give a square matrix too. A directed graph's own has the fitted edges.
    own, known = (sparse.triu(both, 1).sign() for both in (rows + rows.T, fitted.adjacency()))
    return rows if (own - known).count_nonzero() else None


def modularity_of(rows: Any, fitted: Graph, labels: Ints) -> float:
    """The modularity of the edges in `rows`, when each row joins the cluster that suits it best."""
    assigned = np.flatnonzero(labels >= 0)
    if not len(assigned) or not rows.sum():
        return 0.0
    members = sparse.csr_array(
        (np.ones(len(assigned)), (assigned, labels[assigned])), (len(labels), labels.max() + 1)
    )
    strengths: Any = fitted.adjacency().sum(axis=1)
    shares, links = (strengths @ members) / strengths.sum(), (rows @ members).tocoo()
    best = np.zeros(rows.shape[0])  # a row that no cluster suits stays alone
    np.maximum.at(best, links.row, links.data - rows.sum(axis=1)[links.row] * shares[links.col])
    return float(best.sum() / rows.sum())
