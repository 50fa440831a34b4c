import csv
import io
import json
from collections import defaultdict

import pytest

from hippoviz.io.csv_output import to_csv
from hippoviz.io.export.catalogue import EXPORTS
from hippoviz.run.commands import Command
from tests.io.export.runs import AWKWARD, awkward_run, edited_run, ring, run_on


def rows(name, timeline):
    text = EXPORTS[name].make(timeline).decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text, newline="")))


def test_assignments_are_the_read_out_of_the_present_nodes():
    timeline = edited_run()
    frame, found = timeline.frame(), rows("assignments", timeline)
    assert [row["node"] for row in found] == [str(id_) for id_ in frame.graph.ids[2:]]
    assert [int(row["cluster"]) for row in found] == frame.read_out.labels[2:].tolist()
    confidence = [float(row["confidence"]) for row in found]
    assert confidence == pytest.approx(frame.read_out.confidence[2:], abs=1e-6)


def test_labels_and_classes_have_columns_only_where_there_are_any():
    columns = list(rows("assignments", run_on(ring("abc")))[0])
    assert columns == ["node", "cluster", "confidence", "caution"]  # it has not settled
    graph = ring("abc", labels=("A", "B", "C")).with_truth(["x", None, "y"])
    found = [(row["label"], row["true_class"]) for row in rows("assignments", run_on(graph))]
    assert found == [("A", "x"), ("B", ""), ("C", "y")]


def test_attributes_follow_in_columns_that_hide_none_of_ours_and_run_no_formula():
    graph = ring("abc", attributes={"cluster": ("x", "y", None), "=1+1": ("@a", "b", "c")})
    first = rows("assignments", run_on(graph))[0]
    assert (first["cluster"], first["cluster (attribute)"], first["'=1+1"]) == ("-1", "x", "'@a")


def test_json_keeps_every_name_exactly():
    document = json.loads(EXPORTS["assignments_json"].make(awkward_run()))
    for key in ("node", "label", "true_class"):
        assert tuple(row[key] for row in document["assignments"]) == AWKWARD
    assert document["scores"]["batch"] == 10


def test_a_spreadsheet_gets_names_as_text_and_no_formula():
    changed = {"=1+1": "'=1+1", "half\ud800": "half\\ud800"}
    expected = [changed.get(name, name) for name in AWKWARD]
    timeline = awkward_run()
    for key in ("node", "label", "true_class"):
        assert [row[key] for row in rows("assignments", timeline)] == expected
    assert {row["node"] for row in rows("memberships", timeline)} == set(expected)


def test_a_bare_carriage_return_is_quoted():
    assert to_csv(["a"], [["b\rc"]]) == 'a\n"b\rc"\n'


def test_memberships_add_up_to_one_with_the_assigned_cluster_first():
    timeline, by_node = edited_run(), defaultdict(dict)
    for row in rows("memberships", timeline):
        by_node[row["node"]][row["cluster"]] = float(row["membership"])
    assigned = {row["node"]: row["cluster"] for row in rows("assignments", timeline)}
    assert {node: next(iter(shares)) for node, shares in by_node.items()} == assigned
    assert all(sum(shares.values()) == pytest.approx(1, abs=1e-4) for shares in by_node.values())


def test_history_has_the_events_and_stops_at_the_current_batch():
    timeline = edited_run()
    found = rows("history", timeline)
    events = [(row["batch"], row["nodes"], row["event"]) for row in found if row["event"]]
    assert events == [("20", "22", "deleted 2 nodes")]
    timeline.seek(5)
    assert rows("history", timeline) == found[:6]


def test_history_keeps_events_whose_scores_were_thinned_away():
    timeline = edited_run()
    timeline.apply(Command.of("add_node", node="new"))
    timeline.history.points = [point for point in timeline.history.points if point.batch != 20]
    events = [(row["batch"], row["nodes"]) for row in rows("history", timeline) if row["event"]]
    assert events == [("20", ""), ("22", "23")]
