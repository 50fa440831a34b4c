"""The sidebar's Change panel, and the bar that stands in for it in the presentation view.

The stage draws it, since some edits need the selection and Streamlit merges quick clicks.
"""

from itertools import groupby, islice

from hippoviz.graph.generate.arenas import is_arena
from hippoviz.run.explain.recovery import recovery
from hippoviz.run.frame import Frame
from hippoviz.run.what_if.changes import CHANGES
from hippoviz.run.what_if.scenarios import SCENARIOS
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.views.caption import count_mismatch
from hippoviz.ui.views.tree import Tree, button, h, heading, message, note
from hippoviz.words import count

_RECENT_CHANGES = 3
_OF_SELECTION = {
    "link": ("Link them", "Add an edge between each two selected nodes"),
    "cut": ("Cut edges", "Cut the edges among the selected nodes"),
    "delete clusters": ("Remove cluster", "Delete every node in the selected nodes' clusters"),
}


def panel(explorer: Explorer) -> list[Tree]:
    if explorer.is_timed:
        return [
            note(
                "This graph changes by itself. To edit the sum of its edges, "
                "switch off “Follow it through time” under Graph."
            )
        ]
    doors = [
        button(
            f"{'Shut' if door.is_open else 'Open'} {door.name} door",
            "Or click the door",
            message("door", name=door.name),
        )
        for door in explorer.screen.doors(explorer.frame.graph)
    ]
    of_selection = [
        button(*words, message("edit", action=action), data_selection=True)
        for action, words in _OF_SELECTION.items()
    ]
    return [
        heading("Scenarios, which explain themselves"),
        h("div.hv-buttons.hv-wide", *_scenarios(explorer)),
        heading("Change it yourself"),
        _share_slider(explorer.view.percent),
        h("div.hv-buttons", *_changes(explorer), *doors),
        heading("With the selected nodes"),
        h("div.hv-buttons", *of_selection),
        *_recoveries(explorer.frame),
    ]


def demo_bar(explorer: Explorer) -> list[Tree]:
    if explorer.is_timed:
        return []
    undo = button(
        "Undo",
        "Take back the last change",
        message("undo"),
        disabled=not explorer.frame.scores.events,
    )
    return [
        h("div.hv-group", h("span.hv-small", "Scenarios"), *_scenarios(explorer)),
        h("div.hv-group", h("span.hv-small", "Change"), *_changes(explorer), undo),
    ]


def _changes(explorer: Explorer) -> list[Tree]:
    graph = explorer.frame.graph
    arena, suited = is_arena(graph), explorer.analyses.suited_changes(graph)
    return [
        button(c.labels[arena], c.helps[arena], message("change", name=name), data_selection=True)
        for name, c in CHANGES.items()
        if name in suited
    ]


def _scenarios(explorer: Explorer) -> list[Tree]:
    graph, demo, buttons = explorer.frame.graph, explorer.demo, []
    for name, scenario in SCENARIOS.items():
        running = bool(demo and demo.playback and demo.scenario is scenario)
        if running or scenario.needs in explorer.analyses.suited_changes(graph):
            sends = message("end scenario") if running else message("scenario", name=name)
            label, pressed = scenario.labels[is_arena(graph)], str(running).lower()
            buttons.append(button(label, scenario.help, sends, aria_pressed=pressed))
    return buttons


def _share_slider(percent: int) -> Tree:
    label = h("span", "Share to remove, add or rewire: ", h("b", f"{percent}%"))
    scale = {"min": 1, "max": 50, "value": percent}
    bar = h("input", type="range", **scale, aria_label="Share", data_send=message("percent"))
    return h("label.hv-slider", label, bar, title="It is spread evenly over the communities")


def _recoveries(frame: Frame) -> list[Tree]:
    edits = (
        index
        for index, event in reversed(list(enumerate(frame.past_events)))
        if event.batch and event.command.is_edit and event.command.action != "move_node"
    )
    by_batch = groupby(edits, lambda index: frame.events[index].batch)
    items = [_recovery(frame, list(group)[::-1]) for _, group in islice(by_batch, _RECENT_CHANGES)]
    mismatch = count_mismatch(frame)
    caveat = [note(f"That is by the score alone. {mismatch}")] if mismatch else []
    return [heading("Recovery"), *items, *caveat] if items else []


def _recovery(frame: Frame, edits: list[int]) -> Tree:
    """How the run recovered from one batch's edits, which are given as indices of its events."""
    last = frame.events[edits[-1]]
    what = last.summary if len(edits) == 1 else f"{len(edits):,} edits"
    took = recovery(frame, edits[-1])
    if last.batch == frame.batch:
        outcome = "Play on to see it recover."
    elif took.batches is None:
        outcome = f"Not recovered: from {took.before:.2f} to {took.last:.2f}."
    elif took.batches:
        batches = count(took.batches, "batch")
        outcome = f"Recovered in {batches}, {took.walks_per_node:.1f} walks per node."
    else:
        outcome = "Quality held."
    sends = message("from scratch", event=edits[-1])
    help = "Beside a learner that starts afresh at this edit"
    scratch = h("button.hv-link", "Compare from scratch", data_send=sends, title=help)
    return note(h("b", f"Batch {last.batch:,}: {what}. "), f"{outcome} ", scratch)
