"""What each message from the stage does. A message names a node by its index in the graph."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from hippoviz.analysis.cluster_names import renamed
from hippoviz.arrays import Ints
from hippoviz.errors import InputError
from hippoviz.learn.levels.stack import MOST_LEVELS
from hippoviz.run.commands import RESTART, SET, Command
from hippoviz.run.explain.diagnoses import KINDS
from hippoviz.run.walls import door_command, wall_command
from hippoviz.run.what_if.changes import CHANGES
from hippoviz.run.what_if.fork import Fork
from hippoviz.run.what_if.scenarios import SCENARIOS
from hippoviz.ui.messages import selection, settings
from hippoviz.ui.messages.fields import (
    Handler,
    is_coordinate,
    is_flag,
    is_text,
    list_of,
    not_understood,
    one_of,
    optional,
    whole,
)
from hippoviz.ui.state import restarts
from hippoviz.ui.state.explorer import LAST_STEP, Explorer
from hippoviz.ui.state.view_state import PANELS, SPEEDS
from hippoviz.ui.views import colourings
from hippoviz.ui.views.neurons import page_of
from hippoviz.ui.views.panels import compare, tables

Action = Callable[..., object]


def handle(explorer: Explorer, kind: str, fields: Mapping[str, Any]) -> None:
    """A message that is refused, or malformed, changes nothing but the explorer's notice."""
    if kind != "advance":
        explorer.notice = ""
    try:
        if kind not in HANDLERS:
            raise not_understood()
        HANDLERS[kind](explorer, fields)
    except InputError as error:
        explorer.notice = str(error)


def _paused(action: Action) -> Action:
    def pause_and_act(explorer: Explorer, **fields: Any) -> None:
        explorer.set_view(playing=False)
        action(explorer, **fields)

    return pause_and_act


def _sets(name: str, **also: object) -> Action:
    """An action that gives one field of the view the message's value."""
    return lambda explorer, value: explorer.set_view(**{name: value}, **also)


def _selected(explorer: Explorer, graph_key: str, nodes: list[int]) -> Ints:
    """Check that the nodes were selected in the graph that is open, and are still in it."""
    graph = explorer.frame.graph
    if not nodes:
        raise InputError("Select nodes first: click, lasso or find them.")
    present = all(0 <= node < len(graph.ids) and graph.present[node] for node in nodes)
    if graph_key != explorer.screen.graph_key or not present:
        raise InputError("The graph changed before that could be done. Select the nodes again.")
    return np.array(nodes)


def _edit(explorer: Explorer, action: str, graph_key: str, nodes: list[int]) -> None:
    if action == "add" and not nodes:
        explorer.apply(Command.of("add_nodes", count=1))
    else:
        selected = _selected(explorer, graph_key, nodes)
        explorer.apply(selection.COMMANDS[action](explorer.frame, selected))


def _change(explorer: Explorer, name: str, graph_key: str, nodes: list[int]) -> None:
    """Merging takes the selected groups if several nodes are selected, and splitting if any is."""
    graph = explorer.frame.graph
    if name in selection.COMMANDS and name != "add" and len(nodes) > (name == "merge"):
        _edit(explorer, name, graph_key, nodes)
    elif name in explorer.analyses.suited_changes(graph):
        explorer.apply(CHANGES[name].command(graph, explorer.view.percent / 100))


def _scenario(explorer: Explorer, name: str) -> None:
    if SCENARIOS[name].needs in explorer.analyses.suited_changes(explorer.frame.graph):
        restarts.start_scenario(explorer, SCENARIOS[name])


def _move(explorer: Explorer, graph_key: str, node: int, x: float, y: float) -> None:
    if explorer.follows_learner:
        raise InputError("In this layout the learner places the nodes. Choose “Edges” to move one.")
    moved = explorer.frame.graph.ids[_selected(explorer, graph_key, [node])[0]]
    explorer.apply(Command.of("move_node", node=moved, to=explorer.screen.from_screen(x, y)))


def _wall(explorer: Explorer, stroke: list[list[float]], erase: bool) -> None:
    points = np.array([explorer.screen.from_screen(*point) for point in stroke])
    explorer.apply(wall_command(explorer.frame.graph, points, erase=erase))


def _pick(explorer: Explorer, node: int | None) -> None:
    """A click on a node inspects it, or adds it to the person's own walk. `None` is no node."""
    view, graph = explorer.view, explorer.frame.graph
    if node is not None and not 0 <= node < len(graph.ids):
        return
    if view.panel == "slow" and view.own_walk is not None and node is not None:
        if view.own_walk and node not in graph.neighbors(view.own_walk[-1]):
            last = graph.label(view.own_walk[-1])
            raise InputError(f"A walk follows edges: choose a neighbour of {last}.")
        explorer.set_view(own_walk=(*view.own_walk, node))
    elif node is not None:
        opens = view.panel == "neurons" and not explorer.forks
        explorer.set_view(node=node, neuron=None, panel="inspect" if opens else view.panel)
    else:
        closes = view.panel == "inspect" and view.neuron is None
        explorer.set_view(node=None, panel="neurons" if closes else view.panel)


def _neuron(explorer: Explorer, neuron: int | None, inspect: bool | None) -> None:
    page = explorer.view.page if neuron is None else page_of(explorer.frame, neuron)
    panel = "inspect" if inspect else explorer.view.panel
    explorer.set_view(neuron=neuron, page=page, panel=panel)


def _rename(explorer: Explorer, neuron: int, value: str) -> None:
    groups, labels = explorer.timeline.annotations.names, explorer.frame.read_out.labels
    explorer.timeline.annotate(names=renamed(groups, labels, neuron, value))


