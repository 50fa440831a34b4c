"""`hippoviz info` and `hippoviz cluster`."""

import argparse
import json
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.cli.flags import learner_options, read
from hippoviz.cli.output import deliver, progress_line, say, write
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.graph.recording import RecordedPaths, TimedEdges
from hippoviz.io.csv_output import assignments_csv, escape_formula
from hippoviz.io.writing import check_writable
from hippoviz.learn.settings import Options
from hippoviz.words import count

# Levels take about as long as the fit, so above this size they wait to be asked for.
_MOST_EDGES_TO_COUNT_LEVELS = 200_000
_SAMPLED_WALKS = "min_walk_length", "max_walk_length", "walks_per_node"
_NOT_CSV = ".xlsx", ".xls", ".ods", ".json", ".gml", ".graphml", ".gexf", ".hippo", ".gz", ".zip"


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
    graph = read(arguments)

    # Imported late, so that `info` and the error for a bad file do not wait for numba.
    from hippoviz.analysis.metrics import summary
    from hippoviz.learn import fitting

    options, started = fitting.with_seed(learner_options(arguments)), time.perf_counter()
    (labels, find_levels, remarks), about_levels = _learn(graph, options), list[str]()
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


def _learn(graph: Graph, options: Options) -> tuple[Ints, Callable[[], list[Ints]], list[str]]:
    """The labels, a function that gives their levels, and remarks on how they were learned."""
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
            return learn_paths(graph, graph.recording, options)
        remarks = [
            "With these options it learned from walks on the graph, not from the whole paths."
        ]
    learner = fitting.fit(graph, options, progress_line())
    labels = fitting.result(learner).read_out.labels
    return labels, lambda: stack_levels(graph, labels, learner.settings, learner.seed), remarks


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
    if output.suffix.lower() in _NOT_CSV:
        raise InputError(
            f"The output is CSV, so it cannot be {output.name}. Name it {output.stem}.csv; "
            "the app exports other formats."
        )
    check_writable(output)
    for given in filter(None, (arguments.file, arguments.truth, arguments.nodes)):
        with suppress(OSError):  # either may not exist
            if output.is_file() and output.samefile(given):
                raise InputError(f"The output would replace the input {given}. Name another file.")


def describe(graph: Graph) -> list[str]:
    weighted = "weighted" if graph.weighted else "unweighted"
    return [f"{graph.n_nodes:,} nodes, {graph.n_edges:,} edges, {weighted}.", *graph.notes]
