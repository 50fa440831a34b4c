"""Where the explorer's graph comes from: a generator, or a person's files."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from hippoviz.errors import InputError
from hippoviz.graph.generate.generators import GENERATORS, generate
from hippoviz.graph.graph import Graph
from hippoviz.graph.layout.positions import laid_out
from hippoviz.io.read.graph_file import Upload, read_graph
from hippoviz.io.runs.script import format_call
from hippoviz.parameters import Value

PASTED = "pasted text"
MOST_NODES = 60_000
MOST_EDGES = 600_000


class Timing(NamedTuple):
    """What to do if the graph has timed edges. None leaves a value to the data."""

    follow: bool = True
    every: float | None = None
    memory: float | None = None


@dataclass(frozen=True)
class Generated:
    name: str
    values: Mapping[str, Value] = field(default_factory=dict)
    timing: Timing = field(default_factory=Timing)

    def load(self) -> Graph:
        size = self.values.get("n")
        if isinstance(size, int):
            check_size(size, 0)
        return generate(self.name, **self.values)

    def setting(self, name: str) -> Value:
        """None if the generator has no such setting."""
        defaults = {p.name: p.default for p in GENERATORS[self.name].parameters}
        return self.values.get(name, defaults.get(name))

    def code(self) -> list[str]:
        """Python that makes the same graph."""
        return [f"graph = {format_call('hippoviz.generate', self.name, **self.values)}"]


@dataclass(frozen=True)
class Uploaded:
    file: Upload
    choices: Mapping[str, Any] = field(default_factory=dict)  # `read_graph`'s options
    timing: Timing = field(default_factory=Timing)

    def load(self) -> Graph:
        return read_graph(self.file, **self.choices)

    def code(self) -> list[str]:
        named = {
            name: value.name if isinstance(value, Upload) else value
            for name, value in self.choices.items()
            if value is not None
        }
        reading = f"graph = {format_call('hippoviz.read_graph', self.file.name, **named)}"
        if self.file.name != PASTED:
            return [reading]
        pasted = f"pasted = {format_call('io.StringIO', self.file.data.decode())}"
        return ["import io", "", pasted, reading.replace(ascii(PASTED), "pasted", 1)]


GraphSource = Generated | Uploaded


def drawable(graph: Graph) -> Graph:
    """Lay the graph out, or raise `InputError` if it is too large to draw."""
    check_size(graph.n_nodes, graph.n_edges)
    return laid_out(graph)


def check_size(nodes: int, edges: int) -> None:
    for count, most, noun in ((nodes, MOST_NODES, "nodes"), (edges, MOST_EDGES, "edges")):
        if count > most:
            raise InputError(
                f"This graph has {count:,} {noun}, and the explorer draws at most {most:,}. "
                "The command `hippoviz cluster FILE` takes millions."
            )
