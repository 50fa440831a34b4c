"""`Run`: a graph and a learner on a timeline that can be stepped, edited and rewound."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Protocol, Self

import numpy as np

from hippoviz.errors import InputError
from hippoviz.graph.convert import as_graph
from hippoviz.graph.graph import NodeId
from hippoviz.io.runs import run_file
from hippoviz.io.source.files import naming, read_bytes
from hippoviz.io.writing import write_whole
from hippoviz.learn import fitting
from hippoviz.parameters import Parameter
from hippoviz.run.commands import Command
from hippoviz.run.timeline import Timeline

_BATCHES = Parameter("batches", "The number of batches", "", int, 1)
_BATCH = Parameter("batch", "The batch", "", int, 0)


class Model(Protocol):
    def get_params(self) -> Mapping[str, object]: ...


class Run:
    """Learning on a graph, batch by batch, with edits along the way.

    The same graph, seed and commands give the same run, however the batches are grouped into
    steps. Only the parameters of `model` are used, and neither it nor `graph` is changed. A
    command that cannot work raises `InputError` and leaves the run as it was.

    >>> import networkx as nx
    >>> from hippoviz import Hippocluster
    >>> run = Run(nx.barbell_graph(8, 0), Hippocluster(n_clusters=2, random_state=0))
    >>> run.step(20)
    >>> run.add_node("new", neighbors=[0, 1, 2])
    >>> run.step(20)
    >>> run.assignments()["new"] == run.assignments()[0]
    True
    """

    def __init__(self, graph: object, model: Model) -> None:
        if isinstance(model, type) or not hasattr(model, "get_params"):
            raise InputError(f"A run needs a model such as Hippocluster(), not {model!r:.80}.")
        self._timeline = Timeline(as_graph(graph), fitting.with_seed(model.get_params()))

    @property
    def batch(self) -> int:
        """The number of batches learned from."""
        return self._timeline.moment.batch

    def step(self, batches: int = 1) -> None:
        """Learn from more batches. After a rewind, the commands on the way are given again."""
        _BATCHES.check(batches)
        self._timeline.step(int(batches))

    def seek(self, batch: int) -> None:
        """Go to the state after `batch` batches and the commands given then.

        The later timeline is kept until a new command is given. Past its end, the run learns on.
        """
        _BATCH.check(batch)
        self._timeline.seek(int(batch))

    def apply(self, action: str, /, **arguments: object) -> None:
        """Give a command, such as `apply("remove_share", share=0.1)`; see docs/python.md."""
        self._timeline.apply(Command.of(action, **arguments))

    def remove_nodes(self, nodes: Iterable[NodeId]) -> None:
        """Delete nodes and their edges. Their weights are not erased, but fade as it learns."""
        self.apply("remove_nodes", nodes=nodes)

    def add_node(self, node: NodeId, neighbors: Iterable[NodeId] = ()) -> None:
        """Add a node linked to `neighbors`. It is unassigned until walks have reached it."""
        self.apply("add_node", node=node, neighbors=neighbors)

    def assignments(self) -> dict[NodeId, int]:
        """Each present node's neuron, or -1 where it has none."""
        frame = self._timeline.frame()
        ids, labels = frame.graph.ids, frame.read_out.labels
        return {ids[node]: int(labels[node]) for node in np.flatnonzero(frame.graph.present)}

    def scores(self) -> dict[str, float | None]:
        """NMI (None with no ground truth), modularity and counts, as they stand."""
        scores = self._timeline.frame().scores
        names = "nmi", "modularity", "clusters", "unassigned", "stored_weights", "walks"
        return {name: getattr(scores, name) for name in names}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the graph, settings, timeline and weights to a `.hippo` file, atomically."""
        write_whole(Path(path), run_file.dump(self._timeline))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """A saved run, standing where it stood. It goes on exactly as the original would."""
        run = cls.__new__(cls)
        with naming(path):
            run._timeline = run_file.load(read_bytes(path, run_file.MOST_BYTES))
        return run
