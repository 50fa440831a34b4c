"""Whatever the stage offers to send, in any order, never raises."""

import json
import random
from itertools import product

import pytest

from hippoviz.ui.messages.handlers import handle
from hippoviz.ui.server.protocol import write_reply
from hippoviz.ui.state.address import explorer_at
from hippoviz.ui.state.tuning.knobs import BESIDE_PLAY
from hippoviz.ui.views.payload import payload

PARTS = "tabs", "panelBody", "panelBody", "change", "demo", "advice", "whatIf", "strip"


def offers(tree, dice):
    if isinstance(tree, str):
        return
    tag, attributes, *children = tree
    if "data-send" in attributes and "disabled" not in attributes:
        kind, fields = json.loads(attributes["data-send"])
        if tag in ("select", "input"):
            fields["value"] = dice.choice(children)[1]["value"] if children else dice.randint(1, 50)
        yield kind, fields, "data-selection" in attributes
    for child in children:
        yield from offers(child, dice)


@pytest.mark.parametrize(
    ("graph", "mode"),
    [
        *product(["karate", "lesmis", "four-rooms"], ["paper", "extended"]),
        ("two-levels", "extended"),
        ("school-day", "extended"),
    ],
)
def test_random_clicks_leave_a_frame_that_can_be_drawn(graph, mode, seed=0):
    dice, explorer = (
        random.Random(f"{graph}{mode}{seed}"),
        explorer_at({"graph": graph, "mode": mode, "size": "10"}),
    )
    for _ in range(200):
        frame = payload(explorer, "")
        assert write_reply(frame)
        assert "does not understand" not in frame["notice"]
        nodes = explorer.frame.graph.present.nonzero()[0].tolist()
        selection = {
            "graph_key": explorer.screen.graph_key,
            "nodes": dice.choices(nodes, k=dice.randint(0, 3)),
        }
        fixed = [
            *((kind, {}) for kind in ("step", "advance", "back", "undo", "redo", "reset")),
            ("play", {"playing": True}),
            ("speed", {"value": dice.randint(0, 3)}),
            ("seek", {"batch": dice.randint(0, frame["end"])}),
            ("pick", {"node": dice.choice([None, *nodes])}),
            ("neuron", {"neuron": dice.choice([None, 0, 1, 30])}),
            ("colour", {"value": dice.choice(["neuron", "truth", "disagreement"])}),
            ("layout", {"value": dice.choice(["edges", "learner"])}),
            ("knob", {"name": dice.choice(BESIDE_PLAY), "value": dice.choice([0, 0.1, 3, 40])}),
            ("pin", {"name": dice.choice(BESIDE_PLAY), "pinned": dice.random() < 0.5}),
            ("what if", {"name": dice.choice(BESIDE_PLAY)}),
            ("level", {"value": dice.randint(0, 2)}),
            ("edit", {"action": dice.choice(["add", "delete"]), **selection}),
            ("wall", {"stroke": [[dice.uniform(-9, 9)] * 2, [0, 1]], "erase": dice.random() < 0.5}),
        ]
        trees = frame[dice.choice(PARTS)]
        offered = [(k, f | selection if s else f) for t in trees for k, f, s in offers(t, dice)]
        handle(explorer, *dice.choice(offered if offered and dice.random() < 0.6 else fixed))
        if dice.random() < 0.1:
            explorer.timeline.step(20)
        if dice.random() < 0.02 and not explorer.is_timed:
            explorer.switch_mode(dice.choice(["paper", "extended"]))
