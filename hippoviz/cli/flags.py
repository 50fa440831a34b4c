"""Flags that several commands share."""

import argparse
from pathlib import Path

from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.io.read.graph_file import AmbiguousClassesError, AmbiguousColumnsError, read_graph
from hippoviz.learn.parameters import PARAMETERS
from hippoviz.parameters import Parameter, Value

_SHORT_FLAGS = {"n_clusters": "-k", "random_state": "--seed"}
_JOBS = Parameter("jobs", "The number of jobs", "local processes (default: one per core)",
                  int, None, 1, 1024)  # fmt: skip
_READING = {
    "truth": ("FILE", "known classes: on each line, a node and its class"),
    "truth_attribute": ("NAME", "the attribute, or that file's column, that holds them"),
    "nodes": ("FILE", "a table with a row for each node: its name, then its attributes"),
    "source": ("COLUMN", "the column of edge sources, by name or number"),
    "target": ("COLUMN", "the column of edge targets"),
    "encoding": ("NAME", "the text encoding, where it cannot be told"),
}


def add_parameter(parser: argparse._ActionsContainer, p: Parameter) -> None:
    """Add a flag whose name, default, check and help all follow from the parameter."""

    def parse(text: str) -> object:
        try:
            return p.parse(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error).rstrip(".")) from error

    flag = _SHORT_FLAGS.get(p.name, _flag(p.name))
    shown, help = "|".join(p.words if p.kind is str else ["N", *p.words]), p.help
    if p.kind is tuple:
        shown, help = "PIECE,...", f"{help} Any of: {', '.join(p.words)}."
    parser.add_argument(flag, dest=p.name, type=parse, default=p.default, metavar=shown, help=help)


def add_learner(parser: argparse.ArgumentParser, only: tuple[str, ...] = ()) -> None:
    group = parser.add_argument_group("the learner")
    for parameter in PARAMETERS:
        if parameter.name in only or not only:
            add_parameter(group, parameter)


def add_running(parser: argparse.ArgumentParser, folder: str) -> None:
    """Add the flags that say where the lab's trials run, and where their results go."""
    help = f"results are kept here, and resumed from here (default: {folder})"
    parser.add_argument("-o", "--output", metavar="FOLDER", type=Path, default=folder, help=help)
    where = parser.add_mutually_exclusive_group()
    add_parameter(where, _JOBS)
    where.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask scheduler")


def learner_options(arguments: argparse.Namespace) -> dict[str, Value]:
    return {p.name: getattr(arguments, p.name) for p in PARAMETERS}


def add_reading(parser: argparse.ArgumentParser, default: str = "") -> None:
    """`default` describes the graph to use without a file; with none, the file is required."""
    help = "a graph; its format is told by its content" + (default and f" (default: {default})")
    parser.add_argument("file", metavar="FILE", nargs="?" if default else None, help=help)
    group = parser.add_argument_group("reading")
    for name, (shown, help) in _READING.items():
        group.add_argument(_flag(name), metavar=shown, help=help)
    weight = group.add_mutually_exclusive_group()
    weight.add_argument("--weight", metavar="COLUMN", help="the column or attribute of weights")
    weight.add_argument(
        "--no-weights", dest="weight", action="store_const", const=False, help="ignore weights"
    )
    group.add_argument(
        "--header", action=argparse.BooleanOptionalAction, help="whether a table has a header row"
    )
    group.add_argument("--directed", action="store_true", help="keep the edges' direction")
    time = group.add_mutually_exclusive_group()
    time.add_argument(
        "--time", metavar="COLUMN", type=lambda name: name.lower() != "none" and name,
        help="the column or attribute that says when each edge happened, or none",
    )  # fmt: skip
    time.add_argument(
        "--no-time", dest="time", action="store_const", const=False, help="ignore times"
    )
    order = group.add_mutually_exclusive_group()
    order.add_argument(
        "--day-first", action="store_const", const=True, help="01/02/2024 is in February"
    )
    order.add_argument(
        "--month-first",
        dest="day_first",
        action="store_const",
        const=False,
        help="it is in January",
    )
    group.add_argument(
        "--paths", action="store_true", help="the file holds paths, such as one a line"
    )


def read(arguments: argparse.Namespace) -> Graph:
    names = [*_READING, "weight", "header", "directed", "time", "day_first", "paths"]
    try:
        return read_graph(arguments.file, **{name: getattr(arguments, name) for name in names})
    except AmbiguousColumnsError as error:
        paths = ", or --paths" if "as paths" in str(error) else ""
        raise InputError(
            f"{error} Use --source and --target, with names or numbers{paths}."
        ) from None
    except AmbiguousClassesError as error:
        raise InputError(f"{error} Use --truth-attribute.") from None


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")
