"""Runs on timed edges and on recorded paths: rewinding, saving, and every export."""

import csv
import io
import zipfile

import numpy as np
import pytest

from hippoviz import Hippocluster, InputError, Run, generate, read_graph
from hippoviz.cli import main
from hippoviz.io.export.catalogue import EXPORTS, EXPORTS_OVER_TIME
from hippoviz.io.read.graph_file import Upload
from hippoviz.io.runs import run_file
from hippoviz.io.runs.script import script
from hippoviz.ui.messages.handlers import handle
from hippoviz.ui.offline import OFFLINE_PAGE
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import Generated, Uploaded
from hippoviz.ui.views.payload import payload
from hippoviz.ui.views.tree import to_html


def journeys():
    """Every second stop is one of three hubs, which all four groups share."""
    rng = np.random.default_rng(0)
    lines = (
        " ".join(f"{'abcd'[line % 4]}{rng.integers(10)} hub{rng.integers(3)}" for _ in range(4))
        for line in range(1200)
    )
    return Upload("journeys.txt", "\n".join(lines).encode())


def track():
    time = np.arange(4000) / 20
    rows = (f"{t},{np.sin(0.41 * t):.4f},{np.sin(0.67 * t):.4f}" for t in time)
    return Upload("rat.csv", "\n".join(["t,x,y", *rows]).encode())


SOURCES = {
    "timed edges": Generated("school-day", {"size": 10}),
    "paths": Uploaded(journeys(), {"paths": True}),
    "a track": Uploaded(track()),
}


def opened(name, mode="extended"):
    return Explorer(SOURCES[name], {"mode": mode, "random_state": 1})


def looks(timeline):
    frame = timeline.frame()
    return [a.tolist() for a in (frame.read_out.labels, frame.table.values, frame.graph.positions)]


@pytest.mark.parametrize("name", SOURCES)
def test_a_rewind_a_saved_run_and_the_script_all_give_the_same_run(
    name, tmp_path, monkeypatch, capsys
):
    explorer = opened(name)
    timeline = explorer.timeline
    timeline.step(20)
    explorer.configure(resolution=1.1)
    timeline.step(20)
    at_40 = looks(timeline)
    timeline.step(10)
    at_50 = looks(timeline)
    timeline.seek(40)
    assert looks(timeline) == at_40
    loaded = run_file.load(run_file.dump(timeline))
    assert looks(loaded) == at_40
    for batch in 3, 50:
        loaded.seek(batch)
    assert looks(loaded) == at_50

    monkeypatch.chdir(tmp_path)
    if file := getattr(explorer.source, "file", None):
        (tmp_path / file.name).write_bytes(file.data)
    exec(script(timeline, explorer.source.code()), {})
    printed = [int(line.split("\t")[1]) for line in capsys.readouterr().out.splitlines()]
    assert printed == np.array(at_40[0])[timeline.frame().graph.present].tolist()


@pytest.mark.parametrize("name", SOURCES)
def test_every_export_and_every_panel_can_be_made(name):
    explorer = opened(name)
    explorer.timeline.step(4)
    for export in *EXPORTS.values(), OFFLINE_PAGE:
        assert len(export.make(explorer.timeline.copy())) > 100
    handle(explorer, "pick", {"node": 0})
    for panel in explorer.panels:
        handle(explorer, "panel", {"value": panel})
        assert payload(explorer, "")["panel"] == panel


def test_recorded_walks_are_the_files_own_paths_without_deleted_nodes():
    graph = read_graph(io.StringIO("a b c d e\nx y z\n"), paths=True)
    run = Run(
        graph, Hippocluster(2, mode="paper", walk_kind="recorded", max_walk_length=3, batch_size=3)
    )

    def walks():
        run.step()
        last = run._timeline.frame().last.walks
        return sorted("".join(graph.ids[node] for node in last[walk]) for walk in range(3))

    assert walks() == ["abc", "cde", "xyz"]
    run.remove_nodes(["d"])
    assert walks() == ["abc", "ce", "xyz"]
    with pytest.raises(InputError, match="file of paths"):
        Hippocluster(walk_kind="recorded").fit(generate("karate"))


def test_the_explorer_finds_groups_that_only_whole_paths_show():
    explorer = opened("paths")
    explorer.timeline.step(120)
    frame = explorer.frame
    found = {
        (id_[0], label)
        for id_, label in zip(frame.graph.ids, frame.read_out.labels, strict=True)
        if id_[0] != "h"
    }
    assert len(found) == len({label for _, label in found}) == 4


def test_a_run_through_time_tells_its_events_stops_at_its_end_and_refuses_edits():
    explorer = Explorer(Generated("school-day"), {"mode": "paper", "random_state": 1})
    handle(explorer, "play", {"playing": True})
    captions, places = [], [explorer.frame.graph.positions]
    while explorer.view.playing:
        handle(explorer, "advance", {})
        captions.append(payload(explorer, "")["caption"])
        places.append(explorer.frame.graph.positions)
    assert any(text.startswith("At 12:") and "merged" in text for text in captions)
    assert captions[-1].endswith("The recording ends here.")
    assert np.abs(np.diff(places, axis=0)).max() < 0.08 * np.ptp(places[0], axis=0).max()

    handle(explorer, "seek", {"batch": 5})
    handle(explorer, "pick", {"node": 30})
    strip = to_html(payload(explorer, "")["strip"][1])
    assert "Go to 15:55" in strip
    assert "hv-course" in strip
    handle(explorer, "change", {"name": "remove", "graph_key": "", "nodes": []})
    assert "cannot be edited" in explorer.notice
    with pytest.raises(InputError, match="extended mode"):
        explorer.switch_mode("paper")


def test_the_command_and_the_explorer_write_the_same_tables(tmp_path, capsys):
    graph = generate("school-day", size=10)
    edges, path = graph.recording, tmp_path / "day.csv"
    rows = zip(map(edges.csv_text, edges.times), edges.sources, edges.targets, strict=True)
    path.write_text(
        "time,from,to\n" + "".join(f"{t},={a},={b}\n" for t, a, b in rows).replace("=", "=p")
    )
    assert main(["follow", str(path), "--seed", "1", "--events", str(tmp_path / "events.csv")]) == 0
    out, err = capsys.readouterr()
    assert "minutes (--every)" in err
    assert next(csv.DictReader(io.StringIO(out)))["node"].startswith("'=p")

    explorer = Explorer(Uploaded(Upload(path.name, path.read_bytes())), {"random_state": 1})
    explorer.timeline.step(1000)
    tables = [e.make(explorer.timeline).decode("utf-8-sig") for e in EXPORTS_OVER_TIME.values()]
    assert tables == [out, (tmp_path / "events.csv").read_text()]
    assert main(["follow", str(path), "-o", str(path)]) == 2


@pytest.mark.parametrize(
    "part", ["recording/sources", "learner/edge_keys", "learner/live_clusters", "moves"]
)
def test_a_saved_run_through_time_with_a_damaged_array_is_refused(part):
    explorer = opened("timed edges")
    explorer.timeline.step(3)
    damaged = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(run_file.dump(explorer.timeline))) as saved,
        zipfile.ZipFile(damaged, "w") as archive,
    ):
        for name in saved.namelist():
            with archive.open(name, "w") as member:
                if name == f"{part}.npy":
                    np.save(member, np.load(io.BytesIO(saved.read(name))) + 1000)
                else:
                    member.write(saved.read(name))
    with pytest.raises(InputError, match="damaged"):
        run_file.load(damaged.getvalue())
