"""The sidebar's Change panel.

The stage draws it, since some edits need the selection and Streamlit merges quick clicks.
"""

from itertools import groupby, islice

from hippoviz.run.explain.recovery import recovery
from hippoviz.run.frame import Frame
from hippoviz.run.what_if.scenarios import SCENARIOS, Playback
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.views.caption import count_mismatch
from hippoviz.ui.views.tree import Tree, button, h, heading, message, note
from hippoviz.words import count

_RECENT_CHANGES = 3
BY_SHARE = {
    "remove_share": ("Remove nodes", "Their weights are not erased: watch them fade"),
    "add_share": ("Add nodes", "New nodes are grey until a neuron learns them"),
    "rewire": ("Rewire edges", "Swap the ends of this share of the edges at random"),
}
_OF_SELECTION = {
    "link": ("Link them", "Add an edge between each two selected nodes"),
    "cut": ("Cut edges", "Cut the edges among the selected nodes"),
    "merge": ("Merge two", "Rewire the two communities of the selected nodes into one"),
    "split": ("Split one", "Rewire the selected node's community into two"),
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
    by_share = [button(*words, message("share", action=name)) for name, words in BY_SHARE.items()]
    help = "Add a group of new nodes, linked mostly to each other"
    of_selection = [
        button(*words, message("edit", action=action), data_selection=True)
        for action, words in _OF_SELECTION.items()
    ]
    return [
        *([h("div.hv-buttons", *doors)] if doors else []),
        _share_slider(explorer.view.percent),
        h("div.hv-buttons", *by_share, button("New community", help, message("community"))),
        heading("With the selected nodes"),
        h("div.hv-buttons", *of_selection),
        heading("Scenarios"),
        h("div.hv-buttons.hv-wide", *(_scenario(name, explorer.playback) for name in SCENARIOS)),
        *_recoveries(explorer.frame),
    ]


def _share_slider(percent: int) -> Tree:
    label = h("span", "Share of the graph: ", h("b", f"{percent}%"))
    scale = {"min": 1, "max": 50, "value": percent}
    bar = h("input", type="range", **scale, aria_label="Share", data_send=message("percent"))
    help = "How much the buttons below change, spread evenly over the communities"
    return h("label.hv-slider", label, bar, title=help)


def _scenario(name: str, playback: Playback | None) -> Tree:
    scenario = SCENARIOS[name]
    running = bool(playback and playback.scenario is scenario)
    sends = message("end scenario") if running else message("scenario", name=name)
    return button(scenario.label, scenario.help, sends, aria_pressed=str(running).lower())


def _recoveries(frame: Frame) -> list[Tree]:
    edits = (
        index
        for index, event in reversed(list(enumerate(frame.past_events)))
        if event.batch and event.command.is_edit and event.command.action != "move_node"
    )
    by_batch = groupby(edits, lambda index: frame.events[index].batch)
    items = [_recovery(frame, list(group)[::-1]) for _, group in islice(by_batch, _RECENT_CHANGES)]
    mismatch = count_mismatch(frame)
    caveat = [note(f"That is by quality alone. {mismatch}")] if mismatch else []
    return [heading("Recovery"), *items, *caveat] if items else []


def _recovery(frame: Frame, edits: list[int]) -> Tree:
    """How the run recovered from one batch's edits, which are given as indices of its events."""
    last = frame.events[edits[-1]]
    what = last.summary if len(edits) == 1 else f"{len(edits):,} edits"
    took, outcome = recovery(frame, edits[-1]), "Not recovered yet."
    if last.batch == frame.batch:
        outcome = "Play on to see it recover."
    elif took and took.batches:
        batches = count(took.batches, "batch")
        outcome = f"Recovered in {batches}, {took.walks_per_node:.1f} walks per node."
    elif took:
        outcome = "Quality held."
    sends = message("from scratch", event=edits[-1])
    help = "Beside a learner that starts afresh at this edit"
    scratch = h("button.hv-link", "Compare from scratch", data_send=sends, title=help)
    return note(h("b", f"Batch {last.batch:,}: {what}. "), f"{outcome} ", scratch)
