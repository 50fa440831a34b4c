"""How `hippoviz cluster` learns from a file of recorded paths."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from scipy import sparse

from hippoviz.arrays import Ints
from hippoviz.cli.output import progress_line
from hippoviz.graph.graph import Graph
from hippoviz.graph.recording import RecordedPaths
from hippoviz.io.read.path_file import PathStream, scaled_counts
from hippoviz.learn import fitting
from hippoviz.learn.estimator import Hippocluster
from hippoviz.learn.settings import Options, resolve
from hippoviz.learn.weights.table import ReadOut, WeightTable

# The learner remembers only so much of each node, so more repeats than this would only take time.
_MOST_PATHS_PER_NODE = 500


def learn_paths(
    graph: Graph, paths: RecordedPaths, options: Options
) -> tuple[fitting.Result, Callable[[], list[Ints]], int, list[str]]:
    """The result, a function that gives its levels, the number of paths taken, and remarks."""
    resolve(options, graph)  # refuses options that do not fit the graph, as a fit does
    counts, remarks = scaled_counts(paths, _MOST_PATHS_PER_NODE * graph.n_nodes)
    # They are shuffled, since a file is often sorted and the learner favours what came last.
    stream = PathStream(paths, range(len(graph.ids)), counts, seed=fitting.seed_of(options))
    total, report = int(counts.sum()), progress_line()

    def reporting() -> Iterator[list[int]]:
        for number, path in enumerate(stream):
            if not number % 1000:
                report(number / total)
            yield path

    given: dict[str, Any] = dict(options)
    model = Hippocluster(**given).partial_fit(reporting())
    nodes = np.array(model.nodes_)

    def of_graph(labels: Ints) -> Ints:
        placed = np.full(len(graph.ids), -1)
        placed[nodes] = labels
        return placed

    def table(by_node: "sparse.csr_array[np.float64]") -> WeightTable:
        entries, shape = by_node.tocoo(), (len(graph.ids), by_node.shape[1])
        rows = sparse.csr_array((entries.data, (nodes[entries.row], entries.col)), shape)
        return WeightTable(rows.indptr, rows.indices, rows.data, shape[1])

    confidence = np.zeros(len(graph.ids))
    confidence[nodes] = model.confidence_
    read_out = ReadOut(of_graph(model.labels_), confidence)
    result = fitting.Result(table(model.weights_.T.tocsr()), table(model.memberships_), read_out)
    report(1)
    remarks = ["It learned from the whole paths, and not only from their steps.", *remarks]
    return result, lambda: [of_graph(level) for level in model.levels_], total, remarks
