"""The `hippoviz` command. Each subcommand's module is imported only when it runs."""

import argparse
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import Any, NoReturn

from hippoviz.cli.flags import add_learner, add_reading, parsed
from hippoviz.cli.streams import say, write
from hippoviz.errors import InputError
from hippoviz.parameters import Parameter

_PORT = Parameter("port", "The port", "the port to listen on", int, None, 1, 65535)
_JOBS = Parameter(
    "jobs", "The number of jobs", "local processes (default: one a core)", int, None, 1, 1024
)
_SEEDS = Parameter(
    "seeds", "The number of seeds", "runs with each setting (default: 5)", int, 5, 1, 1000
)
_HOMES = {"info": "graphs", "cluster": "graphs", "reproduce": "lab", "sweep": "lab"}


def main(argv: Sequence[str] | None = None) -> int:
    try:
        arguments = parser().parse_args(argv)
        if arguments.command:
            getattr(import_module(f"hippoviz.cli.{_HOMES[arguments.command]}"), arguments.command)(
                arguments
            )
        else:
            from hippoviz.ui.server.launch import serve

            serve(arguments.port, browser=not arguments.no_browser)
    except InputError as error:
        say(f"hippoviz: {error}")
        return 2
    except KeyboardInterrupt:
        say("\nhippoviz: stopped.")
        return 130
    except BrokenPipeError:  # stderr went into the pipe too, so nobody is left to tell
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
    top.add_argument("--port", metavar="N", type=parsed(_PORT), help=_PORT.help)
    top.add_argument("--no-browser", action="store_true", help="do not open a browser")
    commands = top.add_subparsers(title="commands", dest="command")

    info = commands.add_parser("info", help="say what a graph file holds")
    info.add_argument("--json", action="store_true", help="print JSON")
    add_reading(info)

    cluster = commands.add_parser("cluster", help="write each node's cluster as CSV")
    cluster.add_argument("-o", "--output", metavar="OUT", type=Path, help="default: stdout")
    add_reading(cluster)
    add_learner(cluster)

    reproduce = commands.add_parser("reproduce", help="run the paper's five experiments")
    reproduce.add_argument("--quick", action="store_true", help="fewer and smaller graphs")
    _add_running(reproduce, "reproduction")

    sweep = commands.add_parser("sweep", help="try values of one or two parameters")
    what = sweep.add_mutually_exclusive_group(required=True)
    what.add_argument(
        "--vary", metavar="NAME=V,V,...", action="append",
        help="once or twice: k, walk_length, learning_rate, threshold, batch_size, walks_per_node, "
        "resolution; with no FILE also mu and n",
    )  # fmt: skip
    what.add_argument(
        "--stability",
        action="store_true",
        help="list the nodes that change cluster from seed to seed",
    )
    sweep.add_argument(
        "--seeds", metavar="N", type=parsed(_SEEDS), default=_SEEDS.default, help=_SEEDS.help
    )
    sweep.add_argument(
        "--score", choices=("nmi", "modularity"), help="default: NMI if there is a ground truth"
    )
    _add_running(sweep, "sweep")
    add_reading(sweep, default="the explorer's first LFR graph")
    add_learner(sweep)
    return top


def _add_running(command: argparse.ArgumentParser, folder: str) -> None:
    command.add_argument(
        "-o",
        "--output",
        metavar="FOLDER",
        type=Path,
        default=Path(folder),
        help=f"results are kept here, and resumed from here (default: {folder})",
    )
    where = command.add_mutually_exclusive_group()
    where.add_argument("--jobs", metavar="N", type=parsed(_JOBS), help=_JOBS.help)
    where.add_argument(
        "--scheduler", metavar="ADDRESS", help="run the trials on this Dask scheduler"
    )
