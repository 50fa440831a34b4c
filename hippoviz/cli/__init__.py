"""The `hippoviz` command. `parser` lists the subcommands, and `main` runs one.

A subcommand is a function of the same name in `graphs`, `over_time` or `lab`, which is imported
only when it runs. Flags that several share are in `flags`, and all printing goes through `output`.
"""

import argparse
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any, NoReturn

from hippoviz.cli.flags import add_learner, add_parameter, add_reading, add_running
from hippoviz.cli.output import say, write
from hippoviz.errors import InputError
from hippoviz.parameters import Parameter

_PORT = Parameter("port", "The port", "the port to listen on", int, None, 1, 65535)
_SEEDS = Parameter("seeds", "The number of seeds", "runs of each (default: 5)", int, 5, 1, 1000)
_LEVEL = Parameter(
    "level", "The level", "write this level of clusters (default: 0, the finest)", int, None, 0
)
_MODULES = {
    "info": "graphs",
    "cluster": "graphs",
    "follow": "over_time",
    "reproduce": "lab",
    "sweep": "lab",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Returns the exit status: 2 for bad input, and 130 after Ctrl-C."""
    try:
        arguments = parser().parse_args(argv)
        if name := arguments.command:
            getattr(import_module(f"hippoviz.cli.{_MODULES[name]}"), name)(arguments)
        else:
            from hippoviz.ui.server.launch import serve

            serve(arguments.port, browser=not arguments.no_browser)
    except InputError as error:
        say(f"hippoviz: {error}")
        return 2
    except KeyboardInterrupt:
        say("\nhippoviz: stopped.")
        return 130
    except BrokenPipeError:  # stderr went into the closed pipe too, so nothing can be reported
        pass
    return 0


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        # An abbreviation that works today would break when a flag is added.
        super().__init__(allow_abbrev=False, **options)

    def print_help(self, file: object = None) -> None:
        write(self.format_help())  # it has Greek letters, which a code page may lack

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def parser() -> argparse.ArgumentParser:
    top = _Parser(prog="hippoviz", description="With no command, start the explorer.")
    top.add_argument("--version", action="version", version=version("hippoviz"))
    add_parameter(top, _PORT)
    top.add_argument("--no-browser", action="store_true", help="do not open a browser")
    commands = top.add_subparsers(title="commands", dest="command")

    info = commands.add_parser("info", help="say what a graph file holds")
    info.add_argument("--json", action="store_true", help="print JSON")
    add_reading(info)

    cluster = commands.add_parser("cluster", help="write each node's cluster as CSV")
    cluster.add_argument("-o", "--output", metavar="OUT", type=Path, help="default: stdout")
    add_parameter(cluster, _LEVEL)
    add_reading(cluster)
    add_learner(cluster)

    follow = commands.add_parser("follow", help="write each node's cluster at each step of time")
    follow.add_argument("-o", "--output", metavar="OUT", type=Path, help="default: stdout")
    follow.add_argument(
        "--events", metavar="OUT", type=Path, help="write births, merges, splits and deaths as CSV"
    )
    follow.add_argument(
        "--every", metavar="E",
        help="the length of a step, in the file's unit or as 30m or 7d (default: from the data)",
    )  # fmt: skip
    follow.add_argument(
        "--memory", metavar="M", type=float,
        help="the half-life of an edge, in steps (default: from the data)",
    )  # fmt: skip
    add_reading(follow)
    add_learner(follow, only=("resolution", "random_state"))

    reproduce = commands.add_parser("reproduce", help="run the paper's five experiments")
    reproduce.add_argument("--quick", action="store_true", help="fewer and smaller graphs")
    add_running(reproduce, "reproduction")

    sweep = commands.add_parser("sweep", help="try values of one or two parameters")
    what = sweep.add_mutually_exclusive_group(required=True)
    what.add_argument(
        "--vary", metavar="NAME=V,V,...", action="append",
        help="once or twice: k, walk_length, or another of the learner's numbers that may change "
        "mid-run, such as learning_rate; with no FILE also mu and n",
    )  # fmt: skip
    what.add_argument(
        "--stability", action="store_true", help="list the nodes whose cluster depends on the seed"
    )
    add_parameter(sweep, _SEEDS)
    sweep.add_argument(
        "--score", choices=("nmi", "modularity"), help="default: NMI if there is a ground truth"
    )
    add_running(sweep, "sweep")
    add_reading(sweep, default="the explorer's first LFR graph")
    add_learner(sweep)
    return top
