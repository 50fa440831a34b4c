"""The graph: symmetric CSR adjacency, node ids, and what is known about each node."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from hippoviz.arrays import Bools, Floats, Ints, csr_copy
from hippoviz.errors import InputError
from hippoviz.graph.recording import Recording

NodeId = Hashable


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """An immutable weighted graph with no self-loops and no repeated edges.

    Get one from `read_graph` or `generate`. Only `adjacency()` and these attributes are public.

    Attributes
    ----------
    ids : tuple
        The node ids. Every other value that has an entry for each node is in this order.
    n_nodes, n_edges : int
        An edge that runs in both directions counts once.
    weighted : bool
        Whether the source gave weights.
    labels : tuple of str, or None
        Names to show, where they differ from the ids.
    attributes : mapping of str to tuple
        Each node attribute's values as text, with None where a node has no value.
    truth, truth_names : ndarray of shape (n_nodes,) or None, and tuple of str
        Each node's known class as an index into the names, or -1. The learner never sees it.
    positions : ndarray of shape (n_nodes, 2), or None
        The coordinates that the source gave, with y pointing up.
    notes : tuple of str
        What the reader or generator did, in sentences. Read them to check what it had to guess.

    Examples
    --------
    >>> from hippoviz import generate
    >>> club = generate("karate")
    >>> club.ids[:3], club.truth_names, club.adjacency().shape
    (('0', '1', '2'), ('Mr. Hi', 'Officer'), (34, 34))
    """

    # Inside hippoviz a node is its position in `ids`. A deleted node keeps that position, with no
    # edges and `present` false. Pickles name this module, this class and these fields.
    ids: tuple[NodeId, ...]
    indptr: Ints  # int64; the entries of node i in `indices` are `indptr[i] : indptr[i + 1]`
    indices: Ints  # int32; each node's neighbours in order, so every edge has two entries
    weights: Floats  # positive, one for each entry
    present: Bools
    forward: Floats | None = None  # if direction is kept: the part of each weight that points out
    weighted: bool = False
    labels: tuple[str, ...] | None = None
    attributes: Mapping[str, tuple[str | None, ...]] = field(default_factory=dict)
    truth: Ints | None = None
    truth_names: tuple[str, ...] = ()
    positions: Floats | None = None
    name: str = "graph"
    notes: tuple[str, ...] = ()
    recording: Recording | None = None  # the timed edges or the paths that this graph is the sum of

    def __repr__(self) -> str:
        return f"<Graph {self.name!r}: {self.n_nodes:,} nodes, {self.n_edges:,} edges>"

    @cached_property
    def n_nodes(self) -> int:
        """The number of nodes, not counting deleted ones."""
        return int(np.count_nonzero(self.present))

    @property
    def n_edges(self) -> int:
        return len(self.indices) // 2

    @cached_property
    def degrees(self) -> Ints:
        return np.diff(self.indptr)

    @cached_property
    def tails(self) -> Ints:
        """The node that each entry of `indices` is a neighbour of."""
        return np.repeat(np.arange(len(self.ids), dtype=np.int32), self.degrees)

    @cached_property
    def index(self) -> Mapping[NodeId, int]:
        return {node: position for position, node in enumerate(self.ids)}

    def adjacency(self) -> "sparse.csr_array[np.float64]":
        """A copy of the weights, symmetric and of shape (nodes, nodes), in the order of `ids`."""
        return csr_copy(self.weights, self.indices, self.indptr, len(self.ids))

    def neighbors(self, node: int) -> Ints:
        return self.indices[self.indptr[node] : self.indptr[node + 1]]

    def edges(self) -> tuple[Ints, Ints, Floats]:
        """Sources, targets and weights: each edge once, or each arc where direction is kept."""
        if self.forward is None:
            keep, weights = self.tails < self.indices, self.weights
        else:
            keep, weights = self.forward > 0, self.forward
        return self.tails[keep], self.indices[keep], weights[keep]

    def label(self, node: int) -> str:
        return str(self.ids[node]) if self.labels is None else self.labels[node]

    def locate(self, ids: Iterable[NodeId]) -> Ints:
        """The positions of these ids. An unknown or deleted node is an error."""
        found = []
        for node in ids:
            position = self.index.get(node) if isinstance(node, Hashable) else None
            if position is None or not self.present[position]:
                hint = " Its ids are text." if position is None and str(node) in self.index else ""
                raise InputError(f"The graph has no node {node!r}.{hint}")
            found.append(position)
        return np.array(found, dtype=np.int64)

    def with_truth(self, classes: Sequence[str | None]) -> "Graph":
        """The same graph with a ground truth: a class for each node, or None if it is unknown."""
        names = tuple(dict.fromkeys(name for name in classes if name is not None))
        codes: dict[str | None, int] = {name: code for code, name in enumerate(names)}
        truth = np.array([codes.get(name, -1) for name in classes], dtype=np.int32)
        return replace(self, truth=truth, truth_names=names)


def build_graph(
    ids: Sequence[NodeId],
    sources: ArrayLike,
    targets: ArrayLike,
    weights: ArrayLike | None = None,
    *,
    directed: bool = False,
    **details: Any,
) -> Graph:
    """Make a graph from edges given as positions in `ids`; `details` are other `Graph` fields.

    Repeated edges are summed. Self-loops and edges of weight zero are dropped.
    """
    size = len(ids)
    tails, heads = np.asarray(sources, dtype=np.int32), np.asarray(targets, dtype=np.int32)
    values = np.ones(len(tails)) if weights is None else np.asarray(weights, dtype=np.float64)
    bad = np.flatnonzero(~(np.isfinite(values) & (values >= 0)))
    if len(bad):
        raise InputError(
            f"The edge from {ids[tails[bad[0]]]!r} to {ids[heads[bad[0]]]!r} has weight "
            f"{values[bad[0]]:g}. Weights must be finite and not negative."
        )
    keep = (tails != heads) & (values > 0)
    arcs = sparse.csr_array((values[keep], (tails[keep], heads[keep])), shape=(size, size))
    # Adding the transpose as the imaginary part keeps both directions on one sparsity pattern.
    both: Any = (arcs + arcs.T * 1j if directed else arcs + arcs.T).tocsr()
    both.sort_indices()
    with np.errstate(over="ignore"):
        summed = both.data.real + both.data.imag if directed else both.data
        if not np.isfinite(summed.sum()):
            raise InputError("The edge weights are too large to add up. Scale them down.")
    details.setdefault("present", np.ones(size, dtype=np.bool_))
    details.setdefault("weighted", weights is not None)
    return Graph(
        ids=tuple(ids),
        indptr=both.indptr.astype(np.int64),
        indices=both.indices.astype(np.int32, copy=False),
        weights=summed,
        forward=np.ascontiguousarray(both.data.real) if directed else None,
        **details,
    )