def _colour(explorer: Explorer, value: str) -> None:
    if value not in colourings.choices(explorer.frame):
        raise InputError("This graph cannot be coloured by that.")
    explorer.screen.match_truth_styles(explorer.frame)
    explorer.set_view(colour_by=value, neuron=None)


def _level(explorer: Explorer, value: int) -> None:
    """Colourings that look the same at every level give way."""
    colour_by = "disagreement" if explorer.view.colour_by == "disagreement" else "neuron"
    explorer.set_view(level=value, colour_by=colour_by, neuron=None)


def _play(explorer: Explorer, playing: bool) -> None:
    if playing and explorer.timeline.is_over:
        explorer.seek(0)
    if playing:
        explorer.what_if = None
    explorer.set_view(playing=playing)


def _panel(explorer: Explorer, value: str) -> None:
    if value in explorer.panels:
        explorer.set_view(panel=value, own_walk=None)


def _sort(explorer: Explorer, by: str) -> None:
    descending = explorer.view.sort_by == by and not explorer.view.descending
    explorer.set_view(sort_by=by, descending=descending, table_page=0)


def _back(explorer: Explorer) -> None:
    if explorer.view.panel == "slow" and explorer.view.step > 1:
        explorer.set_view(step=explorer.view.step - 1)
    else:
        explorer.seek(explorer.frame.batch - 1)


def _from_scratch(explorer: Explorer, event: int) -> None:
    if event < explorer.frame.scores.events:
        explorer.compare_with([Fork.from_scratch(explorer.timeline, event)])
        explorer.set_view(panel="compare")


def _fix(explorer: Explorer, kind: str) -> None:
    for found in explorer.analyses.diagnoses(explorer.frame, playing=explorer.view.playing):
        if found.kind == kind and found.fix:
            explorer.options_with(found.changes)
            explorer.apply(Command.of(RESTART if found.restart else SET, **found.changes))


def _undo(explorer: Explorer) -> None:
    explorer.timeline.undo()
    explorer.demo = None


_MOST_POINTS = 2000  # of a wall's stroke, as in stage/graph/gestures.js

HANDLERS = {
    # Time
    "advance": Handler(Explorer.work),
    "finish": Handler(Explorer.run_to_the_end),
    "play": Handler(_play, playing=is_flag),
    "step": Handler(_paused(Explorer.step)),
    "back": Handler(_paused(_back)),
    "seek": Handler(_paused(Explorer.seek), batch=whole()),
    "reset": Handler(_paused(restarts.reset)),
    "reseed": Handler(Explorer.reseed),
    "speed": Handler(_sets("speed"), value=whole(0, len(SPEEDS) - 1)),
    # What is shown
    "dismiss": Handler(lambda explorer: None),
    "colour": Handler(_colour, value=is_text),
    "layout": Handler(_sets("layout"), value=one_of(("edges", "learner"))),
    "level": Handler(_level, value=whole(0, MOST_LEVELS - 1)),
    "panel": Handler(_panel, value=one_of(PANELS)),
    "pick": Handler(_pick, node=optional(whole())),
    "neuron": Handler(_neuron, neuron=optional(whole()), inspect=optional(is_flag)),
    "page": Handler(Explorer.set_view, page=whole(0)),
    "table": Handler(_sets("table", sort_by="", table_page=0), value=one_of(tables.TABLES)),
    "table page": Handler(_sets("table_page"), value=whole(0)),
    "sort": Handler(_sort, by=is_text),
    "slow walk": Handler(_paused(_sets("walk")), value=whole(0)),
    "slow step": Handler(_paused(_sets("step")), value=whole(1, LAST_STEP)),
    "own walk": Handler(_paused(lambda e, on: e.set_view(own_walk=() if on else None)), on=is_flag),
    "rename": Handler(_rename, neuron=whole(0), value=is_text),
    # Edits
    "edit": Handler(
        _edit, action=one_of(selection.COMMANDS), graph_key=is_text, nodes=list_of(whole(), 0)
    ),
    "move": Handler(_move, graph_key=is_text, node=whole(), x=is_coordinate, y=is_coordinate),
    "wall": Handler(
        _wall, stroke=list_of(list_of(is_coordinate, 2, 2), 1, _MOST_POINTS), erase=is_flag
    ),
    "door": Handler(lambda e, name: e.apply(door_command(e.frame.graph, name)), name=is_text),
    "percent": Handler(_sets("percent"), value=whole(1, 50)),
    "change": Handler(_change, name=one_of(CHANGES), graph_key=is_text, nodes=list_of(whole(), 0)),
    "undo": Handler(_paused(_undo)),
    "redo": Handler(lambda explorer: explorer.timeline.redo()),
    "scenario": Handler(_scenario, name=one_of(SCENARIOS)),
    "end scenario": Handler(_paused(lambda explorer: setattr(explorer, "demo", None))),
    "extended": Handler(restarts.repeat_in_extended_mode),
    **settings.HANDLERS,
    # Comparisons and diagnoses
    "fork setting": Handler(_sets("fork_setting", fork_value=""), value=one_of(compare.SETTINGS)),
    "fork value": Handler(_sets("fork_value"), value=is_text),
    "fork": Handler(lambda e: e.fork(*compare.chosen_changes(e.frame, e.view))),
    "from scratch": Handler(_from_scratch, event=whole(0)),
    "end forks": Handler(lambda explorer: explorer.compare_with([])),
    "seeds": Handler(Explorer.check_seeds),
    "end seeds": Handler(lambda explorer: setattr(explorer, "seed_check", None)),
    "layers": Handler(Explorer.show_layers),
    "fix": Handler(_fix, kind=one_of(KINDS)),
    "ignore": Handler(
        lambda e, kind: e.set_view(dismissed=e.view.dismissed | {kind}), kind=one_of(KINDS)
    ),
}
