"""The result of a fit in the form of a run, so that it can be drawn and exported as a run is."""

from dataclasses import replace

import numpy as np

from hippoviz.analysis.colours import styles_by_size
from hippoviz.arrays import Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn.fitting import Result
from hippoviz.learn.settings import Options
from hippoviz.learn.weights.table import WeightTable, strongest
from hippoviz.run.frame import Frame
from hippoviz.run.history import score
from hippoviz.run.timeline import Timeline


class FittedRun(Timeline):
    """It has one frame and no past, so it cannot be played, saved or animated."""

    def __init__(self, graph: Graph, options: Options, result: Result, walks: int = 0) -> None:
        neurons = result.weights.n_neurons
        paper = options["mode"] == "paper"
        super().__init__(graph, options, max(neurons, 1) if paper else None)
        self._memberships, read_out = result.memberships, result.read_out
        anchors = np.full(neurons, -1)
        anchors[result.weights.neurons] = result.weights.nodes
        batch = max(1, walks // self.state.learner.settings.batch_size)
        scores = score(self.state, result.weights, read_out)._replace(batch=batch, walks=walks)
        self._result = replace(
            super().frame(),
            table=result.weights,
            read_out=read_out,
            scores=scores,
            neurons=np.flatnonzero(anchors >= 0),
            wins=np.zeros(neurons, dtype=np.int64),
            anchors=anchors,
            styles=styles_by_size(read_out.labels, neurons, graph.positions),
            settled=True,
        )

    @property
    def is_settled(self) -> bool:
        return True

    def frame(self) -> Frame:
        return self._result

    def memberships(self) -> WeightTable:
        return self._memberships


def of_labels(labels: Ints) -> Result:
    """A result in which each node belongs wholly to its cluster, as at a coarser level."""
    assigned = labels >= 0
    indptr, own = np.append(0, np.cumsum(assigned)), labels[assigned].astype(np.int32)
    table = WeightTable(indptr, own, np.ones(len(own)), int(labels.max(initial=0)) + 1)
    return Result(table, table, strongest(table, np.ones(len(labels), dtype=np.bool_)))
