import re
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from hippoviz.graph.convert import as_graph
from hippoviz.graph.generate.generators import generate
from hippoviz.learn.fitting import with_seed
from hippoviz.run.commands import RESTART, SET, Command
from hippoviz.run.explain.diagnoses import diagnose
from hippoviz.run.timeline import Timeline

LFR = generate("lfr")
PAPER = {"mode": "paper", "n_clusters": 9}
EXTENDED = {"mode": "extended"}
LONG = {"min_walk_length": 60, "max_walk_length": 100}


def begin(graph, options):
    return Timeline(graph, with_seed({"random_state": 1} | options))


def frames(timeline, laps):
    """Every frame of the next `laps` walks a node."""
    frame = timeline.frame()
    for _ in range(round(laps * frame.graph.n_nodes / frame.settings.batch_size)):
        timeline.step()
        yield timeline.frame()


def played(timeline, laps):
    frame = timeline.frame()
    timeline.step(round(laps * frame.graph.n_nodes / frame.settings.batch_size))
    return timeline.frame()


def kinds(frame, shown=()):
    return [diagnosis.kind for diagnosis in diagnose(frame, shown)]


def alarms(timeline, laps):
    return [found.sentence for frame in frames(timeline, laps) for found in diagnose(frame)]


def take_fix(timeline):
    found = diagnose(timeline.frame())[0]
    assert not re.search("play|pause|step|reset", found.fix, re.IGNORECASE)
    timeline.apply(Command.of(RESTART if found.restart else SET, **found.changes))


def community(graph, number):
    return [graph.ids[node] for node in np.flatnonzero(graph.truth == number)]


FAULTS = {
    "threshold above one win": ("pruned", PAPER | {"threshold": 0.05}, "threshold of 0.05"),
    "extended threshold": ("pruned", EXTENDED | {"threshold": 0.1}, "threshold of 0.1"),
    "forgetful rate": ("pruned", PAPER | {"learning_rate": 0.5}, "learning rate of 0.5"),
    "rate of 1": ("pruned", PAPER | {"learning_rate": 1, "threshold": 0}, "learning rate of 1"),
    "long walks": ("long_walks", PAPER | LONG, "about 80 nodes"),
    "one-node walks": ("standstill", PAPER | {"max_walk_length": 1}, f"{LFR.n_edges:,} edges"),
    "extended one-node walks": ("standstill", EXTENDED | {"max_walk_length": 1}, "1 node"),
    "too many neurons": ("twins", PAPER | {"n_clusters": 12}, "share one community"),
    "extended k too high": ("twins", EXTENDED | {"n_clusters": 14}, "share one community"),
    "no retiring": ("silent", EXTENDED | {"without": ("retire",)}, "are silent"),
}


@pytest.mark.parametrize(("kind", "options", "words"), FAULTS.values(), ids=FAULTS)
def test_a_fault_is_named_steadily_and_its_fix_cures_it(kind, options, words):
    timeline = begin(LFR, options)
    assert not alarms(timeline, 0.9)
    played(timeline, 12)
    assert all(kinds(frame)[:1] == [kind] for frame in frames(timeline, 1))
    before = timeline.frame()
    assert words in diagnose(before)[0].sentence
    take_fix(timeline)
    assert not diagnose(timeline.frame())
    after = played(timeline, 15)
    assert kind not in kinds(after)
    assert after.scores.quality >= max(before.scores.quality - 0.01, 0.85)


@pytest.mark.parametrize("options", [PAPER | {"n_clusters": 50}, EXTENDED], ids=["paper", "ours"])
def test_tiny_batches_leave_nodes_unvisited_until_they_are_raised(options):
    timeline = begin(generate("lfr", n=2000), options | {"batch_size": 1})
    timeline.step(60)
    before = timeline.frame()
    assert kinds(before) == ["unvisited"]
    assert f"{before.scores.unassigned:,} nodes" in diagnose(before)[0].sentence
    take_fix(timeline)
    timeline.step(60)
    assert "unvisited" not in kinds(timeline.frame())
    assert timeline.frame().scores.unassigned < 0.01 * before.scores.unassigned
    assert timeline.frame().scores.quality > before.scores.quality


