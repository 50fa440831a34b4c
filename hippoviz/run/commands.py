"""The commands that change a run. A command is plain data, so it can be replayed and saved.

An edit depends only on the graph and its own arguments (a random one carries its seed), so it does
the same to any run on that graph. Each function in `EDITS` turns node ids into positions, has
graph/edit/ make the change, and says what was done. Its name and its arguments are public.
"""

import inspect
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.errors import InputError
from hippoviz.graph.edit import edits, regroup
from hippoviz.graph.edit.difference import Difference, patched
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.generate.floor import Floor
from hippoviz.graph.graph import Graph, NodeId
from hippoviz.learn.parameters import BY_NAME
from hippoviz.parameters import Parameter
from hippoviz.words import count

Ids = Iterable[NodeId]
Edited = tuple[Graph, str]  # the edited graph, and a few words on what was done

SET, RESTART = "set", "restart"
_SHARE = Parameter("share", "The share", "", float, 0.1, 0.001, 0.9)
_ATTACHED = Parameter("attached", "Whether it is linked to the rest", "", bool, True)
_SEED = replace(BY_NAME["random_state"], name="seed", label="The edit's seed", default=0)


class RecordedEdit(NamedTuple):
    difference: Difference
    summary: str


@dataclass(frozen=True)
class Command:
    """`SET` or `RESTART` with the parameters to change, or one of `EDITS` with its arguments."""

    action: str
    arguments: Mapping[str, Any]
    # An edit from a saved run repeats what it did then, and draws no random numbers.
    recorded: RecordedEdit | None = field(default=None, compare=False)

    @classmethod
    def of(cls, action: str, /, **arguments: object) -> "Command":
        """A command that shares nothing mutable with the caller."""
        for name, value in arguments.items():
            if isinstance(value, frozenset) and name != "node":  # a list of ids, not an id
                arguments[name] = tuple(value)
        return cls(action, {name: frozen(value) for name, value in arguments.items()})

    @property
    def is_edit(self) -> bool:
        return self.action not in (SET, RESTART)

    def seeded(self, *entropy: int) -> "Command":
        """The same command with a seed derived from `entropy`, if it needs one and has none."""
        function = EDITS.get(self.action)
        if function and "seed" in inspect.signature(function).parameters:
            name = "seed"
        elif self.action == RESTART and "random_state" in self.arguments:
            name = "random_state"
        else:
            return self
        if self.arguments.get(name) is not None:
            return self
        seed = int(np.random.SeedSequence(entropy).generate_state(1)[0] % 1_000_000)
        return Command(self.action, {**self.arguments, name: seed})


def edit(graph: Graph, command: Command) -> Edited:
    """Carry out a command that is one of `EDITS`."""
    if command.recorded:
        return patched(graph, command.recorded.difference), command.recorded.summary
    if command.action not in EDITS:
        known = ", ".join([SET, RESTART, *EDITS])
        raise InputError(f"There is no command {command.action!r}. There are: {known}.")
    function = EDITS[command.action]
    try:
        inspect.signature(function).bind(graph, **command.arguments)
    except TypeError as error:
        raise InputError(f"The command {command.action!r} cannot be used so: {error}.") from error
    return function(graph, **command.arguments)


