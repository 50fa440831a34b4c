import json
from functools import partial

import pytest
from hippoviz.ui.messages import Inbox

from hippoviz.ui.explorer import Explorer
from hippoviz.ui.handlers import handle
from hippoviz.ui.sources import Generated
from hippoviz.ui.views.payload import payload


@pytest.fixture
def explorer():
    return Explorer(Generated("caves"), {"random_state": 0})


def outbox(client, *numbers):
    messages = [{"number": number, "kind": "step", "fields": {}} for number in numbers]
    return {"client": client, "scene": "", "messages": messages}


def test_a_message_is_taken_once_however_often_it_is_sent(explorer):
    inbox = Inbox()
    for numbers in ([1], [1], [1, 2, 3], [2, 3], [3, 4]):
        inbox.receive(outbox("a", *numbers), partial(handle, explorer))
    assert explorer.frame.batch == 4
    inbox.receive(outbox("reloaded", 1), partial(handle, explorer))
    assert explorer.frame.batch == 5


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
    handle(explorer, "edit", {"action": "delete", "world": "gone", "nodes": [0]})
    assert "changed" in explorer.notice
    assert explorer.frame.graph.n_nodes == 96


@pytest.mark.parametrize("name", ["lfr", "grid", "lesmis"])
def test_every_frame_is_plain_json_with_geometry_only_when_it_is_lacking(name):
    explorer = Explorer(Generated(name), {"random_state": 0})
    first = payload(explorer, "")
    explorer.step()
    assert payload(explorer, first["sceneKey"])["scene"] is None
    handle(explorer, "edit", {"action": "delete", "world": explorer.atlas.key, "nodes": [0]})
    later = payload(explorer, first["sceneKey"])
    assert later["scene"]
    assert json.loads(json.dumps([first, later], allow_nan=False)) == [first, later]
