import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hippoviz import Hippocluster, InputError, Run
from hippoviz.analysis.trace import trace_next_batch
from hippoviz.graph.generate.generators import generate
from hippoviz.run import checkpoints, history
from hippoviz.run.state import RunState

CAVES = generate("caves", caves=4, size=10)
MODES = ["paper", "extended"]
EVERY_MODE = pytest.mark.parametrize("mode", MODES)


def new_run(mode="paper", **options):
    return Run(CAVES, Hippocluster(4, mode=mode, random_state=0, **options))


def state(run):
    frame = run._timeline.frame()
    parts = frame.table.indptr, frame.table.neurons, frame.table.values, frame.wins, frame.styles
    return run.batch, run.assignments(), run.scores(), [part.tobytes() for part in parts]


def edited(run, sizes=(10,)):
    for command in (
        lambda: run.remove_nodes(["3", "14"]),
        lambda: run.apply("set", learning_rate=0.2),
        lambda: run.add_node("new", neighbors=["21", "22"]),
        lambda: run.apply("add_share", share=0.2),
    ):
        command()
        for size in sizes:
            run.step(size)
            yield run.batch


@EVERY_MODE
@given(cuts=st.sets(st.integers(1, 19), max_size=4))
def test_the_grouping_of_batches_and_looking_do_not_matter(mode, cuts):
    whole, pieces = new_run(mode), new_run(mode)
    list(edited(whole, [20]))
    for _ in edited(pieces, np.diff([0, *sorted(cuts), 20]).tolist()):
        pieces.assignments()
        trace_next_batch(pieces._timeline.state.learner)
    assert state(pieces) == state(whole)
    assert pieces._timeline.frame().history == whole._timeline.frame().history


@EVERY_MODE
def test_seeking_gives_exactly_the_state_that_each_batch_had(mode):
    run = new_run(mode)
    states = {batch: state(run) for batch in edited(run, [1] * 25) if batch % 25}
    for batch in np.random.default_rng(0).permutation(list(states)):
        run.seek(batch)
        assert state(run) == states[batch]


def test_stepping_after_a_rewind_gives_the_commands_again_until_a_new_one_is_given():
    run = new_run()
    run.step(10)
    run.remove_nodes(["3"])
    run.step(10)
    run.seek(5)
    assert "3" in run.assignments()
    run.step(10)
    assert "3" not in run.assignments()
    run.seek(5)
    run.remove_nodes(["4"])
    run.step(10)
    assert {"3", "4"} & set(run.assignments()) == {"3"}


@EVERY_MODE
def test_a_new_node_starts_unassigned_and_is_annexed(mode):
    run = new_run(mode)
    run.step(60)
    run.add_node("new", neighbors=["21", "22", "23"])
    assert run.assignments()["new"] == -1
    run.step(15)
    assert run.assignments()["new"] == run.assignments()["22"] >= 0


def test_a_run_ends_where_a_fit_does():
    model = Hippocluster(4, mode="paper", random_state=0, batch_size=20)
    run = Run(CAVES, model)
    run.step(15 * 40 // 20)
    assert list(run.assignments().values()) == model.fit_predict(CAVES).tolist()


def test_networkx_ids_are_kept_as_they_are():
    run = Run(nx.grid_2d_graph(3, 3), Hippocluster(2, random_state=0))
    run.remove_nodes([(0, 0)])
    run.add_node((9, 9), neighbors={(1, 1)})
    assert list(run.assignments())[::8] == [(0, 1), (9, 9)]


@pytest.mark.parametrize(
    ("act", "cause"),
    [
        (lambda run: run.remove_nodes(["3", "nobody"]), "nobody"),
        (lambda run: run.remove_nodes([3]), "ids are text"),
        (lambda run: run.remove_nodes("12"), "list of node ids"),
        (lambda run: run.remove_nodes(CAVES.ids), "every node"),
        (lambda run: run.add_node("3", neighbors=["4"]), "already"),
        (lambda run: run.apply("set", threshold=1), "prunes every weight"),
        (lambda run: run.apply("set", n_clusters=2), "cannot change"),
        (lambda run: run.apply("set", speed=2), "speed"),
        (lambda run: run.apply("remove_share", share=2), "share"),
        (lambda run: run.apply("remove_share"), "share"),
        (lambda run: run.remove_nodes(b"12"), "list of node ids"),
        (lambda run: run.apply("move_node", node="3", to="north"), "coordinates"),
        (lambda run: run.apply("add_community", size=5, attached="no"), "attached"),
        (lambda run: run.apply("explode"), "explode"),
        (lambda run: run.step(-1), "batches"),
        (lambda run: run.seek(0.5), "batch"),
    ],
)
def test_a_command_that_cannot_work_changes_nothing(act, cause):
    run, twin = new_run(), new_run()
    run.step(5)
    with pytest.raises(InputError, match=cause):
        act(run)
    run.step(5)
    twin.step(10)
    assert state(run) == state(twin)


def test_a_long_run_keeps_its_memory_bounded_and_still_rewinds(monkeypatch):
    monkeypatch.setattr(checkpoints, "MEMORY", 100_000)
    monkeypatch.setattr(history, "_MOST_POINTS", 120)
    run = new_run()
    run.step(333)
    then = state(run)
    run.step(2000)
    assert run._timeline.checkpoints.size() <= 100_000
    batches = [point.batch for point in run._timeline.frame().history]
    assert len(batches) <= 120
    assert (batches[0], batches[-1]) == (0, 2333)
    run.seek(333)
    assert state(run) == then


def test_ctrl_c_within_a_batch_leaves_the_run_at_the_batch_before(monkeypatch):
    run, twin, step = new_run(), new_run(), RunState.step

    def interrupted(state):
        if state.moment.batch == 7:
            monkeypatch.undo()
            state.learner.step()
            raise KeyboardInterrupt
        return step(state)

    monkeypatch.setattr(RunState, "step", interrupted)
    with pytest.raises(KeyboardInterrupt):
        run.step(20)
    twin.step(7)
    assert state(run) == state(twin)


def test_a_restart_with_no_seed_replays_as_it_first_went():
    run = new_run()
    run.step(3)
    run.apply("restart", random_state=None)
    run.step(3)
    then = state(run)
    run.seek(0)
    run.seek(6)
    assert state(run) == then


def test_a_run_can_be_saved_after_nodes_were_given_as_a_frozenset(tmp_path):
    run = new_run()
    run.remove_nodes(frozenset({"3", "4"}))
    run.add_node("new", neighbors=frozenset({"5"}))
    run.save(tmp_path / "run.hippo")
    assert state(Run.load(tmp_path / "run.hippo")) == state(run)


def test_a_frozenset_can_still_be_a_nodes_id():
    run, group = new_run(), frozenset({"3", "4"})
    run.add_node(group, neighbors=["5"])
    assert group in run.assignments()
    run.remove_nodes([group])
    assert group not in run.assignments()


@EVERY_MODE
def test_settings_can_change_with_more_neurons_than_the_run_first_had_nodes(mode):
    run = new_run(mode)
    run.apply("add_nodes", count=100)
    run.apply("restart", n_clusters=50)
    run.apply("set", batch_size=7)
    run.step()
    assert run.scores()["walks"] == 7


def test_a_numpy_integer_counts_batches_as_any_other():
    run = new_run()
    run.step(120)
    run.step(np.int8(100))
    assert run.batch == 220


def test_the_class_in_place_of_a_model_is_refused():
    with pytest.raises(InputError, match=r"such as Hippocluster\(\)"):
        Run(CAVES, Hippocluster)
