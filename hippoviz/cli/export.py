"""`hippoviz cluster --export`: any of the explorer's exports, chosen by the file's ending."""

import argparse
from collections.abc import Callable
from functools import cache
from pathlib import Path

from hippoviz.cli.output import say
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.graph.layout.positions import laid_out
from hippoviz.io.export.catalogue import EXPORTS, SAVED_RUN, Export, script_export
from hippoviz.io.runs.script import format_call
from hippoviz.io.writing import write_atomically
from hippoviz.learn.fitting import Result
from hippoviz.learn.settings import Options
from hippoviz.run.fitted import FittedRun
from hippoviz.run.timeline import Timeline
from hippoviz.ui.offline import OFFLINE_PAGE
from hippoviz.words import listed

_NEED_NO_LAYOUT = ".csv", ".json", ".py"
_PLAYED = "history.csv", "run.gif", "run.hippo", "repeat_run.py"  # these need every batch


def chosen(path: Path, arguments: argparse.Namespace, reading: dict[str, object]) -> Export:
    """A name that ends as "history.csv" does gets that export. Otherwise the suffix decides."""
    given = {name: str(v) if isinstance(v, Path) else v for name, v in reading.items()}
    call = format_call("hippoviz.read_graph", str(arguments.file), **given)
    exports = [*EXPORTS.values(), OFFLINE_PAGE, SAVED_RUN, script_export([f"graph = {call}"])]
    name = path.name.lower().replace("-", "_")
    fitting = [e for e in exports if name.endswith(e.file_name)]
    fitting += [e for e in exports if Path(e.file_name).suffix == path.suffix.lower()]
    if not fitting:
        endings = listed(dict.fromkeys(Path(export.file_name).suffix for export in exports))
        raise InputError(f"No export ends as {path.name} does. The endings are {endings}.")
    if arguments.level and fitting[0].file_name in _PLAYED:
        raise InputError(f"{path.name} is made from the batches of a run, which have no --level.")
    return fitting[0]


def write_all(
    exports: dict[Path, Export], graph: Graph, options: Options, result: Result, walks: int
) -> None:
    if any(path.suffix.lower() not in _NEED_NO_LAYOUT for path in exports):
        graph = laid_out(graph)

    def played() -> Timeline:
        paper = options["mode"] == "paper"
        timeline = Timeline(graph, options, result.weights.n_neurons if paper else None)
        while not timeline.is_settled:
            timeline.step()
        return timeline

    run: Callable[[], Timeline] = cache(played)
    fitted = FittedRun(graph, options, result, walks)
    for path, export in exports.items():
        timeline = run().copy() if export.file_name in _PLAYED else fitted
        write_atomically(path, export.make(timeline))
        say(f"Wrote {path}: {export.label}.")
