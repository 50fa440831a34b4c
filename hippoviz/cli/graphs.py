"""`hippoviz info` and `hippoviz cluster`."""

import argparse
import json
import time
from contextlib import suppress
from pathlib import Path

from hippoviz.cli.flags import learner_options, read
from hippoviz.cli.output import progress_line, say, write
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.io.csv_output import assignments_csv, inert
from hippoviz.io.writing import check_writable, write_whole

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

    options, started = fitting.with_seed(learner_options(arguments)), time.perf_counter()
    labels = fitting.result(fitting.fit(graph, options, progress_line())).read_out.labels
    seconds, text = time.perf_counter() - started, assignments_csv(graph, labels)
    if arguments.output:
        write_whole(arguments.output, text.encode(errors="backslashreplace"))
    else:
        write(text)
    if any(inert(str(node)) != str(node) for node in graph.ids):
        say("Ids that a spreadsheet would run as formulas are written with a leading apostrophe.")
    mode = "paper mode" if options["mode"] == "paper" else "extended mode (ours, not the paper's)"
    run = f"Hippocluster in {mode}, seed {options['random_state']}, {seconds:.1f} s."
    say("\n".join([*_describe(graph), run, *summary(graph, labels)]))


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
