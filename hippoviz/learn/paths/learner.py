"""Extended mode on a graph that carries recorded paths, which are then its walks."""

from weakref import WeakKeyDictionary

import numpy as np

from hippoviz.graph.graph import Graph, build_graph
from hippoviz.graph.recording import RecordedPaths
from hippoviz.learn.extended.learner import ExtendedLearner
from hippoviz.learn.observed_graph import ObservedGraph
from hippoviz.learn.paths.observed_paths import ObservedPaths
from hippoviz.learn.paths.segments import Segments

_MOST_VISITS = 300_000  # that are counted; more paths than that are sampled
_PAIRS: "WeakKeyDictionary[RecordedPaths, Graph | None]" = WeakKeyDictionary()


class PathLearner(ExtendedLearner):
    """Its reviews go by which nodes share a path, where that says more than the steps do."""

    def reviewed_graph(self) -> Graph:
        graph, paths = self.graph, self.graph.recording
        assert isinstance(paths, RecordedPaths)
        if paths not in _PAIRS:
            _PAIRS[paths] = _pairs_of(paths)
        if (pairs := _PAIRS[paths]) is None:
            return graph
        sources, targets, weights = pairs.edges()
        weights = weights / weights.mean() * (graph.present[sources] & graph.present[targets])
        # A node that no counted path has visited, such as one added by an edit, has its own edges.
        unseen = ~np.isin(np.arange(len(graph.ids)), pairs.indices)
        own = (unseen[graph.tails] | unseen[graph.indices]) & (graph.tails < graph.indices)
        ends = np.append(sources, graph.tails[own]), np.append(targets, graph.indices[own])
        return build_graph(graph.ids, *ends, np.append(weights, np.ones(own.sum())))


def _pairs_of(paths: RecordedPaths) -> Graph | None:
    """The graph that `partial_fit` would review, or None if that is the graph of the steps."""
    rng, visits = np.random.default_rng(0), float(np.diff(paths.indptr) @ paths.counts)
    expected = paths.counts * min(_MOST_VISITS / visits, 1)
    copies = np.floor(expected + rng.random(len(expected))).astype(np.int64)
    if not copies.any():
        return None
    chosen = rng.permutation(np.repeat(np.arange(len(copies)), copies))
    lists = [paths.nodes[paths.indptr[i] : paths.indptr[i + 1]].tolist() for i in chosen]
    observed = ObservedPaths(ObservedGraph(build_graph(range(paths.nodes.max() + 1), [], [])), 0)
    observed.add(Segments.of(lists))
    graph = observed.consolidate()
    return graph if observed.paths_say_more else None
