import csv
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

import hippoviz
from hippoviz.cli import main
from tests.browser.driver import ROOT, free_port, serve


@pytest.fixture
def caves(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    edges = nx.connected_caveman_graph(3, 8).edges
    Path("caves.txt").write_text("".join(f"n{b} n{a}\n" for a, b in edges))
    Path("truth.txt").write_text("".join(f"n{node} {node // 8}\n" for node in range(24)))
    return "caves.txt"


def test_info_prints_the_contracts_json(caves, capsys):
    assert main(["info", caves, "--json"]) == 0
    facts = json.loads(capsys.readouterr().out)
    assert facts == {
        "nodes": 24,
        "edges": 84,
        "weighted": False,
        "timed": False,
        "notes": facts["notes"],
    }


@pytest.mark.parametrize("mode", ["paper", "extended"])
def test_cluster_writes_csv_in_file_order_and_scores_on_stderr(caves, capsys, mode):
    assert (
        main(["cluster", caves, "-k", "3", "--mode", mode, "--seed", "1", "--truth", "truth.txt"])
        == 0
    )
    out, err = capsys.readouterr()
    header, *rows = csv.reader(io.StringIO(out))
    assert header == ["node", "cluster"]
    assert [row[0] for row in rows] == list(dict.fromkeys(Path(caves).read_text().split()))
    model = hippoviz.Hippocluster(3, mode=mode, random_state=1)
    assert [int(row[1]) for row in rows] == model.fit_predict(hippoviz.read_graph(caves)).tolist()
    assert "NMI 1.000, AMI 1.000, ARI 1.000" in err


def test_cluster_writes_the_level_that_is_asked_for(tmp_path, capsys):
    path, (sources, targets, _) = tmp_path / "nested.txt", hippoviz.generate("two-levels").edges()
    path.write_text("".join(f"{a} {b}\n" for a, b in zip(sources, targets, strict=True)))
    assert main(["cluster", str(path), "--seed", "1", "--level", "1"]) == 0
    out, err = capsys.readouterr()
    levels = hippoviz.Hippocluster(random_state=1).fit(hippoviz.read_graph(path)).levels_
    assert [int(row.split(",")[1]) for row in out.split()[1:]] == levels[1].tolist()
    assert "Clusters: 4." in err
    assert main(["cluster", str(path), "--seed", "1", "--level", "2"]) == 2
    assert "the levels 0 (16 clusters), 1 (4 clusters)" in capsys.readouterr().err


def test_a_question_about_columns_names_the_flags_that_answer_it(caves, capsys):
    Path("wide.csv").write_text("id,dept,site\nn1,a,north\nn2,b,south")
    assert main(["info", caves, "--truth", "wide.csv"]) == 2
    assert "--truth-attribute" in capsys.readouterr().err
    assert main(["info", "wide.csv"]) == 2
    assert "--source and --target" in capsys.readouterr().err


def test_an_output_file_takes_the_place_of_stdout(caves, capsys):
    assert main(["cluster", caves, "-k", "3", "-o", "out.csv"]) == 0
    assert capsys.readouterr().out == ""
    assert len(Path("out.csv").read_text().splitlines()) == 25


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("info nowhere.csv", "nowhere.csv"),
        ("cluster caves.txt -k 99", "24 nodes"),
        ("cluster caves.txt --level 1", "only level 0 (3 clusters)"),
        ("cluster caves.txt --level -1", "level"),
        ("cluster caves.txt -k many", "'many'"),
        ("cluster caves.txt --truth-attribute colour", "colour"),
        ("cluster caves.txt -o no/such/out.csv", "no folder"),
        ("cluster caves.txt -o ./caves.txt", "replace the input caves.txt"),
        ("cluster caves.txt --truth truth.txt -o truth.txt", "replace the input truth.txt"),
        pytest.param(f"cluster caves.txt -o {'x' * 300}/out.csv", "Cannot write", id="long name"),
        ("sweep caves.txt --vary k=2 --vary k=3", "k is varied twice"),
        ("sweep --vary k=2,3 --truth truth.txt", "needs the FILE"),
        ("sweep caves.txt --stability --seeds 1", "at least 2 seeds"),
        ("--port 0", "port"),
        ("dance", "dance"),
    ],
)
def test_bad_input_gives_status_2_and_one_line(caves, capsys, arguments, cause):
    assert main(arguments.split()) == 2
    out, err = capsys.readouterr()
    assert (out, len(err.splitlines())) == ("", 1)
    assert cause in err


def test_a_failed_run_leaves_an_earlier_output_file(caves):
    Path("out.csv").write_text("earlier")
    assert main(["cluster", caves, "-k", "99", "-o", "out.csv"]) == 2
    assert Path("out.csv").read_text() == "earlier"


