import asyncio
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from starlette.datastructures import Headers

from hippoviz.ui.server import stage_socket, startup
from hippoviz.ui.server.stage_socket import RateLimit, is_own_origin


@pytest.mark.parametrize(
    ("origin", "hosts", "own"),
    [
        ("http://localhost:8501", {"host": "localhost:8501"}, True),
        ("https://Class.example", {"host": "class.example:443"}, True),
        ("https://class.example", {"host": "127.0.0.1", "x-forwarded-host": "class.example"}, True),
        ("http://localhost:8502", {"host": "localhost:8501"}, False),
        ("http://localhost", {"host": "localhost:8501"}, False),
        ("http://localhost.example", {"host": "localhost"}, False),
        ("http://", {"host": "localhost"}, False),
        ("http://[", {"host": "localhost"}, False),
        ("file://localhost", {"host": "localhost"}, False),
    ],
)
def test_an_origin_must_be_the_host_that_the_browser_asked_for(origin, hosts, own):
    assert is_own_origin(Headers({"origin": origin, **hosts})) == own


def test_a_burst_passes_at_once_and_then_messages_wait_for_their_turn(monkeypatch):
    now = 0.0
    monkeypatch.setattr(stage_socket.time, "monotonic", lambda: now)
    limit = RateLimit(rate=10, burst=20)
    assert [limit.seconds_to_wait(cost) for cost in (19, 1, 5)] == [0, 0, 0.5]
    now = 1000.0  # however long the rest, it earns only one burst
    assert [limit.seconds_to_wait(cost) for cost in (20, 10)] == [0, 1]


@pytest.mark.parametrize("headless", [False, True])
def test_the_browser_is_opened_at_the_servers_address_unless_headless(monkeypatch, headless):
    options = {
        "server.headless": headless,
        "server.address": "0.0.0.0",
        "server.port": 8765,
        "server.baseUrlPath": "/class",
        "server.disconnectedSessionTTL": 600,
    }
    opened, others = [], set(threading.enumerate())
    monkeypatch.setattr(startup.st, "get_option", options.get)
    monkeypatch.setattr(startup.webbrowser, "open", opened.append)
    monkeypatch.setattr(startup.gc, "freeze", lambda: None)

    async def start_and_stop():
        async with startup.lifespan(None):
            pass

    with ThreadPoolExecutor() as pool:  # after a browser test, this thread has Playwright's loop
        pool.submit(asyncio.run, start_and_stop()).result()
    for thread in set(threading.enumerate()) - others:
        thread.join()
    assert opened == ([] if headless else ["http://localhost:8765/class/"])
