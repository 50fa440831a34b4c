"""What each message from the stage does. Nodes go by their position in the graph."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.errors import InputError
from hippoviz.run.commands import RESTART, SET, Command
from hippoviz.run.fork import Fork
from hippoviz.run.scenarios import SCENARIOS, new_community
from hippoviz.run.walls import door_command, wall_command
from hippoviz.ui import selection
from hippoviz.ui.beginning import prepared
from hippoviz.ui.explorer import LAST_STEP, Explorer
from hippoviz.ui.view import PANELS, SPEEDS
from hippoviz.ui.views import compare, tables
from hippoviz.ui.views.neurons import page_of
from hippoviz.ui.views.nodes import COLOURINGS

Handler = Callable[..., object]


def handle(explorer: Explorer, kind: str, fields: Mapping[str, Any]) -> None:
    if kind.startswith("lesson "):  # sent just before the lesson was left
        return
    if kind not in ("advance", "look"):
        explorer.notice = ""
    try:
        HANDLERS[kind](explorer, **fields)
    except InputError as error:
        explorer.notice = str(error)


def _paused(action: Handler) -> Handler:
    def handler(explorer: Explorer, **fields: Any) -> None:
        explorer.look(playing=False)
        action(explorer, **fields)

    return handler


def _one_of(name: str, allowed: Mapping[str, object], **also: object) -> Handler:
    return lambda explorer, value: value in allowed and explorer.look(**{name: value}, **also)


def _number(name: str, low: int, high: int) -> Handler:
    return lambda explorer, value: explorer.look(**{name: min(max(int(value), low), high)})


def _present(explorer: Explorer, world: str, nodes: list[int]) -> Ints:
    graph = explorer.frame.graph
    if not nodes:
        raise InputError("Select nodes first: click, lasso or find them.")
    if world != explorer.atlas.key or not all(
        0 <= n < len(graph.ids) and graph.present[n] for n in nodes
    ):
        raise InputError("The graph changed before that could be done. Select the nodes again.")
    return np.array(nodes)


def _edit(explorer: Explorer, action: str, world: str, nodes: list[int]) -> None:
    explorer.apply(selection.COMMANDS[action](explorer.frame, _present(explorer, world, nodes)))


def _move(explorer: Explorer, world: str, node: int, x: float, y: float) -> None:
    moved = explorer.frame.graph.ids[_present(explorer, world, [node])[0]]
    explorer.apply(Command.of("move_node", node=moved, to=explorer.atlas.from_screen(x, y)))


def _wall(explorer: Explorer, stroke: list[list[float]], erase: bool) -> None:
    points = np.array([explorer.atlas.from_screen(*point) for point in stroke[:2000]])
    explorer.apply(wall_command(explorer.frame.graph, points, erase=erase))


def _pick(explorer: Explorer, node: int | None) -> None:
    """A click on one node opens its story, and a click on nothing closes that again."""
    view, graph = explorer.view, explorer.frame.graph
    if node is not None and not 0 <= node < len(graph.ids):
        return
    if view.panel == "slow" and view.own_walk is not None and node is not None:
        if view.own_walk and node not in graph.neighbors(view.own_walk[-1]):
            last = graph.label(view.own_walk[-1])
            raise InputError(f"A walk follows edges: choose a neighbour of {last}.")
        explorer.look(own_walk=(*view.own_walk, node))
    elif node is not None:
        opens = view.panel == "neurons" and not explorer.forks
        explorer.look(node=node, neuron=None, panel="inspect" if opens else view.panel)
    else:
        closes = view.panel == "inspect" and view.neuron is None
        explorer.look(node=None, panel="neurons" if closes else view.panel)


def _neuron(explorer: Explorer, neuron: int | None, inspect: bool = False) -> None:
    page = explorer.view.page if neuron is None else page_of(explorer.frame, neuron)
    explorer.look(neuron=neuron, page=page, panel="inspect" if inspect else explorer.view.panel)


def _colour(explorer: Explorer, value: str) -> None:
    if value in COLOURINGS:
        explorer.atlas.match_truth_styles(explorer.frame)
        explorer.look(colour_by=value, neuron=None)


def _sort(explorer: Explorer, by: str) -> None:
    view = explorer.view
    explorer.look(sort_by=by, descending=view.sort_by == by and not view.descending, table_page=0)


def _back(explorer: Explorer) -> None:
    if explorer.view.panel == "slow" and explorer.view.step > 1:
        explorer.look(step=explorer.view.step - 1)
    else:
        explorer.seek(explorer.frame.batch - 1)


def _fork(explorer: Explorer) -> None:
    title, changes = compare.chosen_changes(explorer.frame, explorer.view)
    prepared(explorer.frame.graph, {**explorer.options, **changes})
    explorer.compare_with([Fork.with_changes(title, explorer.timeline, changes)])


def _from_scratch(explorer: Explorer, event: int) -> None:
    if event < explorer.frame.scores.events:
        explorer.compare_with([Fork.from_scratch(explorer.timeline, event)])
        explorer.look(panel="compare")


def _fix(explorer: Explorer, kind: str) -> None:
    for found in explorer.insights.diagnoses(explorer.frame, playing=explorer.view.playing):
        if found.kind == kind:
            prepared(explorer.frame.graph, {**explorer.options, **found.changes})
            explorer.apply(Command.of(RESTART if found.restart else SET, **found.changes))


def _undo(explorer: Explorer) -> None:
    explorer.timeline.undo()
    explorer.playback = None


HANDLERS: dict[str, Handler] = {
    # Time
    "look": lambda explorer: None,
    "advance": lambda explorer: explorer.view.playing and explorer.advance(),
    "play": lambda explorer, playing: explorer.look(playing=bool(playing)),
    "step": _paused(Explorer.step),
    "back": _paused(_back),
    "seek": _paused(Explorer.seek),
    "reseed": Explorer.reseed,
    "speed": _number("speed", 0, len(SPEEDS) - 1),
    # Looking
    "dismiss": lambda explorer: None,
    "colour": _colour,
    "panel": _one_of("panel", PANELS, own_walk=None),
    "pick": _pick,
    "neuron": _neuron,
    "page": lambda explorer, page: explorer.look(page=page),
    "table": _one_of("table", tables.TABLES, sort_by="", table_page=0),
    "table page": _number("table_page", 0, 10**6),
    "sort": _sort,
    "slow walk": _paused(_number("walk", 0, 10**6)),
    "slow step": _paused(_number("step", 1, LAST_STEP)),
    "own walk": _paused(lambda explorer, on: explorer.look(own_walk=() if on else None)),
    # Edits
    "edit": _edit,
    "move": _move,
    "wall": _wall,
    "door": lambda explorer, name: explorer.apply(door_command(explorer.frame.graph, name)),
    "percent": _number("percent", 1, 50),
    "share": lambda e, action: e.apply(Command.of(action, share=e.view.percent / 100)),
    "community": lambda explorer: explorer.apply(new_community(explorer.frame)),
    "undo": _paused(_undo),
    "redo": lambda explorer: explorer.timeline.redo(),
    "scenario": lambda explorer, name: explorer.start_scenario(SCENARIOS[name]),
    "end scenario": lambda explorer: setattr(explorer, "playback", None),
    # What if?
    "fork setting": _one_of("fork_setting", compare.SETTINGS, fork_value=""),
    "fork value": lambda explorer, value: explorer.look(fork_value=value),
    "fork": _fork,
    "from scratch": _from_scratch,
    "end forks": lambda explorer: explorer.compare_with([]),
    "layers": Explorer.show_layers,
    "fix": _fix,
    "ignore": lambda explorer, kind: explorer.look(dismissed=explorer.view.dismissed | {kind}),
}
