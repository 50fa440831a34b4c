import csv
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import Future
from dataclasses import dataclass, replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from hippoviz import InputError, generate
from hippoviz.cli import main
from hippoviz.graph.edit import edits
from hippoviz.lab.figures import curves
from hippoviz.lab.paper.claims import paper_figures
from hippoviz.lab.paper.experiments import PAPER, RRWS, Reproduction, tuned
from hippoviz.lab.race import Race
from hippoviz.lab.runner import Runner
from hippoviz.lab.stability import Stability
from hippoviz.lab.sweep import Sweep, parse_axis
from hippoviz.lab.trials import Recipe, Trial, carry_out
from hippoviz.lab.workers import LocalWorkers
from hippoviz.ui.lab.files import paper_files
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import Generated
from tests.browser.driver import free_port

CAVES = generate("caves", caves=5, size=8)
OPTIONS = {"mode": "paper", "n_clusters": 5, "random_state": 0}


class Inline:
    """Workers that are this process."""

    count = 0

    def slots(self):
        return 1

    def submit(self, trial):
        self.count += 1
        future = Future()
        future.set_result(carry_out(trial))
        return future

    def close(self):
        pass


def finished(study, file=None, workers=None):
    runner = Runner(study, file)
    runner.run(workers or Inline())
    return runner


def rows(path):
    """Without the timings, which no two runs share."""
    with Path(path).open() as file:
        return [
            {name: cell for name, cell in row.items() if name != "seconds"}
            for row in csv.DictReader(file)
        ]


def test_an_interval_is_students():
    point = curves([("a", 1, 1.0), ("a", 1, 2.0), ("a", 1, 3.0)])[0].points[0]
    assert (point.mean, point.margin) == pytest.approx((2, 4.303 / 3**0.5), rel=1e-3)


@pytest.fixture(scope="module")
def reproduced():
    return finished(Reproduction((200,), 2, (200,), (1, 4, 38), (200,), 1))


def test_the_reproduction_tunes_on_one_graph_and_scores_on_others(reproduced):
    done, best = reproduced.done, tuned(reproduced.done)
    assert (len(done), reproduced.failed) == (reproduced.study.size, [])
    training = {trial.graph for trial, _ in done if trial.tags["figure"] == "tuning"}
    assert training.isdisjoint(trial.graph for trial, _ in done if trial.tags["figure"] != "tuning")
    scores = {
        t.key: r["nmi"] for t, r in done if (t.tags["figure"], t.tags["line"]) == ("tuning", RRWS)
    }
    assert scores[Trial("method", training.pop(), best[RRWS, 200]).key] == max(scores.values())
    assert set(paper_files(reproduced)) == {
        *(f"figure-{n}.csv" for n in range(4, 9)),
        "claims.csv",
        "report.html",
    }


@pytest.mark.parametrize("nmi", [0.0, 1.0])
def test_a_verdict_follows_the_measurements(reproduced, nmi):
    done = [(t, r | {"nmi": nmi} if t.tags["line"] == PAPER else r) for t, r in reproduced.done]
    figures = paper_figures(done, judged=True)
    assert all(figure.verdicts for figure in figures)
    assert [verdict.held for verdict in figures[0].verdicts] == [bool(nmi)] * 2


def test_a_sweep_of_k_finds_the_caves_by_modularity():
    sweep = Sweep(CAVES, OPTIONS, {"k": parse_axis("k", "2, 5 12")}, 3)
    assert sweep.k_by_modularity(finished(sweep).done) == 5


@pytest.mark.parametrize("mode", ["paper", "extended"])
def test_the_explorer_opens_the_very_run_that_a_trial_scored(mode):
    options = {"mode": mode, "n_clusters": "true", "random_state": 3}
    [(trial, result)] = finished(
        Sweep(Recipe.of("lfr"), options, {"mu": [0.5], "walk_length": [4]}, 1)
    ).done
    explorer = Explorer.from_trial(
        Generated("lfr", dict(trial.graph.values)), trial.options, result["batches"]
    )
    assert explorer.frame.scores.nmi == result["nmi"] < 1


def test_a_failed_trial_is_reported_and_loses_no_other():
    runner = finished(Sweep(CAVES, OPTIONS, {"k": [5, 99]}, 2))
    assert len(runner.done) == 2
    assert ["40 nodes" in why for _, why in runner.failed] == [True, True]


@dataclass(frozen=True)
class Listed:
    trials: list
    size = 0

    def rounds(self, done):
        yield self.trials


class Fatal(str):
    """Ends the process that unpickles it."""

    def __reduce__(self):
        return os._exit, (1,)


def test_a_worker_that_dies_costs_only_its_own_trial():
    trials = [Trial("run", CAVES, OPTIONS | {"random_state": seed}) for seed in range(3)]
    trials.insert(1, Trial(Fatal("run"), CAVES, {}))
    runner = finished(Listed(trials), workers=LocalWorkers(2))
    assert (len(runner.done), [trial for trial, _ in runner.failed]) == (3, [trials[1]])


