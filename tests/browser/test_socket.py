"""The guards of the stage's socket and files, on the real server with no browser."""

import json
import urllib.error

import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus

from hippoviz.ui.server.protocol import MOST_CHARACTERS, MOST_MESSAGES
from hippoviz.ui.server.stage_socket import BROKE_THE_RULES, UNKNOWN_TAB
from tests.browser.stand_in import StandIn


@pytest.fixture
def tab(server):
    logged = len(server.log())
    with StandIn(server.url) as opened:
        assert opened.ask(opened.message("step"))["batch"] == 1
        yield opened
        opened.connect()
        assert opened.ask()["nodeCount"] == 96
    assert "Traceback" not in server.log()[logged:]


def closing_code(socket):
    with pytest.raises(ConnectionClosed) as closed:
        socket.recv(60)
    return closed.value.rcvd.code


@pytest.mark.parametrize("origin", [None, "null", "http://example.org", "http://127.0.0.1:1"])
def test_another_origin_is_refused_even_with_the_token(tab, origin):
    with pytest.raises(InvalidStatus, match="403"):
        tab.connect(origin=origin)


def test_a_missing_or_wrong_token_gets_no_reply(tab):
    with pytest.raises(InvalidStatus, match="403"):
        tab.connect(subprotocols=["hippoviz"])
    tab.connect(subprotocols=["hippoviz", tab.token[:-1]])
    assert closing_code(tab.socket) == UNKNOWN_TAB


def test_a_token_reaches_only_its_own_tab(tab, server):
    with StandIn(server.url) as other:
        assert len(other.token) >= 32
        assert (
            other.ask(other.message("change", name="remove", graph_key="", nodes=[]))["nodeCount"]
            < 96
        )
        assert tab.ask()["nodeCount"] == 96


MALFORMED = {
    "not JSON": lambda tab: "{",
    "bytes": lambda tab: tab.request().encode(),
    "nested deeply": lambda tab: "[" * 100_000,
    "a list": lambda tab: "[]",
    "a huge number": lambda tab: "9" * 10_000,
    "a field of the wrong type": lambda tab: tab.request(advance="yes"),
    "a message with no number": lambda tab: tab.request(tab.message("step"), {"kind": "step"}),
    "too many messages": lambda tab: tab.request(*[tab.message("step")] * (MOST_MESSAGES + 1)),
    "too long": lambda tab: tab.request(tab.message("step")) + " " * MOST_CHARACTERS,
}


@pytest.mark.parametrize("name", MALFORMED)
def test_a_malformed_request_closes_the_socket_and_leaves_the_run(tab, name):
    tab.socket.send(MALFORMED[name](tab))
    assert closing_code(tab.socket) == BROKE_THE_RULES
    tab.connect()
    assert tab.ask()["batch"] == 1


def test_a_client_that_does_not_read_its_replies_is_sent_only_one(tab):
    for _ in range(2):
        tab.socket.send(tab.request())
    assert tab.socket.recv(60)
    assert closing_code(tab.socket) == BROKE_THE_RULES


def test_a_message_whose_reply_was_lost_is_not_taken_again(tab):
    step = tab.message("step")
    tab.ask(step)
    tab.connect()
    assert tab.ask(step, tab.message("step"))["batch"] == 3


def test_a_tabs_older_socket_is_closed(tab):
    older, late = tab.socket, tab.request(tab.message("step"))
    tab.connect()
    tab.ask()
    older.send(late)
    assert closing_code(older) == BROKE_THE_RULES
    assert tab.ask()["batch"] == 1


def test_a_playing_run_moves_only_when_a_frame_is_asked_for(tab):
    tab.ask(tab.message("play", playing=True))
    with pytest.raises(TimeoutError):
        tab.socket.recv(0.6)
    assert [tab.ask(advance=advance)["batch"] for advance in (False, True)] == [1, 2]


def test_the_largest_selection_fits_in_a_request():
    assert len(json.dumps(list(range(2 * 60_000)))) < MOST_CHARACTERS


def test_only_the_stages_own_files_are_served(server):
    assert "class GraphView" in server.get("_hippoviz/files/any/graph/view.js")
    for name in ("types.d.ts", "../app.py", "%2e%2e/app.py"):
        with pytest.raises(urllib.error.HTTPError):
            server.get(f"_hippoviz/files/any/{name}")
