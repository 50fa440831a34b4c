"""The graph as far as it can be seen from walks alone, for `partial_fit`."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sized
from typing import Any, Self

import numpy as np
from scipy import sparse

from hippoviz.arrays import Floats, Ints
from hippoviz.errors import InputError
from hippoviz.graph.convert import type_name
from hippoviz.graph.graph import Graph, NodeId, build_graph
from hippoviz.learn.extended.evidence import edges_of
from hippoviz.learn.walks.sampling import Walks

# A node's edges are remembered for about this many crossings each, so that changes get through.
_MEMORY, _FORGOTTEN = 20.0, 0.1
_CHUNK = 65_536  # a stream is read about this many visits at a time


class ObservedGraph:
    """The node map, in the order nodes are first met, and a count of the steps between nodes."""

    def __init__(self, graph: Graph) -> None:
        self.index = dict(graph.index)
        once = graph.tails < graph.indices
        counts = edges_of(graph).weights[once] * _MEMORY / 2
        self._graph = build_graph(graph.ids, graph.tails[once], graph.indices[once], counts)
        self._steps: list[tuple[Ints, Ints]] = []

    def state(self) -> tuple[Any, ...]:
        return list(self.index), self._graph, list(self._steps)

    @classmethod
    def restored(cls, ids: list[NodeId], graph: Graph, steps: list[tuple[Ints, Ints]]) -> Self:
        observed = cls.__new__(cls)
        observed.index = {node: position for position, node in enumerate(ids)}
        observed._graph, observed._steps = graph, list(steps)
        return observed

    def number(self, walks: list[list[NodeId]]) -> list[list[int]]:
        """The walks as node numbers. A new id is added to the map."""
        index = self.index
        return [[index.setdefault(node, len(index)) for node in walk] for walk in walks]

    def count_steps(self, walks: Walks) -> None:
        taken = np.arange(1, walks.nodes.shape[1]) < walks.lengths[:, None]
        self._steps.append((walks.nodes[:, :-1][taken], walks.nodes[:, 1:][taken]))

    def graph(self) -> Graph:
        """The steps so far, as weighted edges. Asking changes nothing."""
        sources, targets, counts = self._graph.edges()
        new_sources, new_targets = zip((sources[:0], targets[:0]), *self._steps, strict=True)
        counts = np.concatenate([counts, np.ones(sum(map(len, new_sources)))])
        ends = np.concatenate([sources, *new_sources]), np.concatenate([targets, *new_targets])
        return build_graph(list(self.index), *ends, counts)

    def consolidate(self) -> Graph:
        """Return `graph()`, and keep that in place of the steps, with its largest counts fading."""
        graph = self.graph()
        self._graph, self._steps = faded(graph), []
        return graph


def faded(graph: Graph, means: Floats | None = None) -> Graph:
    """The counts, scaled down at each node whose mean count, or entry in `means`, is too large."""
    means = node_means(graph, graph.weights) if means is None else means
    sources, targets, counts = graph.edges()
    counts = counts * _MEMORY / np.maximum(np.maximum(means[sources], means[targets]), _MEMORY)
    return build_graph(graph.ids, sources, targets, counts * (counts > _FORGOTTEN))


def node_means(graph: Graph, values: Floats) -> Floats:
    """For each node, the mean of a value that is given for each of its edges."""
    means: Floats = np.bincount(graph.tails, values, len(graph.ids)) / graph.degrees.clip(1)
    return means


def checked_chunks(
    walks: Iterable[Iterable[NodeId]], *, streaming: bool
) -> Iterator[list[list[NodeId]]]:
    """The walks that are not empty, in one chunk or more.

    All are checked before any is given, unless `streaming` is on and they have no length. Those
    cannot be read again, so the walks before an error are given before it is raised.
    """
    # A graph or a matrix can be iterated over too, and might pass for walks.
    if not _is_list(walks) or hasattr(walks, "edges") or sparse.issparse(walks):
        raise InputError(
            "partial_fit takes a list of walks, each a list of node ids, not "
            f"{type_name(walks)}. For a graph, use fit."
        )
    checked: Iterable[list[NodeId]] = (_ids_of(walk, place) for place, walk in enumerate(walks))
    if isinstance(walks, Sized) or not streaming:
        checked = list(checked)
    chunk: list[list[NodeId]] = []
    visits = 0
    try:
        for walk in filter(None, checked):
            chunk.append(walk)
            visits += len(walk)
            if streaming and visits >= _CHUNK:
                yield chunk
                chunk, visits = [], 0
    except Exception:
        if chunk:
            yield chunk
        raise
    yield chunk


def _is_list(value: object) -> bool:
    return np.iterable(value) and not isinstance(value, str | bytes | Mapping)


def _ids_of(walk: Iterable[NodeId], place: int) -> list[NodeId]:
    if not _is_list(walk):
        raise InputError(f"Walk {place} is {walk!r}, not a list of node ids.")
    ids: list[NodeId] = walk.tolist() if hasattr(walk, "tolist") else list(walk)
    try:
        distinct = set(ids)
    except TypeError as error:
        raise InputError(f"Walk {place} holds something that cannot be a node id.") from error
    # NaN equals nothing, so each one would be a new node; None would be a hub of all short walks.
    for node in distinct:
        if node is None or (isinstance(node, float) and math.isnan(node)):
            raise InputError(f"Walk {place} holds {node}, which is no node id. Leave padding out.")
    return ids
