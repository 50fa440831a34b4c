"""`Run`: a graph and a learner on a timeline that can be stepped, edited and rewound."""

import os
from collections.abc import Iterable
from datetime import timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Self

import numpy as np

from hippoviz.errors import InputError
from hippoviz.graph.convert import as_graph
from hippoviz.graph.graph import Graph, NodeId
from hippoviz.io.runs import run_file
from hippoviz.io.source.files import naming_errors, read_bytes
from hippoviz.io.writing import write_atomically
from hippoviz.learn import fitting
from hippoviz.learn.follow.pace import paced
from hippoviz.parameters import Parameter
from hippoviz.run.commands import Command
from hippoviz.run.timeline import Timeline

if TYPE_CHECKING:
    from hippoviz.learn.estimator import Hippocluster

_BATCHES = Parameter("batches", "The number of batches", "", int, 1)
_BATCH = Parameter("batch", "The batch", "", int, 0)


class Run:
    """Learning on a graph, batch by batch, with edits along the way. The explorer plays one.

    Parameters
    ----------
    graph : Graph, networkx graph, or square matrix
        The graph at batch 0. Edits in the run do not change this object.
    model : Hippocluster
        Only its parameters are used. It is not fitted or changed.

    Attributes
    ----------
    batch : int
        The number of batches learned from.

    Notes
    -----
    The same graph, seed and commands give the same run, however the batches are grouped into steps.
    A command that cannot work raises `InputError` and leaves the run as it was. Unlike a fit, a run
    never stops by itself, and its clusters may still change with the next batch.

    Examples
    --------
    >>> import networkx as nx
    >>> from hippoviz import Hippocluster
    >>> run = Run(nx.barbell_graph(8, 0), Hippocluster(n_clusters=2, random_state=0))
    >>> run.step(20)
    >>> run.add_node("new", neighbors=[0, 1, 2])
    >>> run.step(20)
    >>> run.assignments()["new"] == run.assignments()[0]
    True
    >>> run.seek(10)
    >>> "new" in run.assignments()
    False
    """

    def __init__(self, graph: object, model: "Hippocluster") -> None:
        if isinstance(model, type) or not hasattr(model, "get_params"):
            raise InputError(f"A run needs a model such as Hippocluster(), not {model!r:.80}.")
        self._timeline = Timeline(as_graph(graph), fitting.with_seed(model.get_params()))

    @classmethod
    def following(
        cls,
        graph: Graph,
        model: "Hippocluster",
        *,
        every: float | str | timedelta | None = None,
        memory: float | None = None,
    ) -> Self:
        """A run whose graph follows its timed edges. Each batch is one step of time.

        It has the clusters that `follow` gives. It cannot be edited, and stops at its last step.

        Parameters
        ----------
        graph : Graph
            One with timed edges, from `read_graph` or `generate("school-day")`.
        model : Hippocluster
            Only its parameters are used. It must be in extended mode, with no `n_clusters`.
        every, memory : optional
            The length of a step, and the half-life of an edge in steps, as in `follow`.
        """
        return cls(paced(as_graph(graph), every, memory), model)

    @property
    def batch(self) -> int:
        """The number of batches learned from."""
        return self._timeline.moment.batch

    def step(self, batches: int = 1) -> None:
        """Learn from more batches. After a rewind, the commands on the way are given again.

        Parameters
        ----------
        batches : int, default=1
            How many. Each has the model's `batch_size` walks.
        """
        _BATCHES.check(batches)
        self._timeline.step(int(batches))

    def seek(self, batch: int) -> None:
        """Go back or forward in time. The later timeline is kept until a new command is given.

        Parameters
        ----------
        batch : int
            The run will have learned from this many batches, and carried out the commands that
            were given at that point. Past the end of the timeline, it learns on.
        """
        _BATCH.check(batch)
        self._timeline.seek(int(batch))

    def apply(self, action: str, /, **arguments: object) -> None:
        """Edit the graph or change the settings, as in `apply("remove_share", share=0.1)`.

        Parameters
        ----------
        action : str
            "set" changes parameters of the running learner, and "restart" starts a fresh one. The
            others are edits, such as "add_edges" or "add_community"; docs/python.md lists them.
        **arguments
            The parameters to change, or the edit's arguments, with nodes given by id. A random
            edit takes a `seed`, which otherwise follows from the seed of the run.
        """
        self._timeline.apply(Command.of(action, **arguments))

    def remove_nodes(self, nodes: Iterable[NodeId]) -> None:
        """Delete nodes and their edges. The weights to them fade as learning goes on.

        Parameters
        ----------
        nodes : iterable of node ids
            At least one edge must be left in the graph.
        """
        self.apply("remove_nodes", nodes=nodes)

    def add_node(self, node: NodeId, neighbors: Iterable[NodeId] = ()) -> None:
        """Add a node. It may have no cluster until walks have reached it.

        Parameters
        ----------
        node : hashable
            An id that is not in use. The id of a deleted node brings that node back.
        neighbors : iterable of node ids, default=()
            It gets an edge of the graph's median weight to each of them.
        """
        self.apply("add_node", node=node, neighbors=neighbors)

    def assignments(self) -> dict[NodeId, int]:
        """Read out the clusters as they are now.

        Returns
        -------
        dict
            The number of each node's neuron, or -1 if it has none. Deleted nodes are left out.
            In extended mode the numbers may have gaps.
        """
        frame = self._timeline.frame()
        ids, labels = frame.graph.ids, frame.read_out.labels
        return {ids[node]: int(labels[node]) for node in np.flatnonzero(frame.graph.present)}

    def scores(self) -> dict[str, float | None]:
        """Measure the run as it is now.

        Returns
        -------
        dict
            "nmi" (None without a ground truth) and "modularity", and the counts "clusters",
            "unassigned" (nodes), "stored_weights" and "walks" (taken so far).
        """
        scores = self._timeline.frame().scores
        names = "nmi", "modularity", "clusters", "unassigned", "stored_weights", "walks"
        return {name: getattr(scores, name) for name in names}

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the graph, settings, timeline and weights to a file, which the explorer opens too.

        Parameters
        ----------
        path : str or path
            By convention it ends in ".hippo". A failed save leaves an existing file as it was.
            The node ids must be text, numbers, or tuples of those.
        """
        write_atomically(Path(path), run_file.dump(self._timeline))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """Open a saved run at the batch where it was saved. It goes on as the original would.

        Parameters
        ----------
        path : str or path
            A file written by `save`, or by the explorer.
        """
        run = cls.__new__(cls)
        with naming_errors(path):
            run._timeline = run_file.load(read_bytes(path, run_file.MOST_BYTES))
        return run
