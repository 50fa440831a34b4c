"""Flags that several commands share."""

import argparse
from collections.abc import Callable

from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.io.read.graph_file import AmbiguousClassesError, AmbiguousColumnsError, read_graph
from hippoviz.learn.parameters import PARAMETERS
from hippoviz.parameters import Parameter, Value

_SHORT_FLAGS = {"n_clusters": ["-k"], "random_state": ["--seed"]}
_READING = {
    "nodes": ("FILE", "a table with a row for each node: its name, then its attributes"),
    "source": ("COLUMN", "the column of edge sources, by name or number"),
    "target": ("COLUMN", "the column of edge targets"),
    "encoding": ("NAME", "the text encoding, where it cannot be told"),
}


def parsed(parameter: Parameter) -> Callable[[str], object]:
    def parse(text: str) -> object:
        try:
            return parameter.parse(text)
        except InputError as error:
            raise argparse.ArgumentTypeError(str(error).rstrip(".")) from error

    return parse


def add_learner(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("the learner")
    for p in PARAMETERS:
        flags = _SHORT_FLAGS.get(p.name, ["--" + p.name.replace("_", "-")])
        shown = (
            "PIECE,..." if p.kind is tuple else "|".join([*["N"] * (p.kind is not str), *p.words])
        )
        help = p.help + (f" Any of: {', '.join(p.words)}." if p.kind is tuple else "")
        group.add_argument(
            *flags, dest=p.name, type=parsed(p), default=p.default, metavar=shown, help=help
        )


def learner_options(arguments: argparse.Namespace) -> dict[str, Value]:
    return {p.name: getattr(arguments, p.name) for p in PARAMETERS}


def add_reading(parser: argparse.ArgumentParser, default: str = "") -> None:
    """`default` describes the graph to use without a file; with none, the file is required."""
    help = "a graph; its format is told by its content" + (
        f" (default: {default})" if default else ""
    )
    parser.add_argument("file", metavar="FILE", nargs="?" if default else None, help=help)
    group = parser.add_argument_group("reading")
    group.add_argument("--truth", metavar="FILE", help="known classes: a node and its class a line")
    group.add_argument(
        "--truth-attribute",
        metavar="NAME",
        help="the attribute, or that file's column, that holds them",
    )
    for name, (shown, help) in _READING.items():
        group.add_argument(f"--{name}", metavar=shown, help=help)
    weight = group.add_mutually_exclusive_group()
    weight.add_argument("--weight", metavar="COLUMN", help="the column or attribute of weights")
    weight.add_argument(
        "--no-weights", dest="weight", action="store_const", const=False, help="ignore weights"
    )
    group.add_argument(
        "--header", action=argparse.BooleanOptionalAction, help="whether a table has a header row"
    )
    group.add_argument("--directed", action="store_true", help="keep the edges' direction")


def read(arguments: argparse.Namespace) -> Graph:
    names = [*_READING, "truth", "truth_attribute", "weight", "header", "directed"]
    try:
        return read_graph(arguments.file, **{name: getattr(arguments, name) for name in names})
    except AmbiguousColumnsError as error:
        raise InputError(f"{error} Use --source and --target, with names or numbers.") from None
    except AmbiguousClassesError as error:
        raise InputError(f"{error} Use --truth-attribute.") from None
