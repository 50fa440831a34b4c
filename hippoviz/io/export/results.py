"""Assignments, memberships and scores, as CSV and JSON. Deleted nodes are left out."""

import json
from collections.abc import Iterable, Sequence

import numpy as np

from hippoviz.graph.graph import Graph
from hippoviz.io.csv_output import encode_for_excel, escape_formula, to_csv
from hippoviz.run.frame import Frame
from hippoviz.run.timeline import Timeline

NOT_SETTLED = "not yet settled"
_DIGITS = 6
_SCORES = "batch", "walks", "nodes", "nmi", "modularity", "clusters", "unassigned", "stored_weights"


def assignments_csv(timeline: Timeline) -> bytes:
    frame = timeline.frame()
    columns, nodes = _assignments(frame), np.flatnonzero(frame.graph.present).tolist()
    for name, values in frame.graph.attributes.items():
        while name in columns:
            name += " (attribute)"
        columns[name] = [values[node] for node in nodes]
    return _spreadsheet(list(map(escape_formula, columns)), zip(*columns.values(), strict=True))


def assignments_json(timeline: Timeline) -> bytes:
    frame = timeline.frame()
    columns = _assignments(frame)
    rows = zip(*columns.values(), strict=True)
    document = {
        "graph": frame.graph.name,
        "mode": frame.settings.mode,
        "settled": frame.settled,
        "scores": {name: getattr(frame.scores, name) for name in _SCORES},
        "assignments": [dict(zip(columns, row, strict=True)) for row in rows],
    }
    # For half a surrogate pair, Python's escape is JSON's too.
    text = json.dumps(document, ensure_ascii=False, indent=1)
    return f"{text}\n".encode(errors="backslashreplace")


def memberships_csv(timeline: Timeline) -> bytes:
    learner = timeline.state.learner
    table, graph = learner.memberships().shares(), learner.graph
    order = np.lexsort((-table.values, table.nodes))
    order = order[graph.present[table.nodes[order]]]
    names = (str(graph.ids[node]) for node in table.nodes[order].tolist())
    rows = zip(names, table.neurons[order].tolist(), table.values[order].tolist(), strict=True)
    header = "node", "cluster", "membership"
    if timeline.is_settled:
        return _spreadsheet(header, rows)
    return _spreadsheet((*header, "caution"), ((*row, NOT_SETTLED) for row in rows))


def history_csv(timeline: Timeline) -> bytes:
    frame = timeline.frame()
    points = [point for point in frame.history if point.moment < frame.scores.moment]
    rows: list[list[object]] = []
    told = 0
    for point in [*points, frame.scores]:
        # In a long run the scores are thinned, and an event may have lost its own.
        events = frame.events[told : point.events]
        scored = bool(events) and events[-1].batch == point.batch
        for event in events[: len(events) - scored]:
            rows.append([event.batch, *[None] * (len(_SCORES) - 1), event.summary])
        summary = events[-1].summary if scored else None
        rows.append([*(getattr(point, name) for name in _SCORES), summary])
        told = point.events
    return _spreadsheet((*_SCORES, "event"), rows)


def true_classes(graph: Graph) -> list[str | None]:
    """Each node's known class. Empty where there is no ground truth."""
    codes = [] if graph.truth is None else graph.truth.tolist()
    return [None if code < 0 else graph.truth_names[code] for code in codes]


def confidences(frame: Frame) -> list[float]:
    rounded: list[float] = frame.read_out.confidence.round(_DIGITS).tolist()
    return rounded


def findings(frame: Frame) -> dict[str, Sequence[object]]:
    """Further columns by node, each only where it has something to say."""
    columns: dict[str, Sequence[object]] = {}
    if frame.names:
        columns["cluster_name"] = [frame.names.get(c) for c in frame.read_out.labels.tolist()]
    if frame.steadiness:
        columns["steadiness"] = frame.steadiness.nodes.round(_DIGITS).tolist()
    early, alone = None if frame.settled else NOT_SETTLED, frame.graph.degrees == 0
    if early or (alone & frame.graph.present).any():
        columns["caution"] = ["no edges" if is_alone else early for is_alone in alone.tolist()]
    return columns


def _assignments(frame: Frame) -> dict[str, list[object]]:
    graph = frame.graph
    columns: dict[str, Sequence[object]] = {
        "node": [str(id_) for id_ in graph.ids],
        "cluster": frame.read_out.labels.tolist(),
        "confidence": confidences(frame),
        "label": graph.labels or (),
        "true_class": true_classes(graph),
        **findings(frame),
    }
    nodes = np.flatnonzero(graph.present).tolist()
    return {name: [values[node] for node in nodes] for name, values in columns.items() if values}


def _spreadsheet(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    cells = ([_cell(value) for value in row] for row in rows)
    return encode_for_excel(to_csv(header, cells))


def _cell(value: object) -> object:
    if isinstance(value, float):
        return f"{value:.{_DIGITS}g}"
    return escape_formula(value) if isinstance(value, str) else value
