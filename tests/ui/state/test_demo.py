"""Every edit and scenario that is offered, on every example."""

import json

import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components

from hippoviz.analysis.metrics import known_classes
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.generate.floor import Floor
from hippoviz.graph.generate.generators import GENERATORS
from hippoviz.io.export.pictures.sheet import edge_ends
from hippoviz.io.runs import run_file
from hippoviz.run.explain.recovery import recovery
from hippoviz.ui.messages.handlers import handle
from hippoviz.ui.state.address import explorer_at
from hippoviz.ui.views.panels.change import demo_bar
from hippoviz.ui.views.payload import payload
from hippoviz.ui.views.tree import to_html

EVERYWHERE = {"remove", "community", "figure-8", "birth", "churn"}
ON_A_GRAPH = EVERYWHERE | {"add", "rewire"}
WITH_GROUPS = ON_A_GRAPH | {"merge", "split"}
OFFERED = {
    **dict.fromkeys(("lfr", "paper", "two-levels", "caves", "lesmis"), WITH_GROUPS),
    "karate": ON_A_GRAPH | {"split"},
    "grid": ON_A_GRAPH,
    "four-rooms": EVERYWHERE | {"merge", "split"},
    **dict.fromkeys(("two-rooms", "t-maze", "radial-maze"), EVERYWHERE | {"split"}),
    **dict.fromkeys(("open-field", "linear-track"), EVERYWHERE),
    "school-day": set(),
}  # fmt: skip


def offers(explorer):
    buttons = [child for group in demo_bar(explorer) for child in group[3:]]
    sent = (json.loads(button[1]["data-send"]) for button in buttons)
    return [(kind, fields["name"]) for kind, fields in sent if kind != "undo"]


def take(explorer, kind, name):
    selection = {"graph_key": explorer.screen.graph_key, "nodes": []} if kind == "change" else {}
    handle(explorer, kind, {"name": name, **selection})
    explorer.set_view(speed=4)
    while explorer.view.playing:
        handle(explorer, "advance", {})
    assert explorer.notice == "", (kind, name)
    return " ".join(map(to_html, payload(explorer, "")["advice"]))


@pytest.mark.parametrize("example", GENERATORS)
def test_what_is_offered_works_and_a_floor_stays_a_floor(example):
    offered = offers(explorer_at({"graph": example}))
    assert {name for _, name in offered} == OFFERED[example]
    for kind, name in offered:
        explorer = explorer_at({"graph": example})
        before, said = explorer.frame.graph, take(explorer, kind, name)
        graph = explorer.frame.graph
        assert explorer.timeline.events and (kind == "change" or "before the last change" in said)
        if before.truth is not None:
            gained = {"community": 1, "birth": 1, "split": 1, "merge": -1}.get(name, 0)
            assert known_classes(graph) == known_classes(before) + gained, name
        if is_arena(graph):
            assert Floor(graph).is_tile.all() and not len(Floor(graph).shortcuts(edge_ends(graph)))
            assert name == "remove" or connected_components(graph.adjacency())[0] == 1
            if name in ("figure-8", "churn"):
                assert (graph.adjacency() != before.adjacency()).nnz == 0


def test_a_room_that_was_added_is_still_a_room_in_a_saved_run():
    explorer = explorer_at({"graph": "four-rooms"})
    take(explorer, "change", "community")
    loaded = run_file.load(run_file.dump(explorer.timeline))
    loaded.undo()
    loaded.redo()
    assert len(Floor(loaded.frame().graph).tiles) == 5 * 49


def test_a_door_goes_with_its_wall():
    explorer = explorer_at({"graph": "four-rooms"})
    take(explorer, "change", "merge")
    assert len(Floor(explorer.frame.graph).doors()) == 3


def test_merged_groups_move_together():
    explorer = explorer_at({})
    before = explorer.frame.graph
    take(explorer, "change", "merge")
    graph = explorer.frame.graph
    second = graph.truth != before.truth
    first = (graph.truth == graph.truth[second][0]) & ~second

    def apart(points):
        return np.hypot(*(points[first].mean(axis=0) - points[second].mean(axis=0)))

    assert apart(graph.positions) < apart(before.positions) / 4


@pytest.mark.parametrize("example", ["lfr", "four-rooms"])
def test_a_node_can_be_added_with_nothing_selected(example):
    explorer = explorer_at({"graph": example})
    size = explorer.frame.graph.n_nodes
    handle(explorer, "edit", {"action": "add", "graph_key": "", "nodes": []})
    assert explorer.frame.graph.n_nodes == size + 1 and explorer.frame.graph.degrees[-1] > 0


def test_where_paper_mode_cannot_follow_one_click_plays_it_again_in_extended_mode():
    explorer = explorer_at({})
    assert "Again in extended mode" in take(explorer, "scenario", "birth")
    handle(explorer, "extended", {})
    while explorer.view.playing:
        explorer.work()
    said = " ".join(map(to_html, payload(explorer, "")["advice"]))
    assert explorer.frame.scores.clusters == 10 and explorer.frame.settings.mode == "extended"
    assert "Starting again takes" in said


def test_quality_is_judged_until_the_next_edit():
    explorer = explorer_at({"graph": "caves"})
    explorer.timeline.step(100)
    take(explorer, "change", "remove")
    explorer.timeline.step(20)
    assert recovery(explorer.frame, 0).batches == 0
    explorer.configure(learning_rate=1.0, max_walk_length=1)  # which undoes what was learned
    explorer.timeline.step(40)
    assert recovery(explorer.frame, 0).batches is None
