"""From a person's own file to an answer: settling, other seeds, names, attributes and truth."""

import csv
import io
import json
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from hippoviz import Hippocluster
from hippoviz.io.export.catalogue import EXPORTS
from hippoviz.io.read.graph_file import Upload
from hippoviz.io.runs import run_file
from hippoviz.run import other_truth
from hippoviz.run.commands import Command
from hippoviz.ui.messages.handlers import handle
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import Generated, Uploaded
from hippoviz.ui.views.payload import payload
from hippoviz.ui.views.tree import to_html


def teams():
    """Cliques of 20, 16 and 12, a node that has one edge to each, and one with no edges."""
    graph = nx.disjoint_union_all([nx.complete_graph(size) for size in (20, 16, 12)])
    for node, data in graph.nodes(data=True):
        team = (node >= 20) + (node >= 36)
        data.update(team="abc"[team], age=20.5 + node % 19 + 40 * (team == 1), coin=node % 2)
    graph.add_edges_from([("torn", 0), ("torn", 20), ("torn", 36)])
    graph.add_node("alone")
    return Uploaded(Upload("teams.graphml", "\n".join(nx.generate_graphml(graph)).encode()))


@pytest.fixture
def explorer():
    explorer = Explorer(Generated("caves"), {"random_state": 0})
    explorer.load(teams())
    return explorer


def send(explorer, kind, **fields):
    handle(explorer, kind, fields)
    while explorer.view.playing or explorer.seed_check:
        handle(explorer, "advance", {})
    assert not explorer.notice


def listed(explorer):
    send(explorer, "panel", value="tables")
    return "".join(map(to_html, payload(explorer, "")["panelBody"]))


def rows(explorer):
    text = EXPORTS["assignments"].make(explorer.timeline).decode("utf-8-sig")
    return {row["node"]: row for row in csv.DictReader(io.StringIO(text))}


def test_an_own_file_starts_in_extended_mode_and_an_example_after_it_in_paper_mode(explorer):
    assert explorer.options["mode"] == "extended"
    explorer.switch_mode("paper")
    explorer.load(replace(explorer.source, choices={"directed": False}))
    assert explorer.options["mode"] == "paper"
    explorer.load(teams())
    assert explorer.options["mode"] == "extended"
    explorer.load(Generated("caves"))
    assert explorer.options["mode"] == "paper"


def test_running_to_the_end_gives_the_clusters_of_a_fit(explorer):
    send(explorer, "finish")
    fit = Hippocluster(random_state=0).fit(explorer.frame.graph)
    pairs = set(zip(fit.labels_, explorer.frame.read_out.labels, strict=True))
    assert payload(explorer, "")["settled"]
    assert len(pairs) == len(set(fit.labels_)) == 4
    send(explorer, "back")
    assert not explorer.frame.settled


@pytest.mark.parametrize("mode", ["paper", "extended"])
def test_an_edit_unsettles_the_result_until_it_has_been_learned(explorer, mode):
    explorer.switch_mode(mode)
    send(explorer, "finish")
    explorer.apply(Command.of("move_node", node="0", to=(0, 0)))
    assert explorer.frame.settled
    explorer.apply(Command.of("remove_nodes", nodes=["1"]))
    assert not explorer.frame.settled
    send(explorer, "finish")
    assert explorer.frame.settled


@pytest.mark.parametrize("name", ["assignments", "memberships", "gexf", "graphml", "svg"])
def test_an_export_says_if_it_was_taken_early(explorer, name):
    send(explorer, "step")
    assert b"not yet settled" in EXPORTS[name].make(explorer.timeline)
    assert not json.loads(EXPORTS["assignments_json"].make(explorer.timeline))["settled"]
    send(explorer, "finish")
    assert b"not yet settled" not in EXPORTS[name].make(explorer.timeline)


def test_other_seeds_show_the_node_that_could_go_anywhere(explorer):
    explorer.switch_mode("paper")
    explorer.configure(n_clusters=3)
    send(explorer, "seeds")
    table = rows(explorer)
    assert {name for name, row in table.items() if row["steadiness"] != "1"} - {"alone"} == {"torn"}
    assert table["alone"]["caution"] == "no edges"
    assert payload(explorer, "")["colourBy"] == "steadiness"
    assert listed(explorer).count("Steady: ") == 3

    explorer.apply(Command.of("remove_nodes", nodes=["1"]))
    assert "steadiness" not in rows(explorer)["0"]
    assert payload(explorer, "")["colourBy"] == "neuron"


def test_clusters_are_listed_by_size_with_what_sets_them_apart(explorer):
    send(explorer, "finish")
    _, *cards = listed(explorer).split("<li>")
    assert all(f"team: <b>{team}</b>" in card for team, card in zip("abc", cards, strict=True))
    assert "age: <b>6" in cards[1]
    assert "coin" not in "".join(cards)
    assert "1 node with no edges" in cards[2]


def test_a_name_stays_with_its_nodes_through_a_new_seed_and_a_save(explorer):
    send(explorer, "finish")
    send(explorer, "rename", neuron=int(explorer.frame.read_out.labels[25]), value=" =<b>Sales\n")
    assert 'value="=&lt;b&gt;Sales"' in listed(explorer)
    explorer.configure(random_state=5)
    send(explorer, "finish")
    explorer.timeline = run_file.load(run_file.dump(explorer.timeline))
    named = {name for name, row in rows(explorer).items() if row["cluster_name"] == "'=<b>Sales"}
    assert named - {"torn"} == set(map(str, range(20, 36)))
    send(explorer, "rename", neuron=int(explorer.frame.read_out.labels[25]), value="")
    assert not explorer.frame.names


def test_colouring_by_an_attribute_leaves_the_run_alone(explorer):
    send(explorer, "finish")
    frame, menu = explorer.frame, payload(explorer, "")["colourings"]
    legends = {}
    for value, name in menu.items():
        send(explorer, "colour", value=value)
        legends[name] = [e["text"] for e in payload(explorer, "")["panes"][0]["nodes"]["legend"]]
    assert legends["team"] == ["a", "b", "c", "no value", "no edges"]
    assert legends["age"][0].startswith("up to 2")
    assert explorer.frame is frame


@pytest.mark.parametrize("replayed", [1000, 3])
def test_choosing_a_ground_truth_scores_the_same_run(explorer, monkeypatch, replayed):
    monkeypatch.setattr(other_truth, "_MOST_BATCHES", replayed)
    explorer.timeline.step(40)
    explorer.apply(Command.of("add_share", share=0.1, seed=1))
    explorer.timeline.step(40)
    explorer.seek(70)
    untold = explorer.timeline.copy()
    explorer.use_truth_of(replace(explorer.source, choices={"truth_attribute": "team"}))
    assert explorer.frame.batch == 70
    assert explorer.frame.scores.nmi > 0.9
    history = {point._replace(nmi=None, ami=None) for point in explorer.frame.history}
    assert len(history) > 3
    assert history <= set(untold.frame().history)

    told = run_file.load(run_file.dump(explorer.timeline))
    for batch in (45, 110):
        told.seek(batch)
        untold.seek(batch)
        assert np.array_equal(told.frame().table.values, untold.frame().table.values)
