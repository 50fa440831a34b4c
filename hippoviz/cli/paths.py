"""How `hippoviz cluster` learns from a file of recorded paths."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.cli.output import progress_line
from hippoviz.graph.graph import Graph
from hippoviz.graph.recording import RecordedPaths
from hippoviz.io.read.path_file import PathStream, scaled_counts
from hippoviz.learn import fitting
from hippoviz.learn.estimator import Hippocluster
from hippoviz.learn.settings import Options, resolve

# The learner remembers only so much of each node, so more repeats than this would only take time.
_MOST_PATHS_PER_NODE = 500


def learn_paths(
    graph: Graph, paths: RecordedPaths, options: Options
) -> tuple[Ints, Callable[[], list[Ints]], list[str]]:
    """The labels of the graph's nodes, a function that gives their levels, and remarks."""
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

    labels = of_graph(model.labels_)
    report(1)
    remarks = ["It learned from the whole paths, and not only from their steps.", *remarks]
    return labels, lambda: [of_graph(level) for level in model.levels_], remarks
