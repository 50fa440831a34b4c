"""`hippoviz info` and `hippoviz cluster`."""

import argparse
import json
import time
from contextlib import suppress
from pathlib import Path

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.cli.flags import learner_options, read
from hippoviz.cli.output import progress_line, say, write
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.io.csv_output import assignments_csv, escape_formula
from hippoviz.io.writing import check_writable, write_atomically
from hippoviz.words import count

# Levels take about as long as the fit, so above this size they wait to be asked for.
_MOST_EDGES_TO_COUNT_LEVELS = 200_000
_NOT_CSV = ".xlsx", ".xls", ".ods", ".json", ".gml", ".graphml", ".gexf", ".hippo", ".gz", ".zip"


def info(arguments: argparse.Namespace) -> None:
    graph = read(arguments)
    if arguments.json:
        facts = {"nodes": graph.n_nodes, "edges": graph.n_edges, "weighted": graph.weighted}
        write(json.dumps({**facts, "notes": list(graph.notes)}) + "\n")
    else:
        write("\n".join(_describe(graph)) + "\n")
        if graph.attributes:
            write(f"Node attributes: {', '.join(graph.attributes)}.\n")


def cluster(arguments: argparse.Namespace) -> None:
    if arguments.output:
        _check_output(arguments)
    graph = read(arguments)

    # Imported late, so that `info` and the error for a bad file do not wait for numba.
    from hippoviz.analysis.metrics import summary
    from hippoviz.learn import fitting
    from hippoviz.learn.levels.stack import stack_levels

    options, started = fitting.with_seed(learner_options(arguments)), time.perf_counter()
    learner = fitting.fit(graph, options, progress_line())
    labels, about_levels = fitting.result(learner).read_out.labels, []
    cheap = options["mode"] != "paper" and graph.n_edges <= _MOST_EDGES_TO_COUNT_LEVELS
    if arguments.level is not None or cheap:
        levels = stack_levels(graph, labels, learner.settings, learner.seed)
        labels, about_levels = _chosen(levels, arguments.level or 0)
    seconds, text = time.perf_counter() - started, assignments_csv(graph, labels)
    if arguments.output:
        write_atomically(arguments.output, text.encode(errors="backslashreplace"))
    else:
        write(text)
    if any(escape_formula(str(node)) != str(node) for node in graph.ids):
        say("Ids that a spreadsheet would run as formulas are written with a leading apostrophe.")
    mode = "paper mode" if options["mode"] == "paper" else "extended mode (ours, not the paper's)"
    run = f"Hippocluster in {mode}, seed {options['random_state']}, {seconds:.1f} s."
    say("\n".join([*_describe(graph), run, *about_levels, *summary(graph, labels)]))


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


def _check_output(arguments: argparse.Namespace) -> None:
    output: Path = arguments.output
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


def _describe(graph: Graph) -> list[str]:
    weighted = "weighted" if graph.weighted else "unweighted"
    return [f"{graph.n_nodes:,} nodes, {graph.n_edges:,} edges, {weighted}.", *graph.notes]
