"""The edits that a person can make to the selected nodes, as commands."""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.errors import InputError
from hippoviz.graph.graph import NodeId
from hippoviz.run.commands import Command
from hippoviz.run.frame import Frame
from hippoviz.run.what_if import changes

_MOST_TO_LINK = 60


def _ids(frame: Frame, nodes: Ints) -> list[NodeId]:
    return [frame.graph.ids[node] for node in nodes]


def _groups(frame: Frame, nodes: Ints, *, known: bool) -> list[Ints]:
    """The clusters that hold the nodes; with `known`, their true classes if all have one."""
    graph, groups = frame.graph, frame.read_out.labels
    if known and graph.truth is not None and (graph.truth[nodes] >= 0).all():
        groups = graph.truth
    if (groups[nodes] < 0).any():
        raise InputError("A selected node is in no cluster yet. Let it learn for a while first.")
    return [np.flatnonzero((groups == g) & graph.present) for g in dict.fromkeys(groups[nodes])]


def _link(frame: Frame, nodes: Ints) -> Command:
    if not 2 <= len(nodes) <= _MOST_TO_LINK:
        raise InputError(f"Select from 2 to {_MOST_TO_LINK} nodes to link; Shift-click adds one.")
    return Command.of("add_edges", pairs=combinations(_ids(frame, nodes), 2))


def _cut(frame: Frame, nodes: Ints) -> Command:
    graph = frame.graph
    among = (
        np.isin(graph.tails, nodes) & np.isin(graph.indices, nodes) & (graph.tails < graph.indices)
    )
    if not among.any():
        raise InputError("Select nodes with an edge between them; Shift-click adds one.")
    ends = _ids(frame, graph.tails[among]), _ids(frame, graph.indices[among])
    return Command.of("remove_edges", pairs=zip(*ends, strict=True))


def _remove_clusters(frame: Frame, nodes: Ints) -> Command:
    members = np.concatenate(_groups(frame, nodes, known=False))
    return Command.of("remove_nodes", nodes=_ids(frame, members))


def _merge(frame: Frame, nodes: Ints) -> Command:
    groups = _groups(frame, nodes, known=True)
    if len(groups) != 2:
        raise InputError("Select a node in each of two communities; Shift-click adds the second.")
    return changes.merge(frame.graph, *groups)


def _split(frame: Frame, nodes: Ints) -> Command:
    groups = _groups(frame, nodes, known=True)
    if len(groups) != 1:
        raise InputError("Select nodes of one community only, to split it.")
    return changes.split(frame.graph, groups[0])


COMMANDS: dict[str, Callable[[Frame, Ints], Command]] = {
    "delete": lambda frame, nodes: Command.of("remove_nodes", nodes=_ids(frame, nodes)),
    "add": lambda frame, nodes: Command.of("add_node", neighbors=_ids(frame, nodes)),
    "link": _link,
    "cut": _cut,
    "delete clusters": _remove_clusters,
    "merge": _merge,
    "split": _split,
}
