import copy
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hippoviz.ui.messages.handlers import HANDLERS, handle
from hippoviz.ui.server.protocol import write_reply
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import Generated
from hippoviz.ui.views.payload import payload
from tests.browser.stand_in import read_reply


@pytest.fixture
def explorer():
    return Explorer(Generated("caves"), {"random_state": 0})


def test_a_request_for_a_frame_that_arrives_after_pause_does_nothing(explorer):
    handle(explorer, "play", {"playing": True})
    handle(explorer, "advance", {})
    handle(explorer, "play", {"playing": False})
    handle(explorer, "advance", {})
    assert explorer.frame.batch == 1


def test_showing_a_batch_walk_by_walk_does_not_change_it(explorer):
    twin = Explorer(explorer.source, explorer.options)
    handle(explorer, "speed", {"value": 0})
    shown = []
    while explorer.frame.batch == 0:
        shown.append(payload(explorer, "")["panes"][0]["walks"]["all"][0]["nodes"])
        explorer.step()
    twin.step()
    assert shown == [
        twin.frame.last.walks[i].tolist() for i in range(twin.frame.settings.batch_size)
    ]
    assert explorer.frame.table.values.tolist() == twin.frame.table.values.tolist()


def test_an_edit_meant_for_another_graph_is_refused(explorer):
    handle(explorer, "edit", {"action": "delete", "graph_key": "gone", "nodes": [0]})
    assert "changed" in explorer.notice
    assert explorer.frame.graph.n_nodes == 96


@pytest.mark.parametrize("name", ["lfr", "grid", "lesmis"])
def test_a_frame_has_its_geometry_only_when_the_browser_lacks_it(name):
    explorer = Explorer(Generated(name), {"random_state": 0})
    first = payload(explorer, "")
    explorer.step()
    assert payload(explorer, first["sceneKey"])["scene"] is None
    handle(
        explorer, "edit", {"action": "delete", "graph_key": explorer.screen.graph_key, "nodes": [0]}
    )
    later = payload(explorer, first["sceneKey"])
    assert later["scene"]
    np.testing.assert_equal(read_reply(write_reply(later)), later)


SCALARS = st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=3)
VALUES = st.recursive(SCALARS | st.integers(-2, 9), lambda inner: st.lists(inner, max_size=3))
FIELDS = "value node nodes neuron page batch playing on name kind action graph_key event by x y"
KINDS = [*HANDLERS, "lesson run", "lesson leave", "lesson next", "", "no such kind"]


@settings(max_examples=400)
@given(st.sampled_from(KINDS), st.dictionaries(st.sampled_from(FIELDS.split()), VALUES, max_size=2))
def test_a_message_that_is_not_understood_changes_nothing_and_none_raises(kind, fields):
    explorer = copy.copy(played())
    before = explorer.view, explorer.frame
    handle(explorer, kind, fields)
    if "does not understand" in explorer.notice:
        assert (explorer.view, explorer.frame) == before
    assert write_reply(payload(explorer, ""))


@cache
def played():
    explorer = Explorer(Generated("two-rooms"), {"random_state": 0})
    explorer.timeline.step(3)
    return explorer


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        ("page", {"page": "x"}),
        ("neuron", {"neuron": 0.5}),
        ("seek", {"batch": True}),
        ("speed", {"value": 5}),
        ("share", {"action": "restart"}),
        ("play", {"playing": True, "speed": 99}),
        ("move", {"graph_key": "", "node": 0, "x": float("nan"), "y": 0}),
        ("wall", {"stroke": [], "erase": False}),
        ("wall", {"stroke": [[0, 0, 0]], "erase": False}),
        ("from scratch", {"event": -1}),
        ("ignore", {"kind": "anything"}),
    ],
)
def test_a_field_of_the_wrong_type_or_range_is_not_understood(explorer, kind, fields):
    handle(explorer, kind, fields)
    assert "does not understand" in explorer.notice
