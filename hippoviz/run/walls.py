"""The commands for an arena's walls and doors. They are ordinary edits, which cut or add edges."""

from collections.abc import Iterable

from hippoviz.arrays import Floats
from hippoviz.errors import InputError
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.generate.floor import Floor, Pair
from hippoviz.graph.graph import Graph
from hippoviz.run.commands import Command


def wall_command(graph: Graph, stroke: Floats, *, erase: bool) -> Command:
    """Build or erase a wall along a line drawn through the points `stroke`, of shape (n, 2)."""
    floor = _floor(graph)
    pairs = [pair for pair in floor.along(stroke) if floor.linked(pair) != erase]
    if not pairs:
        advice = "along an inner wall to erase it" if erase else "across open floor to draw a wall"
        raise InputError(f"Drag {advice}.")
    return _command(graph, pairs, link=erase)


def door_command(graph: Graph, name: str) -> Command:
    """Shut the door if it is open, and open it if it is shut."""
    for door in _floor(graph).doors():
        if door.name == name:
            return _command(graph, door.pairs, link=not door.is_open)
    raise InputError(f"There is no door called {name!r}.")


def _floor(graph: Graph) -> Floor:
    if not is_arena(graph):
        raise InputError("Only an arena has walls and doors.")
    return Floor(graph)


def _command(graph: Graph, pairs: Iterable[Pair], *, link: bool) -> Command:
    named = [(graph.ids[a], graph.ids[b]) for a, b in pairs]
    return Command.of("add_edges" if link else "remove_edges", pairs=named)
