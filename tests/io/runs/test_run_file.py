import io
import json
import subprocess
import sys
import zipfile
from dataclasses import fields

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from hippoviz import Hippocluster, InputError, Run, generate, read_graph
from hippoviz.graph.convert import as_graph
from hippoviz.graph.layout.positions import laid_out
from hippoviz.io.read.graph_file import Upload
from hippoviz.io.runs import event_records, run_file
from hippoviz.io.runs.script import script
from hippoviz.io.source import limits
from hippoviz.run import commands
from hippoviz.run.commands import Command
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import PASTED, Generated, Uploaded
from tests.run.test_run import state


def busy_run(mode="extended", graph=None):
    run = Run(
        graph or laid_out(generate("caves", caves=4, size=8)),
        Hippocluster(4, mode=mode, random_state=3),
    )
    run.step(21)
    run.apply("remove_share", share=0.1)
    run.apply("set", max_walk_length=9)
    run.step(21)
    run.add_node("</script>", neighbors=list(run.assignments())[:2])
    run.step(5)
    return run


@pytest.fixture(scope="module")
def saved():
    return run_file.dump(busy_run()._timeline)


def rewritten(data, change):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(packed, "w") as new:
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return packed.getvalue()


@pytest.mark.parametrize("mode", ["paper", "extended"])
@pytest.mark.parametrize("batch", [0, 30, 47])
def test_a_loaded_run_stands_goes_on_and_rewinds_exactly_as_the_original(mode, batch, tmp_path):
    run = busy_run(mode)
    run.seek(batch)
    run.save(tmp_path / "run.hippo")
    loaded = Run.load(tmp_path / "run.hippo")
    for act in (
        lambda r: None,
        lambda r: r.step(60),
        lambda r: r.apply("add_share", share=0.2),
        lambda r: r.seek(25),
    ):
        act(run)
        act(loaded)
        assert state(loaded) == state(run)
        assert loaded._timeline.frame().history == run._timeline.frame().history


@pytest.mark.parametrize("directed", [False, True])
def test_a_loaded_run_repeats_its_edits_though_the_libraries_now_draw_otherwise(
    directed, monkeypatch
):
    edges = [(a, b, 1 + a * b % 3) for a, b in nx.connected_caveman_graph(4, 8).edges]
    weighted = nx.DiGraph() if directed else nx.Graph()
    weighted.add_weighted_edges_from(edges)
    graph = laid_out(as_graph(weighted)) if directed else laid_out(generate("caves", caves=4))
    run = Run(graph, Hippocluster(4, random_state=0))
    first, second, gone = graph.ids[:4], graph.ids[4:8], graph.ids[-1]
    for action, arguments in [
        ("split_community", {"first": first, "second": second}),
        ("remove_nodes", {"nodes": [gone]}),
        ("add_share", {"share": 0.2}),
        ("add_node", {"node": gone, "neighbors": first}),
        ("add_community", {"size": 6}),
        ("set", {"learning_rate": 0.1}),
        ("move_node", {"node": gone, "to": (3, 4)}),
        ("rewire", {"share": 0.3}),
        ("remove_share", {"share": 0.2}),
    ]:
        run.step(2)
        run.apply(action, **arguments)

    def course(timeline):
        for batch in range(20):
            timeline.seek(batch)
            frame = timeline.frame()
            yield [np.asarray(getattr(frame.graph, p.name)).tolist() for p in fields(frame.graph)]
            yield frame.table.values.tolist()

    data, original = run_file.dump(run._timeline), list(course(run._timeline))
    monkeypatch.setattr(commands, "_rng", lambda seed: np.random.default_rng(seed + 1))
    assert list(course(run._timeline)) != original
    assert list(course(run_file.load(data))) == original
    assert list(course(run_file.load(run_file.dump(run_file.load(data))))) == original


def test_edits_beyond_the_bound_on_outcomes_are_replayed_from_their_seeds(monkeypatch):
    monkeypatch.setattr(event_records, "_MOST_EDGES", 1)
    run = busy_run()
    loaded = run_file.load(run_file.dump(run._timeline))
    assert [bool(event.command.recorded) for event in loaded.events] == [True, False, False]
    loaded.seek(44)
    run.seek(44)
    assert loaded.frame().table.values.tolist() == run._timeline.frame().table.values.tolist()


@pytest.mark.parametrize(
    "wrong", [{"added": [[0, 999]]}, {"added": [[0, 0]]}, {"weights": [-1, 1]}, {"nodes": [-1]}]
)
def test_an_outcome_that_does_not_fit_the_graph_is_refused(saved, wrong):
    def change(name, data):
        if not name.endswith(".json"):
            return data
        document = json.loads(data)
        outcome = document["events"][-1]["outcome"]
        outcome |= wrong | ({"weights": [1]} if "added" in wrong else {})
        return json.dumps(document)

    with pytest.raises(InputError, match="do not fit"):
        run_file.load(rewritten(saved, change))


