import numpy as np
import pytest

from hippoviz import InputError, generate
from hippoviz.analysis.trace import responses, trace_next_batch
from hippoviz.learn.fitting import with_seed
from hippoviz.run.commands import Command
from hippoviz.run.explain.node_history import NodeHistory
from hippoviz.run.explain.recovery import recovery
from hippoviz.run.timeline import Timeline
from hippoviz.run.what_if.fork import Fork
from hippoviz.run.what_if.scenarios import SCENARIOS, Playback

LFR = generate("lfr", n=150)
EVERY_MODE = pytest.mark.parametrize("mode", ["paper", "extended"])


def timeline(batches, mode="paper", **options):
    made = Timeline(LFR, with_seed({"mode": mode, "n_clusters": 4, "random_state": 0, **options}))
    made.step(batches)
    return made


def weights(run):
    return run.frame().table.by_node().toarray()


@EVERY_MODE
@pytest.mark.parametrize("batches", [0, 5])
def test_a_trace_ends_where_the_real_batch_does(mode, batches):
    run = timeline(batches, mode, threshold=0.02)
    trace = trace_next_batch(run.state.learner)
    run.step()
    assert trace.pruned.by_node().toarray() == pytest.approx(weights(run))
    assert len(trace.pruned.values) <= len(trace.normalised.values)
    for walk, winner in enumerate(run.frame().last.winners):
        y = responses(trace.before, trace.x, walk)
        assert y[winner] == pytest.approx(y.max())


def test_a_biography_is_what_watching_every_batch_would_have_seen():
    run, labels, visits = timeline(0), [-1], []
    for batch in range(1, 71):
        run.step()
        last = run.frame().last
        labels.append(run.frame().read_out.labels[7])
        visits += [
            (batch, last.walks[i].tolist()) for i in range(len(last.walks)) if 7 in last.walks[i]
        ]
        if batch == 40:
            followed = NodeHistory(run, 7)
    followed.follow(run)
    switches = [(b, labels[b - 1], labels[b]) for b in range(1, 71) if labels[b] != labels[b - 1]]
    for life in (followed, NodeHistory(run, 7)):
        assert [(s.batch, s.old, s.new) for s in life.switches] == switches[-5:]
        assert [(v.batch, v.nodes) for v in life.visits] == visits[-5:]


@pytest.mark.parametrize(
    "changes", [{"learning_rate": 0.3}, {"n_clusters": 7}, {"mode": "extended"}]
)
def test_a_fork_shares_its_draws_and_edits_and_leaves_the_run_alone(changes):
    run, alone = timeline(10), timeline(10)
    fork = Fork.with_changes("other", run, changes)
    for main in (run, alone):
        main.step(3)
        main.apply(Command.of("add_share", share=0.1))
        main.step(8)  # past extended mode's replays of the edit
    fork.follow(run)
    assert np.array_equal(weights(run), weights(alone))
    assert not np.array_equal(weights(run), weights(fork.timeline))
    assert np.array_equal(fork.timeline.frame().graph.indices, run.frame().graph.indices)
    assert np.array_equal(*(t.frame().last.walks.nodes[:, :3] for t in (run, fork.timeline)))
    run.undo()
    fork.follow(run)
    assert (fork.timeline.moment.batch, fork.timeline.frame().graph.n_nodes) == (13, 150)


def test_a_change_of_mode_keeps_the_neurons_and_their_colours():
    run = timeline(60)
    before = run.frame()
    for mode in ("extended", "paper"):
        run.apply(Command.of("set", mode=mode))
        assert run.frame().styles.tolist() == before.styles.tolist()
        assert weights(run) == pytest.approx(before.table.by_node().toarray(), rel=0.01)


def test_a_learner_from_scratch_knows_nothing_at_the_edit():
    run = timeline(60)
    run.apply(Command.of("add_share", share=0.1))
    fork = Fork.from_scratch(run, 0)
    assert (fork.timeline.frame().scores.unassigned, run.frame().scores.unassigned) == (165, 15)


def test_recovery_is_the_time_until_quality_is_back():
    run = timeline(100)
    before = run.frame().scores
    run.apply(Command.of("add_share", share=0.2))
    assert recovery(run.frame(), 0).batches is None
    run.step(200)
    took = recovery(run.frame(), 0)
    assert took.walks_per_node == pytest.approx(took.batches * 12 / 180)
    run.seek(100 + took.batches)
    assert run.frame().scores.nmi > before.nmi - 0.02
    run.seek(99 + took.batches)
    assert recovery(run.frame(), 0).batches is None


def test_undo_and_redo_go_through_the_edits_in_turn():
    run, states = timeline(5), []
    for action in ("remove_share", "add_share", "rewire"):
        states.append(weights(run))
        run.apply(Command.of(action, share=0.1))
        run.step(5)
    end = weights(run)
    for state in reversed(states):
        run.undo()
        assert np.array_equal(weights(run), state)
    with pytest.raises(InputError, match="no change"):
        run.undo()
    for _ in states:
        run.redo()
    run.step(5)
    assert np.array_equal(weights(run), end)


@pytest.mark.parametrize(
    ("name", "batches", "nodes", "classes"),
    [
        ("figure-8", [100, 200], 0, 0),
        ("birth", [60], 37, 1),
        ("merge", [60], 0, -1),
        ("churn", list(range(60, 166, 15)), 0, 0),
    ],
)
def test_a_scenario_makes_its_edits_on_time(name, batches, nodes, classes):
    run, playback = timeline(0), Playback(SCENARIOS[name], 0)
    while playback and run.moment.batch < 300:
        run.step()
        playback = playback.advanced(run)
    graph = run.frame().graph
    assert [event.batch for event in run.events] == batches
    assert graph.n_nodes == 150 + nodes
    assert len(set(graph.truth[graph.present])) == len(LFR.truth_names) + classes