def test_a_neuron_whose_community_was_deleted_falls_silent_and_can_be_retired():
    caves = generate("caves")
    timeline = begin(caves, PAPER | {"n_clusters": 8})
    played(timeline, 10)
    timeline.apply(Command.of("remove_nodes", nodes=community(caves, 0)))
    assert not alarms(timeline, 4)
    frame = played(timeline, 10)
    assert diagnose(frame)[0].sentence.startswith("1 of the 8 neurons is silent")
    take_fix(timeline)
    assert not alarms(timeline, 12)
    assert len(timeline.frame().neurons) == 7
    assert timeline.frame().scores.nmi == pytest.approx(1)


def test_the_neurons_called_twins_are_on_the_same_true_community():
    frame = played(begin(LFR, PAPER | {"n_clusters": 10}), 15)
    first, second, size = map(int, re.findall(r"\d+", diagnose(frame)[0].sentence))
    members = [LFR.truth[frame.read_out.labels == neuron] for neuron in (first, second)]
    assert np.bincount(members[0]).argmax() == np.bincount(members[1]).argmax()
    assert size == sum(map(len, members))


HEALTHY = {
    "opening": ("lfr", PAPER),
    "caves": ("caves", PAPER | {"n_clusters": 8}),
    "long walks that stay in their cave": ("caves", PAPER | LONG | {"n_clusters": 8}),
    "karate": ("karate", PAPER | {"n_clusters": 2}),
    "lesmis": ("lesmis", PAPER | {"n_clusters": "auto"}),
    "grid": ("grid", PAPER),
    "finely tiled grid": ("grid", PAPER | {"n_clusters": 30}),
    "long walks with a vote": ("lfr", EXTENDED | LONG),
} | {f"extended {name}": (name, EXTENDED) for name in ("lfr", "caves", "karate", "lesmis", "grid")}


@pytest.mark.parametrize(("name", "options"), HEALTHY.values(), ids=HEALTHY)
def test_a_healthy_run_raises_nothing_at_any_batch(name, options):
    assert not alarms(begin(generate(name), options), 11)


def test_no_seed_that_gives_each_community_a_neuron_raises_anything():
    # About a third of the seeds put two neurons on one community, and an alarm is then right.
    healthy = 0
    for seed in range(2, 12):
        timeline = begin(LFR, PAPER | {"random_state": seed})
        raised, labels = alarms(timeline, 11), timeline.frame().read_out.labels
        served = {np.bincount(LFR.truth[labels == n]).argmax() for n in set(labels) - {-1}}
        if len(served) == len(LFR.truth_names):
            healthy += 1
            assert not raised, seed
    assert healthy >= 3


@pytest.mark.parametrize("options", [PAPER, EXTENDED], ids=["paper", "ours"])
def test_ordinary_edits_raise_nothing(options):
    timeline = begin(LFR, options)
    played(timeline, 10)
    for action in ("remove_share", "add_share", "rewire"):
        timeline.apply(Command.of(action, share=0.1))
        assert not diagnose(timeline.frame())
        assert not alarms(timeline, 2)
    assert not alarms(timeline, 8)


def test_nodes_with_no_edges_are_not_blamed_on_the_threshold():
    timeline = begin(LFR, EXTENDED | {"threshold": 0.0001})
    for _ in range(10):
        timeline.apply(Command.of("add_node"))
    assert not alarms(timeline, 8)
    assert timeline.frame().scores.unassigned == 10


def test_a_borderline_diagnosis_stays_once_it_is_shown():
    timeline = begin(generate("paper"), PAPER | {"n_clusters": 20})
    shown, seen = [], []
    for frame in frames(timeline, 30):
        shown = kinds(frame, shown)
        seen.append("twins" in shown)
    assert np.count_nonzero(np.diff(seen)) == 1


def test_neither_the_ground_truth_nor_the_future_is_consulted():
    timeline = begin(replace(LFR, truth=None, truth_names=()), PAPER | {"threshold": 0.05})
    frame = played(timeline, 6)
    found = diagnose(frame)
    assert found == diagnose(played(begin(LFR, PAPER | {"threshold": 0.05}), 6)) != []
    played(timeline, 10)
    timeline.seek(frame.batch)
    assert diagnose(timeline.frame()) == found


@pytest.mark.parametrize(("inside", "kinds"), [(0.06, ["no_groups"]), (0.4, [])])
def test_a_random_graph_is_said_to_have_no_groups_once_it_has_been_searched(inside, kinds):
    graph = as_graph(nx.planted_partition_graph(4, 50, inside, 0.06, seed=1))
    run = Timeline(graph, with_seed({"random_state": 1}))
    run.step(16)
    assert diagnose(run.frame()) == []
    run.step(100)
    assert [found.kind for found in diagnose(run.frame())] == kinds