def frozen(value: object) -> object:
    """`value`, with NumPy's numbers as Python's, and lists and arrays at any depth as tuples."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Iterable) and not isinstance(value, str | bytes | frozenset):
        return tuple(frozen(item) for item in value)
    return value


def _rng(seed: int) -> np.random.Generator:
    _SEED.check(seed)
    return np.random.default_rng(seed)


def _locate(graph: Graph, nodes: Ids) -> Ints:
    if isinstance(nodes, str | bytes) or not isinstance(nodes, Iterable):
        raise InputError(f"Expected a list of node ids, not {nodes!r}.")
    return np.unique(graph.locate(nodes))


def _pairs(graph: Graph, pairs: Iterable[Ids]) -> list[Ints]:
    if not isinstance(pairs, tuple) or not all(isinstance(p, tuple) and len(p) == 2 for p in pairs):
        raise InputError("Expected a list of pairs of node ids.")
    return [graph.locate(pair) for pair in pairs]


def _unit(graph: Graph) -> str:
    return "tile" if is_arena(graph) else "node"


def _counted(before: Graph, after: Graph) -> Edited:
    nodes, edges = after.n_nodes - before.n_nodes, after.n_edges - before.n_edges
    if nodes:
        return after, f"{'added' if nodes > 0 else 'deleted'} {count(abs(nodes), _unit(before))}"
    return after, f"{'added' if edges > 0 else 'cut'} {count(abs(edges), 'edge')}"


def _edges_changed(before: Graph, after: Graph, in_an_arena: str) -> Edited:
    """In an arena the words are about walls, or about a door if only that door changed."""
    if not is_arena(before):
        return _counted(before, after)
    was_open = {door.name: door.is_open for door in Floor(before).doors()}
    for new in Floor(after).doors():
        only = abs(after.n_edges - before.n_edges) <= len(new.pairs)
        if only and was_open.get(new.name, new.is_open) != new.is_open:
            return after, f"{'opened' if new.is_open else 'shut'} the {new.name} door"
    return after, f"{in_an_arena} ({_counted(before, after)[1]})"


def remove_nodes(graph: Graph, nodes: Ids) -> Edited:
    return _counted(graph, edits.remove_nodes(graph, _locate(graph, nodes)))


def add_node(graph: Graph, node: NodeId = None, neighbors: Ids = ()) -> Edited:
    found = _locate(graph, neighbors)
    edited = edits.add_node(graph, node, found, _rng(len(graph.ids)))  # only its spot is random
    return edited, f"added a node with {count(len(found), 'edge')}"


def remove_share(graph: Graph, share: float, seed: int) -> Edited:
    _SHARE.check(share)
    return _counted(graph, edits.remove_share(graph, share, _rng(seed)))


def add_share(graph: Graph, share: float, seed: int) -> Edited:
    _SHARE.check(share)
    return _counted(graph, edits.add_share(graph, share, _rng(seed)))


def add_nodes(graph: Graph, count: int, seed: int) -> Edited:
    return _counted(graph, edits.add_nodes(graph, count, _rng(seed)))


def add_edges(graph: Graph, pairs: Iterable[Ids]) -> Edited:
    return _edges_changed(graph, edits.add_edges(graph, _pairs(graph, pairs)), "opened a way")


def remove_edges(graph: Graph, pairs: Iterable[Ids]) -> Edited:
    return _edges_changed(graph, edits.remove_edges(graph, _pairs(graph, pairs)), "built a wall")


def move_node(graph: Graph, node: NodeId, to: tuple[float, float]) -> Edited:
    position = int(graph.locate([node])[0])
    return edits.move_node(graph, position, to), "moved a node"


def add_community(graph: Graph, size: int, seed: int, attached: bool = True) -> Edited:
    edited = regroup.add_community(
        graph, size, _rng(seed), attached=bool(_ATTACHED.check(attached))
    )
    what = "room" if is_arena(graph) else "community"
    return edited, f"added a {what} of {count(size, _unit(graph))}"


def merge_communities(graph: Graph, first: Ids, second: Ids, seed: int) -> Edited:
    groups = _locate(graph, first), _locate(graph, second)
    words = "took down a wall" if is_arena(graph) else "rewired two communities into one"
    return regroup.merge_communities(graph, *groups, _rng(seed)), words


def split_community(graph: Graph, first: Ids, second: Ids, seed: int) -> Edited:
    groups = _locate(graph, first), _locate(graph, second)
    words = "built a wall across a room" if is_arena(graph) else "rewired a community into two"
    return regroup.split_community(graph, *groups, _rng(seed)), words


def rewire(graph: Graph, share: float, seed: int) -> Edited:
    _SHARE.check(share)
    return regroup.rewire(graph, share, _rng(seed)), f"rewired {share:.0%} of the edges"


EDITS: dict[str, Callable[..., Edited]] = {
    function.__name__: function
    for function in (
        remove_nodes, add_node, remove_share, add_share, add_nodes, add_edges, remove_edges,
        move_node, add_community, merge_communities, split_community, rewire,
    )
}  # fmt: skip
