"""The sidebar's Change panel. The stage draws it, since Streamlit merges quick clicks on one of
its own buttons, and since some edits need the selection.
"""

from itertools import groupby, islice

from hippoviz.analysis.words import count
from hippoviz.graph.generate.floor import Door
from hippoviz.run.frame import Frame
from hippoviz.run.recovery import recovery
from hippoviz.run.scenarios import SCENARIOS, Playback
from hippoviz.ui.views.caption import miscount
from hippoviz.ui.views.tree import Tree, button, h, heading, message, note

_RECENT_CHANGES = 3
BY_SHARE = {
    "remove_share": ("Remove nodes", "Their weights are not erased: watch them fade"),
    "add_share": ("Add nodes", "New nodes are grey until a neuron annexes them"),
    "rewire": ("Rewire edges", "Swap the ends of this share of the edges at random"),
}
_OF_SELECTION = {
    "link": ("Link them", "Add an edge between each two selected nodes"),
    "cut": ("Cut edges", "Cut the edges among the selected nodes"),
    "merge": ("Merge two", "Rewire the two communities of the selected nodes into one"),
    "split": ("Split one", "Rewire the selected node's community into two"),
    "delete clusters": ("Remove cluster", "Delete every node in the selected nodes' clusters"),
}


def change(frame: Frame, percent: int, playback: Playback | None, doors: list[Door]) -> list[Tree]:
    slider = h(
        "input",
        type="range",
        min=1,
        max=50,
        value=percent,
        aria_label="Share",
        data_send=message("percent"),
    )
    switches = [
        button(
            f"{'Shut' if door.is_open else 'Open'} {door.name} door",
            "Or click the door",
            message("door", name=door.name),
        )
        for door in doors
    ]
    return [
        *([h("div.hv-buttons", *switches)] if doors else []),
        h(
            "label.hv-slider",
            h("span", "Share of the graph: ", h("b", f"{percent}%")),
            slider,
            title="How much the buttons below change, spread evenly over the communities",
        ),
        h(
            "div.hv-buttons",
            *(
                button(*words, message("share", action=action))
                for action, words in BY_SHARE.items()
            ),
            button(
                "New community",
                "Add a group of new nodes, linked mostly to each other",
                message("community"),
            ),
        ),
        heading("With the selected nodes"),
        h(
            "div.hv-buttons",
            *(
                button(*words, message("edit", action=action), data_selection=True)
                for action, words in _OF_SELECTION.items()
            ),
        ),
        heading("Scenarios"),
        h("div.hv-buttons.hv-wide", *(_scenario(name, playback) for name in SCENARIOS)),
        *_recoveries(frame),
    ]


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
    caveat = [note(f"That is by quality alone. {words}")] if (words := miscount(frame)) else []
    return [heading("Recovery"), *items, *caveat] if items else []


def _recovery(frame: Frame, edits: list[int]) -> Tree:
    """`edits` are those of one batch, by their place among the events."""
    last = frame.events[edits[-1]]
    what = last.summary if len(edits) == 1 else f"{len(edits):,} edits"
    took, outcome = recovery(frame, edits[-1]), "Not recovered yet."
    if last.batch == frame.batch:
        outcome = "Play on to see it recover."
    elif took and took.batches:
        batches = count(took.batches, "batch")
        outcome = f"Recovered in {batches}, {took.walks_per_node:.1f} walks a node."
    elif took:
        outcome = "Quality held."
    scratch = h(
        "button.hv-link",
        "Compare from scratch",
        data_send=message("from scratch", event=edits[-1]),
        title="Beside a learner that starts afresh at this edit",
    )
    return note(h("b", f"Batch {last.batch:,}: {what}. "), f"{outcome} ", scratch)
