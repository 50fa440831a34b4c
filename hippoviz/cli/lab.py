"""`hippoviz reproduce` and `hippoviz sweep`."""

import argparse
import signal
from collections.abc import Iterable, Mapping
from pathlib import Path

from hippoviz.cli.flags import learner_options, read
from hippoviz.cli.output import progress_line, say, write
from hippoviz.errors import InputError
from hippoviz.graph.generate.generators import generate
from hippoviz.io.writing import write_atomically
from hippoviz.lab.paper.claims import paper_figures
from hippoviz.lab.paper.experiments import FULL, QUICK
from hippoviz.lab.runner import Runner, Study
from hippoviz.lab.stability import Stability
from hippoviz.lab.sweep import Sweep, parse_axis
from hippoviz.lab.trials import Recipe
from hippoviz.lab.workers import DaskWorkers, LocalWorkers
from hippoviz.learn.settings import TRUE_K
from hippoviz.parameters import Value
from hippoviz.ui.lab.files import failures, paper_files, stability_csv, sweep_files

RESULTS = "trials.jsonl"
_FAILURES_SHOWN = 10


def reproduce(arguments: argparse.Namespace) -> None:
    runner = _run(QUICK if arguments.quick else FULL, arguments)
    for figure in paper_figures(runner.done, judged=True):
        verdicts = (f"  {v.outcome}: {v.claim} {v.measured}\n" for v in figure.verdicts)
        write(f"{figure.title}\n{''.join(verdicts)}")
    _write_files(arguments.output, paper_files(runner))


def sweep(arguments: argparse.Namespace) -> None:
    axes = _axes(arguments.vary or ())
    if not arguments.file and (arguments.truth or arguments.truth_attribute or arguments.nodes):
        raise InputError("A ground truth or a node table needs the FILE that it describes.")
    graph = read(arguments) if arguments.file else generate("lfr")
    options = learner_options(arguments)
    if not arguments.file and options["mode"] == "paper" and options["n_clusters"] == "auto":
        options["n_clusters"] = TRUE_K
    if arguments.stability:
        stability = Stability(graph, options, arguments.seeds)
        done = _run(stability, arguments).done
        write(f"{stability.finding(done)}\n")
        _write_files(arguments.output, {"stability.csv": stability_csv(stability, done)})
        return
    score = arguments.score or ("modularity" if graph.truth is None else "nmi")
    if score == "nmi" and graph.truth is None:
        raise InputError("NMI needs a ground truth: give --truth or --truth-attribute.")
    study = Sweep(graph if arguments.file else Recipe.of("lfr"), options, axes, arguments.seeds)
    runner = _run(study, arguments)
    figure = study.figure(runner.done, score)
    across = figure.x_label
    for curve in figure.curves:
        rows = (f"  {across} {p.x:g}: {p.mean:.3f} ± {p.margin:.3f}\n" for p in curve.points)
        write(f"{curve.name}\n{''.join(rows)}")
    if best := study.k_by_modularity(runner.done):
        write(f"Modularity is highest at k = {best}.\n")
    _write_files(arguments.output, sweep_files(runner, study, score))


def _axes(texts: Iterable[str]) -> dict[str, tuple[Value, ...]]:
    axes = {}
    for text in texts:
        name, _, values = text.partition("=")
        name = name.replace("-", "_")
        if name in axes:
            raise InputError(f"{name} is varied twice. Give all its values at once, with commas.")
        axes[name] = parse_axis(name, values)
    return axes


def _run(study: Study, arguments: argparse.Namespace) -> Runner:
    """Carry out the trials that are not yet in the output folder, and report any that failed."""
    folder, scheduler = arguments.output, arguments.scheduler
    workers = DaskWorkers(scheduler) if scheduler else LocalWorkers(arguments.jobs)
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)  # stop as for Ctrl-C
    try:
        folder.mkdir(parents=True, exist_ok=True)
        (folder / RESULTS).touch()
        runner, report = Runner(study, folder / RESULTS), progress_line()
        runner.run(workers, lambda: report(runner.progress))
    except OSError as error:
        reason = error.strerror or error
        raise InputError(f"The trials in {folder} could not go on: {reason}.") from error
    except KeyboardInterrupt:
        say(f"\nThe finished trials are in {folder / RESULTS}. Give the same command to go on.")
        raise
    finally:
        signal.signal(signal.SIGTERM, before)
    done, failed = len(runner.done), len(runner.failed)
    say(f"{done:,} trials done, {runner.resumed:,} of them earlier; {failed:,} failed.")
    if not done:
        raise InputError(f"Every trial failed. The first: {runner.failed[0][1]}")
    for trial, why in failures(runner)[:_FAILURES_SHOWN]:
        say(f"Failed: {trial}: {why}")
    return runner


def _write_files(folder: Path, files: Mapping[str, str]) -> None:
    for name, text in files.items():
        write_atomically(folder / name, text.encode())
    say(f"Written to {folder}: {', '.join(files)}.")