def test_ids_of_any_plain_kind_direction_and_attributes_are_kept(tmp_path):
    graph = nx.DiGraph(
        [((0, "a"), 1), (1, 2.5), (2.5, "1\ud800"), ("1\ud800", np.int64(7)), (1, (0, "a"))]
    )
    run = Run(graph, Hippocluster(walk_kind="directed"))
    run.remove_nodes([(0, "a")])
    run.save(tmp_path / "run.hippo")
    loaded = Run.load(tmp_path / "run.hippo")
    assert read_graph(tmp_path / "run.hippo").ids == tuple(graph)
    assert loaded._timeline.events == run._timeline.events
    run.step(9)
    loaded.step(9)
    assert state(loaded) == state(run)


def test_a_save_that_fails_leaves_the_earlier_file(tmp_path):
    (tmp_path / "run.hippo").write_text("earlier")
    with pytest.raises(InputError, match="node id"):
        Run(nx.Graph([(frozenset("a"), 1)]), Hippocluster()).save(tmp_path / "run.hippo")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


def test_a_run_may_be_larger_than_a_graph_file(tmp_path, monkeypatch):
    busy_run().save(tmp_path / "run.hippo")
    monkeypatch.setattr(limits, "MAX_BYTES", 100)
    assert Run.load(tmp_path / "run.hippo").batch == 47


def test_a_newer_file_asks_for_an_update(saved):
    newer = rewritten(saved, lambda name, data: data.replace(b'"version": 2', b'"version": 3'))
    with pytest.raises(InputError, match="newer hippoviz"):
        run_file.load(newer)


def test_another_kind_of_file_is_named_as_such(tmp_path):
    (tmp_path / "edges.hippo").write_text("a b\n")
    with pytest.raises(InputError, match=r"edges\.hippo: This is not a saved"):
        Run.load(tmp_path / "edges.hippo")


@given(place=st.floats(0, 1, exclude_max=True), byte=st.integers(1, 255), cut=st.booleans())
def test_a_damaged_file_gives_our_error_or_the_very_same_run(saved, place, byte, cut):
    at = int(place * len(saved))
    damaged = saved[:at] if cut else saved[:at] + bytes([saved[at] ^ byte]) + saved[at + 1 :]
    try:
        labels = run_file.load(damaged).frame().read_out.labels
    except InputError:
        return
    assert not cut
    assert np.array_equal(labels, run_file.load(saved).frame().read_out.labels)


@pytest.mark.parametrize(
    "member",
    [
        "learner/neurons",
        "learner/counts",
        "learner/anchors",
        "learner/place",
        "now/targets",
        "walks",
        "styles",
    ],
)
def test_an_index_out_of_range_is_caught_before_any_kernel_sees_it(saved, member):
    def change(name, data):
        if name != f"{member}.npy":
            return data
        np.save(packed := io.BytesIO(), np.load(io.BytesIO(data)) + 10_000)
        return packed.getvalue()

    with pytest.raises(InputError, match="damaged"):
        run_file.load(rewritten(saved, change))


def test_the_app_opens_a_run_that_was_saved_without_a_layout():
    run = busy_run(graph=generate("caves", caves=4, size=8))
    explorer = Explorer(Uploaded(Upload("run.hippo", run_file.dump(run._timeline))), {})
    assert explorer.frame.graph.positions is not None
    assert explorer.frame.table.values.tolist() == run._timeline.frame().table.values.tolist()


NAMES = '=1+1 *a*\n*a* </script>\n</script> """\\\n"""\\ =1+1\né =1+1\n'.replace('"', "'")


@pytest.mark.parametrize(
    "source",
    [
        Generated("lfr", {"n": 120, "mu": 0.3}),
        Uploaded(Upload(PASTED, NAMES.encode())),
        Uploaded(Upload("it's.txt", NAMES.encode()), {"header": False}),
    ],
)
def test_the_script_repeats_the_run_exactly(source, tmp_path):
    explorer = Explorer(source, {"random_state": 4, "n_clusters": 2})
    explorer.apply(Command.of("add_share", share=0.3))
    explorer.reseed()
    explorer.timeline.step(7)
    explorer.apply(Command.of("remove_nodes", nodes=explorer.frame.graph.ids[1:2]))
    explorer.switch_mode("extended")
    explorer.apply(Command.of("add_community", size=6))
    explorer.apply(Command.of("move_node", node=explorer.frame.graph.ids[0], to=(1, 2)))
    explorer.timeline.step(20)
    (tmp_path / "it's.txt").write_text(NAMES, encoding="utf-8")
    code = script(explorer.timeline, source.code())
    check = "print(run._timeline.frame().table.values.tolist())"
    output = subprocess.check_output(
        [sys.executable, "-X", "utf8", "-c", code + check], cwd=tmp_path, encoding="utf-8"
    )
    assert output.splitlines()[-1] == str(explorer.frame.table.values.tolist())
    assert len(output.splitlines()) == explorer.frame.graph.n_nodes + 1
