"""`hippoviz info` and `hippoviz cluster`."""

import argparse
import json
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.cli.flags import learner_options, read, reading_options
from hippoviz.cli.output import deliver, progress_line, say, write
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.graph.recording import RecordedPaths, TimedEdges
from hippoviz.io.csv_output import assignments_csv, escape_formula
from hippoviz.io.writing import check_writable
from hippoviz.learn.settings import Options
from hippoviz.words import count

if TYPE_CHECKING:
    from hippoviz.learn.fitting import Result

# Levels take about as long as the fit, so above this size they wait to be asked for.
_MOST_EDGES_TO_COUNT_LEVELS = 200_000
_SAMPLED_WALKS = "min_walk_length", "max_walk_length", "walks_per_node"
_EXPORTS = ".json", ".graphml", ".gexf", ".png", ".svg", ".gif", ".html", ".hippo", ".py"
_NOT_CSV = *_EXPORTS, ".xlsx", ".xls", ".ods", ".gml", ".gz", ".zip", ".pdf", ".jpg", ".jpeg"


class _Learned(NamedTuple):
    result: "Result"
    find_levels: Callable[[], list[Ints]]
    walks: int
    remarks: list[str]  # on how it was learned


def info(arguments: argparse.Namespace) -> None:
    graph = read(arguments)
    if arguments.json:
        facts = {"nodes": graph.n_nodes, "edges": graph.n_edges, "weighted": graph.weighted}
        timed = isinstance(graph.recording, TimedEdges)
        write(json.dumps({**facts, "timed": timed, "notes": list(graph.notes)}) + "\n")
    else:
        write("\n".join(describe(graph)) + "\n")
        if graph.attributes:
            write(f"Node attributes: {', '.join(graph.attributes)}.\n")


def cluster(arguments: argparse.Namespace) -> None:
    if arguments.output:
        check_output(arguments.output, arguments)
    exports = {}
    for path in arguments.export:
        from hippoviz.cli.export import chosen

        exports[path] = chosen(path, arguments, reading_options(arguments))
        _check_target(path, arguments)
        if arguments.output and path.resolve() == arguments.output.resolve():
            raise InputError(f"-o and --export both name {path}. Name another file for one.")
    graph = read(arguments)

    # Imported late, so that `info` and the error for a bad file do not wait for numba.
    from hippoviz.analysis.metrics import summary
    from hippoviz.learn import fitting

    options, started = fitting.with_seed(learner_options(arguments)), time.perf_counter()
    result, find_levels, walks, remarks = _learn(graph, options)
    labels, about_levels = result.read_out.labels, list[str]()
    cheap = options["mode"] != "paper" and graph.n_edges <= _MOST_EDGES_TO_COUNT_LEVELS
    if arguments.level is not None or cheap:
        labels, about_levels = _chosen(find_levels(), arguments.level or 0)
    seconds, text = time.perf_counter() - started, assignments_csv(graph, labels)
    deliver(text, arguments.output)
    if any(escape_formula(str(node)) != str(node) for node in graph.ids):
        say("Ids that a spreadsheet would run as formulas are written with a leading apostrophe.")
    mode = "paper mode" if options["mode"] == "paper" else "extended mode (ours, not the paper's)"
    run = f"Hippocluster in {mode}, seed {options['random_state']}, {seconds:.1f} s."
    say("\n".join([*describe(graph), run, *about_levels, *summary(graph, labels), *remarks]))
    if exports:
        from hippoviz.cli.export import write_all
        from hippoviz.run.fitted import of_labels

        write_all(exports, graph, options, of_labels(labels) if arguments.level else result, walks)


def _learn(graph: Graph, options: Options) -> _Learned:
    from hippoviz.cli.paths import learn_paths
    from hippoviz.learn import fitting
    from hippoviz.learn.levels.stack import stack_levels

    remarks = []
    if isinstance(graph.recording, TimedEdges):
        remarks = [
            "These are the clusters of all times together. `hippoviz follow` shows how they change."
        ]
    elif isinstance(graph.recording, RecordedPaths):
        samples = options["walk_kind"] != "plain" or any(options[name] for name in _SAMPLED_WALKS)
        off = isinstance(without := options["without"], tuple) and "paths" in without
        if options["mode"] == "extended" and not samples and not off:
            return _Learned(*learn_paths(graph, graph.recording, options))
        remarks = [
            "With these options it learned from walks on the graph, not from the whole paths."
        ]
    learner = fitting.fit(graph, options, progress_line())
    result = fitting.result(learner)
    levels = partial(stack_levels, graph, result.read_out.labels, learner.settings, learner.seed)
    return _Learned(result, levels, learner.walker.cursor.drawn, remarks)


def _chosen(levels: list[Ints], level: int) -> tuple[Ints, list[str]]:
    """The labels of one level, and the summary's line about the levels."""
    sizes = (len(np.unique(labels[labels >= 0])) for labels in levels)
    names = ", ".join(f"{n} ({count(size, 'cluster')})" for n, size in enumerate(sizes))
    if level >= len(levels):
        only = "only level" if len(levels) == 1 else "the levels"
        raise InputError(f"There is no level {level}. With this seed the graph has {only} {names}.")
    if len(levels) == 1:
        return levels[0], ["There is one level: no groups of clusters stand out from chance."]
    return levels[level], [f"Levels: {names}. This is level {level}; --level chooses another."]


def check_output(output: Path, arguments: argparse.Namespace) -> None:
    if (suffix := output.suffix.lower()) in _NOT_CSV:
        advice = f"Name it {output.stem}.csv."
        if arguments.command == "cluster":
            other = output if suffix in _EXPORTS else f"{output.stem}.png, for example"
            advice = f"Name it {output.stem}.csv, or use --export {other}."
        raise InputError(f"The output is CSV, so it cannot be {output.name}. {advice}")
    _check_target(output, arguments)


def _check_target(output: Path, arguments: argparse.Namespace) -> None:
    check_writable(output)
    for given in filter(None, (arguments.file, arguments.truth, arguments.nodes)):
        with suppress(OSError):  # either may not exist
            if output.is_file() and output.samefile(given):
                raise InputError(f"The output would replace the input {given}. Name another file.")


def describe(graph: Graph) -> list[str]:
    weighted, weights = "weighted" if graph.weighted else "unweighted", graph.edges()[2]
    if not graph.weighted and weights.max(initial=1) > 1:
        weighted = f"weighted by how often each is listed (up to {weights.max():,.0f} times)"
    return [f"{graph.n_nodes:,} nodes, {graph.n_edges:,} edges, {weighted}.", *graph.notes]
