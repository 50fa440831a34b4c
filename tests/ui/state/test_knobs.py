"""Turning a setting, and seeing what it does."""

import numpy as np
import pytest

from hippoviz.ui.messages.handlers import handle
from hippoviz.ui.state.address import explorer_at
from hippoviz.ui.state.restarts import reshape
from hippoviz.ui.state.sources import Generated
from hippoviz.ui.views.payload import payload
from hippoviz.ui.views.tree import to_html


@pytest.fixture
def explorer():
    return explorer_at({})


def send(explorer, kind, **fields):
    handle(explorer, kind, fields)
    assert explorer.notice == ""
    while explorer.is_working:
        explorer.work()
    return payload(explorer, "")


def words(trees):
    return " ".join(map(to_html, trees))


def test_settings_that_follow_another_are_named_and_can_be_put_back(explorer):
    before = explorer.frame.settings
    said = words(send(explorer, "knob", name="n_clusters", value=3)["advice"])
    assert all(part in said for part in ("walks of 10 to 25", "learning rate 0.02", "threshold"))
    frame = send(explorer, "moved", put_back=True)
    now = explorer.frame.settings
    assert (now.n_clusters, now.learning_rate, now.max_walk_length, now.threshold) == (
        3, before.learning_rate, before.max_walk_length, before.threshold,
    )  # fmt: skip
    assert [knob["follows"] for knob in frame["knobs"]] == [False, False, None]


def test_a_pinned_setting_stays_through_another_k_and_another_size(explorer):
    send(explorer, "pin", name="learning_rate", pinned=True)
    assert "learning rate" not in words(
        send(explorer, "knob", name="n_clusters", value=3)["advice"]
    )
    reshape(explorer, Generated("lfr", {"n": 1000}))
    assert (explorer.frame.settings.learning_rate, explorer.frame.settings.n_clusters) == (0.03, 3)


def test_a_restart_keeps_the_curve_and_names_what_differs(explorer):
    send(explorer, "pin", name="walk_length", pinned=True)
    explorer.timeline.step(30)
    score = explorer.frame.scores.above_chance
    (ghost,) = send(explorer, "knob", name="n_clusters", value=3)["quality"]["others"]
    assert (ghost["x"][-1], ghost["y"][-1]) == (30, round(score, 4))
    assert "9 neurons" in ghost["title"] and "walks of" not in ghost["title"]


def test_reset_keeps_a_setting_that_was_changed_on_the_way(explorer):
    explorer.timeline.step(10)
    assert "Start again" in words(send(explorer, "knob", name="learning_rate", value=0.5)["advice"])
    frame = send(explorer, "reset")
    assert (frame["batch"], explorer.frame.settings.learning_rate) == (0, 0.5)
    assert not explorer.timeline.events and len(frame["quality"]["others"]) == 1


@pytest.mark.parametrize("name", ["walk_length", "learning_rate", "n_clusters", "threshold", "mu"])
def test_adopting_a_value_gives_the_result_that_its_picture_showed(explorer, name):
    explorer.ask_what_if(name)
    send(explorer, "dismiss")
    attempts = explorer.what_if.attempts
    assert len(attempts) == 5 and sum(attempt.is_own for attempt in attempts) == 1
    send(explorer, "adopt", index=3)
    while not explorer.timeline.is_settled:
        explorer.timeline.step()
    assert np.array_equal(explorer.frame.read_out.labels, attempts[3].labels)
    assert explorer.frame.scores.above_chance == attempts[3].scores[0]


def test_what_if_tells_a_real_difference_from_one_that_the_seed_causes(explorer):
    assert "Clearly worse than now: 1;" in words(
        send(explorer, "what if", name="walk_length")["whatIf"]
    )
    caves = explorer_at({"graph": "caves", "mode": "extended"})
    caves.ask_what_if("threshold")
    del caves.what_if.attempts[3:]  # the values that prune
    assert "All these differences are within" in words(send(caves, "dismiss")["whatIf"])


def test_compared_panes_name_every_setting_that_differs(explorer):
    explorer.timeline.step(5)
    explorer.fork("", {"n_clusters": 18})
    first, second = send(explorer, "knob", name="learning_rate", value=0.5)["panes"]
    assert "9 neurons" in first["title"] and "learning rate 0.5" in first["title"]
    assert "18 neurons" in second["title"] and "learning rate 0.05" in second["title"]


@pytest.mark.parametrize(
    ("query", "cause"), [({"k": "3"}, "only 3 neurons"), ({"mu": "0.6"}, "The groups are faint")]
)
def test_a_poor_result_is_explained(query, cause):
    explorer = explorer_at(query)
    assert payload(explorer, "")["figures"][1]["value"] == "0.00"
    explorer.timeline.step(300)
    assert cause in words(payload(explorer, "")["advice"])


def spread(explorer):
    """How far nodes lie from the middles of their true classes, beside their distance overall."""
    points = send(explorer, "layout", value="learner")["scene"]["points"].reshape(-1, 2)
    truth = explorer.frame.graph.truth
    return np.mean([points[truth == c].std(axis=0) for c in np.unique(truth)]) / points.std()


def test_in_the_learners_layout_groups_part_only_once_they_are_learned(explorer):
    faint = explorer_at({"mu": "0.6"})
    assert spread(explorer) > 0.9
    for one in (explorer, faint):
        one.timeline.step(100)
    assert spread(explorer) < 0.4 and spread(faint) > 0.9


def test_the_ten_largest_clusters_have_ten_colours():
    explorer = explorer_at({"n": "1500", "mode": "extended"})
    explorer.timeline.step(96)
    frame = explorer.frame
    largest = np.argsort(-np.bincount(frame.read_out.labels), kind="stable")[:10]
    assert frame.scores.clusters > 30 and len(set(frame.styles[largest] % 12)) == 10