def test_csv_is_not_written_under_the_name_of_another_format(caves, capsys):
    assert main(["cluster", caves, "-o", "out.xlsx"]) == 2
    assert "Name it out.csv" in capsys.readouterr().err
    assert not Path("out.xlsx").exists()


def test_a_locked_output_file_is_refused_before_any_work(caves, capsys, monkeypatch):
    def deny(path, *how, opener=Path.open, **more):
        if path.name == "out.csv":
            raise PermissionError(13, "Permission denied")
        return opener(path, *how, **more)

    Path("out.csv").touch()
    monkeypatch.setattr(Path, "open", deny)  # root may write a file of any mode
    assert main(["cluster", "nowhere.csv", "-o", "out.csv"]) == 2
    assert "Cannot write out.csv: Permission denied" in capsys.readouterr().err


def test_the_command_serves_the_app_on_localhost_from_any_folder():
    port = free_port()
    with serve(
        [sys.executable, "-m", "hippoviz", "--port", str(port), "--no-browser"], port
    ) as server:
        assert f"localhost:{port}" in server.log()
        assert "usage statistics" not in server.log()


def test_the_checkout_and_the_package_configure_streamlit_alike():
    name = Path(".streamlit", "config.toml")
    assert (ROOT / name).read_text() == (ROOT / "hippoviz/ui/script" / name).read_text()


def test_a_formula_stays_text_and_the_summary_says_so(tmp_path, capsys):
    (tmp_path / "names.csv").write_text("source,target\n=1+1,-5\n-5,é\n", encoding="utf-8")
    assert main(["cluster", str(tmp_path / "names.csv")]) == 0
    out, err = capsys.readouterr()
    assert out.splitlines()[1:] == ["'=1+1,0", "-5,0", "é,0"]
    assert "apostrophe" in err


def command(*arguments, **options):
    return subprocess.run(
        [sys.executable, "-m", "hippoviz", *arguments], cwd=ROOT, stderr=subprocess.PIPE, **options
    )


def test_help_is_written_though_the_code_page_has_no_greek():
    windows = os.environ | {"PYTHONIOENCODING": "cp1252"}
    assert "η" in command("cluster", "--help", env=windows, stdout=subprocess.PIPE).stdout.decode()


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_gives_status_2_and_one_line():
    with Path("/dev/full").open("wb") as full:
        done = command("info", "assets/two-labs.csv", stdout=full)
    assert done.returncode == 2
    assert done.stderr == b"hippoviz: Cannot write the results: No space left on device.\n"


def test_a_reader_that_has_seen_enough_is_no_error():
    reader, writer = os.pipe()
    os.close(reader)
    done = command("info", "assets/two-labs.csv", stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (0, b"")


@pytest.mark.parametrize(("inside", "said"), [(0.06, True), (0.4, False)])
def test_cluster_says_when_no_groups_stand_out_from_chance(tmp_path, capsys, inside, said):
    graph = nx.planted_partition_graph(4, 50, inside, 0.06, seed=1)
    nx.write_edgelist(graph, tmp_path / "edges.txt", data=False)
    assert main(["cluster", str(tmp_path / "edges.txt"), "--seed", "1"]) == 0
    assert ("No groups stand out from chance" in capsys.readouterr().err) == said


def test_a_timed_file_is_described_and_points_to_follow(tmp_path, capsys):
    (log := tmp_path / "log.csv").write_text("from,to,date\na,b,01/02/2024\nb,c,01/03/2024\n")
    for flags, timed in (([], True), (["--time", "none"], False), (["--no-time"], False)):
        assert main(["info", str(log), "--json", *flags]) == 0
        assert json.loads(capsys.readouterr().out)["timed"] is timed
    assert main(["cluster", str(log), "--day-first"]) == 0
    said = capsys.readouterr().err
    assert "from 1 Feb 2024 to 1 Mar 2024" in said and "hippoviz follow" in said


def test_paths_are_learned_whole_unless_an_option_rules_that_out(tmp_path, capsys):
    (file := tmp_path / "paths.txt").write_text("a b c a 4000000\nx y z 3000000\nz x 1000000\n")
    assert main(["cluster", str(file)]) == 2
    assert "--paths" in capsys.readouterr().err
    for flags, remark in (([], "It learned from the whole"), (["--without", "paths"], "not from")):
        assert main(["cluster", str(file), "--paths", "--seed", "0", *flags]) == 0
        out, said = capsys.readouterr()
        clusters = dict(line.split(",")[:2] for line in out.splitlines()[1:])
        assert clusters["a"] == clusters["c"] != clusters["x"] == clusters["z"] and remark in said


def test_a_sweep_of_stability_prints_its_finding(caves, capsys):
    assert main(["sweep", caves, "--stability", "--seeds", "3", "--jobs", "1"]) == 0
    assert "In 3 runs, no node changed cluster." in "".join(capsys.readouterr())
