"""Walls and doors as commands. They are ordinary edits: a wall is edges cut."""

from collections.abc import Iterable

from hippoviz.arrays import Floats
from hippoviz.errors import InputError
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.generate.floor import Floor, Pair
from hippoviz.graph.graph import Graph
from hippoviz.run.commands import Command


def wall_command(graph: Graph, stroke: Floats, *, erase: bool) -> Command:
    floor = _floor(graph)
    pairs = [pair for pair in floor.along(stroke) if floor.linked(pair) != erase]
    if not pairs:
        raise InputError(
            "Drag along an inner wall to erase it."
            if erase
            else "Drag across open floor to draw a wall."
        )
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
