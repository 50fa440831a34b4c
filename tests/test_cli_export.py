import csv
import io
import json
import runpy
from pathlib import Path

import networkx as nx
import pytest
from PIL import Image

import hippoviz
from hippoviz.cli import main

TYPED = Path(__file__).parent / "io/read/cases/tools/typed_attributes.graphml"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def cluster(capsys, file, *exports, more=()):
    flags = [word for name in exports for word in ("--export", name)]
    assert main(["cluster", str(file), "--seed", "1", *flags, *more]) == 0
    return dict(list(csv.reader(io.StringIO(capsys.readouterr().out)))[1:])


def rows(name):
    return list(csv.DictReader(io.StringIO(Path(name).read_text(encoding="utf-8-sig"))))


@pytest.mark.parametrize("more", [(), ("--mode", "paper")])
def test_each_export_has_the_clusters_that_the_command_prints(capsys, more):
    names = "a.csv a.json a.png a.svg a.html a-memberships.csv place_fields.png"
    printed = cluster(capsys, TYPED, *names.split(), more=more)
    assert printed == cluster(capsys, TYPED, more=more)
    assert {row["node"]: row["cluster"] for row in rows("a.csv")} == printed
    assert "team" in rows("a.csv")[0] and "membership" in rows("a-memberships.csv")[0]
    assert json.loads(Path("a.json").read_text())["settled"]
    assert Image.open("a.png").size != Image.open("place_fields.png").size
    assert "<svg" in Path("a.svg").read_text() and "<html" in Path("a.html").read_text()


def test_exports_of_a_whole_run_play_it_until_it_has_settled(capsys):
    cluster(capsys, TYPED, "a.hippo", "history.csv", "a.py", "a.gif", more=("--no-weights",))
    run = hippoviz.Run.load("a.hippo")
    assert int(rows("history.csv")[-1]["batch"]) == run.batch > 0
    assert runpy.run_path("a.py")["run"].assignments() == run.assignments()
    assert Image.open("a.gif").n_frames > 1


def test_an_export_follows_the_chosen_level(capsys):
    graph = hippoviz.generate("two-levels")
    ends = zip(*graph.edges()[:2], strict=True)
    Path("g.txt").write_text("".join(f"{a} {b}\n" for a, b in ends))
    printed = cluster(capsys, "g.txt", "a.csv", more=("--level", "1"))
    assert {row["node"]: row["cluster"] for row in rows("a.csv")} == printed
    assert len(set(printed.values())) < len(set(cluster(capsys, "g.txt").values()))


def test_paths_are_exported_too(capsys):
    Path("p.txt").write_text("a b c a\nx y z x\n" * 20)
    printed = cluster(capsys, "p.txt", "a.csv", "a.svg", more=("--paths",))
    assert {row["node"]: row["cluster"] for row in rows("a.csv")} == printed


@pytest.mark.parametrize("through_a_saved_run", [False, True])
@pytest.mark.parametrize(
    ("name", "reader"), [("a.graphml", nx.read_graphml), ("a.gexf", nx.read_gexf)]
)
def test_networks_keep_types_and_the_edges_attributes(capsys, name, reader, through_a_saved_run):
    if through_a_saved_run:
        cluster(capsys, TYPED, "a.hippo")
    cluster(capsys, "a.hippo" if through_a_saved_run else TYPED, name)
    given, written = nx.read_graphml(TYPED), reader(name)
    pairs = [(given.nodes[n], written.nodes[n]) for n in given]
    pairs += [(given.edges[e], written.edges[e]) for e in given.edges]
    for before, after in pairs:
        assert {k: repr(after[k]) for k in before} == {k: repr(v) for k, v in before.items()}


def test_a_tables_values_get_the_types_that_they_show(capsys):
    Path("e.csv").write_text("from,to,since,code,ok\na,b,1999,007,true\nb,c,,12,false\n")
    cluster(capsys, "e.csv", "a.graphml")
    edges = nx.read_graphml("a.graphml").edges
    assert edges["a", "b"] == {"since": 1999, "code": "007", "ok": True}
    assert edges["b", "c"] == {"code": "12", "ok": False}


@pytest.mark.parametrize(
    ("flags", "advice"),
    [
        (["-o", "picture.png"], "--export picture.png"),
        (["--export", "picture.bmp"], ".png"),
        (["--export", "a.csv", "-o", "a.csv"], "both name"),
        (["--export", "a.gif", "--level", "1"], "no --level"),
    ],
)
def test_a_name_that_cannot_work_is_refused_before_anything_is_written(capsys, flags, advice):
    assert main(["cluster", str(TYPED), *flags]) == 2
    assert advice in capsys.readouterr().err and not list(Path().iterdir())