def test_a_cancelled_study_resumes_from_its_file_even_past_a_torn_line(tmp_path):
    sweep, file = Sweep(CAVES, OPTIONS, {"k": [3, 4, 5]}, 2), tmp_path / "trials.jsonl"
    first = Runner(sweep, file)
    first.run(Inline(), lambda: len(first.done) == 4 and first.cancelled.set())
    file.write_bytes(file.read_bytes()[:-9])
    second = finished(sweep, file, workers := Inline())
    assert (workers.count, second.resumed) == (3, 3)
    assert second.study.figure(second.done, "nmi") == sweep.figure(finished(sweep).done, "nmi")
    assert finished(Sweep(generate("caves"), OPTIONS, sweep.axes, 2), file).resumed == 0


def test_work_that_two_figures_share_is_done_once_and_keeps_its_time_when_resumed(tmp_path):
    trials = [Trial("run", CAVES, OPTIONS, {"figure": figure}) for figure in (4, 6)]
    study = SimpleNamespace(size=2, rounds=lambda done: [trials])
    first = finished(study, tmp_path / "trials.jsonl", workers := Inline())
    assert (workers.count, first.progress) == (1, 1)
    assert finished(study, tmp_path / "trials.jsonl").done == first.done


def test_only_a_node_between_two_caves_is_unstable():
    graph = edits.add_node(CAVES, "between", [2, 3, 10, 11], np.random.default_rng(0))
    study = Stability(graph, {"mode": "extended"}, 12)
    assert np.flatnonzero(study.disagreement(finished(study).done)[1]).tolist() == [40]


def test_stability_counts_its_seeds_up_from_the_given_one():
    (trials,) = Stability(CAVES, {"random_state": 7}, 2).rounds([])
    assert [trial.options["random_state"] for trial in trials] == [7, 8]


def test_every_method_enters_the_race_once():
    race = Race(CAVES, 5, 0)
    entries = dict(race.entries(finished(race).done))
    assert len(entries) >= 8
    assert entries["Leiden"]["nmi"] == entries["RRWS"]["nmi"] == pytest.approx(1)


@pytest.mark.parametrize(("truth", "score"), [(CAVES.truth, "nmi"), (None, "modularity")])
def test_the_race_lists_the_best_first(truth, score):
    race = Race(replace(CAVES, truth=truth), 2, 0)
    scores = [result[score] for _, result in race.entries(finished(race).done)]
    assert scores == sorted(scores, reverse=True)
    assert scores[0] > scores[-1]


def test_impossible_sweeps_are_refused_by_name():
    with pytest.raises(InputError, match="LFR"):
        Sweep(CAVES, OPTIONS, {"mu": [0.1]}, 1)
    with pytest.raises(InputError, match="learning_rate"):
        parse_axis("learning_rate", "0.1, 7")


SWEEP = [
    "sweep",
    "--mode",
    "paper",
    "--vary",
    "mu=0.1,0.3,0.5",
    "--vary",
    "learning_rate=0.02,0.1",
    "--seeds",
    "25",
]


@pytest.fixture(scope="module")
def local_rows(tmp_path_factory):
    folder = tmp_path_factory.mktemp("local")
    assert main([*SWEEP, "-o", str(folder)]) == 0
    assert "<h2>NMI by Mixing" in (folder / "report.html").read_text(encoding="utf-8")
    return rows(folder / "sweep.csv")


def start_sweep(folder, *flags):
    """Returns once it has some results."""
    process = subprocess.Popen(
        [sys.executable, "-m", "hippoviz", *SWEEP, "-o", folder, *flags],
        stderr=subprocess.PIPE,
        text=True,
        # Tests that were started in the background would otherwise hand down an ignored Ctrl-C.
        preexec_fn=None
        if os.name == "nt"
        else lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    for _ in range(6000):
        if (folder / "trials.jsonl").exists() and (folder / "trials.jsonl").read_text().count(
            "\n"
        ) >= 10:
            return process
        assert process.poll() is None, process.stderr.read()
        time.sleep(0.02)
    process.kill()
    raise TimeoutError


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM], ids=["Ctrl-C", "SIGTERM"])
def test_a_signal_stops_the_command_cleanly_and_it_then_resumes(stop, local_rows, tmp_path, capsys):
    process = start_sweep(tmp_path)
    process.send_signal(stop)
    said = process.communicate(timeout=60)[1]
    assert (process.returncode, "Traceback" in said) == (130, False)
    assert main([*SWEEP, "-o", str(tmp_path)]) == 0
    assert ", 0 of them earlier" not in capsys.readouterr().err
    assert rows(tmp_path / "sweep.csv") == local_rows


def test_dask_gives_the_local_results_though_a_worker_is_ended_midway(local_rows, tmp_path):
    pytest.importorskip("distributed")
    port, dask = str(free_port()), [sys.executable, "-m", "dask"]
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    worker = [*dask, "worker", f"tcp://127.0.0.1:{port}", "--nthreads", "1", "--no-nanny", *local]
    commands = [*dask, "scheduler", "--port", port, *local], worker, worker
    processes = [
        subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL) for command in commands
    ]
    try:
        from distributed import Client

        with Client(f"tcp://127.0.0.1:{port}", timeout=60) as client:
            client.wait_for_workers(2, timeout=60)
        processes.append(start_sweep(tmp_path, "--scheduler", f"tcp://127.0.0.1:{port}"))
        processes[1].kill()
        assert (tmp_path / "trials.jsonl").read_text().count("\n") < len(local_rows)
        assert "0 failed" in processes[-1].communicate(timeout=120)[1]
    finally:
        for process in processes:
            process.kill()
            process.wait()
    assert rows(tmp_path / "sweep.csv") == local_rows
