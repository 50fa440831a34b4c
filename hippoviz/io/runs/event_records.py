"""A run's events as JSON values, each edit with its outcome.

Storing a random edit's seed is not enough. Another version of NumPy or of hippoviz may make a
different edit from it, and then a later edit could name a node that is not there.
"""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np

from hippoviz.graph.edit.difference import Difference, difference, patched
from hippoviz.graph.graph import Graph
from hippoviz.io.runs.run_checks import check_graph, require, within
from hippoviz.run.commands import Command, RecordedEdit, edit, frozen
from hippoviz.run.frame import Event

# Outcomes are no longer written after this many edges, which bounds the file's size.
_MOST_EDGES = 2_000_000


def to_records(events: Sequence[Event], graph: Graph) -> Iterator[dict[str, Any]]:
    """`graph` is the one that the run began with."""
    edges = 0
    for event in events:
        command, outcome = event.command, None
        if command.is_edit and edges < _MOST_EDGES:
            before, graph = graph, edit(graph, command)[0]
            change = difference(before, graph)
            edges += len(change.cut) + len(change.added)
            outcome = {part.name: getattr(change, part.name) for part in fields(change)}
        yield {
            "batch": event.batch,
            "action": command.action,
            "arguments": command.arguments,
            "summary": event.summary,
            "outcome": outcome,
        }


def from_records(records: Sequence[dict[str, Any]], graph: Graph) -> Iterator[Event]:
    for record in records:
        command = Command.of(record["action"], **record["arguments"])
        summary = str(record["summary"])
        if record["outcome"] is not None:
            change = _difference(record["outcome"], graph)
            graph = patched(graph, change)
            check_graph(graph)
            command = replace(command, recorded=RecordedEdit(change, summary))
        yield Event(int(record["batch"]), command, summary)


def _difference(record: dict[str, Any], graph: Graph) -> Difference:
    def array(name: str, kind: type, *shape: int) -> Any:
        return None if record[name] is None else np.array(record[name], kind).reshape(-1, *shape)

    change = Difference(
        new_ids=tuple(frozen(node) for node in record["new_ids"]),
        new_classes=tuple(map(str, record["new_classes"])),
        nodes=array("nodes", np.int64),
        present=array("present", np.bool_),
        truth=array("truth", np.int32),
        positions=array("positions", np.float64, 2),
        cut=array("cut", np.int32, 2),
        added=array("added", np.int32, 2),
        weights=array("weights", np.float64),
        forward=array("forward", np.float64),
    )
    size = len(graph.ids) + len(change.new_ids)
    require(
        all(within(nodes, 0, size) for nodes in (change.nodes, change.cut, change.added))
        and len(change.weights) == len(change.added)
        and (change.forward is None) == (graph.forward is None),
        "the edits",
    )
    return change
