"""The WebSocket route that carries the stage's messages and frames, and its guards."""

import asyncio
import secrets
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from urllib.parse import urlsplit

from starlette.datastructures import Headers
from starlette.websockets import WebSocket, WebSocketDisconnect

from hippoviz.ui.server.protocol import MalformedRequestError, read_request, write_reply
from hippoviz.ui.server.tab_session import TABS, Request, TabSession

SUBPROTOCOL = "hippoviz"
# Codes with which the socket is closed. The second is our own, and is in connection.js too.
BROKE_THE_RULES, UNKNOWN_TAB = 1008, 4404
# A request counts as one message, or as many as it carries. Beyond this rate, replies wait.
MESSAGES_A_SECOND, MESSAGES_AT_ONCE = 150, 300

# A tab whose graph is loading keeps a thread waiting, so there are enough for a whole class.
_THREADS = ThreadPoolExecutor(64, thread_name_prefix="stage")
_DEFAULT_PORTS = {"http": ":80", "https": ":443"}


class RateLimit:
    """A token bucket, which allows a burst and then a steady rate."""

    def __init__(self, rate: float, burst: float) -> None:
        self._rate, self._burst = rate, burst
        self._left, self._counted_at = burst, time.monotonic()

    def seconds_to_wait(self, cost: int) -> float:
        now = time.monotonic()
        self._left = min(self._burst, self._left + (now - self._counted_at) * self._rate) - cost
        self._counted_at = now
        return max(0.0, -self._left / self._rate)


def is_own_origin(headers: Headers) -> bool:
    """Whether the page that opens the socket came from this server.

    A proxy may give the host that the browser asked for in X-Forwarded-Host. A page cannot forge
    that header, since a browser lets it set none on a WebSocket.
    """
    try:
        origin = urlsplit(headers.get("origin", "").lower())
    except ValueError:
        return False
    if origin.scheme not in _DEFAULT_PORTS or not origin.netloc:
        return False
    hosts = headers.get("host", ""), headers.get("x-forwarded-host", "").split(",")[0]
    usual_port = _DEFAULT_PORTS[origin.scheme]
    return origin.netloc in (host.strip().lower().removesuffix(usual_port) for host in hosts)


async def stage_socket(socket: WebSocket) -> None:
    """The tab's token comes as the second subprotocol, where no proxy's log will show it."""
    offered = socket.scope.get("subprotocols", [])
    if not is_own_origin(socket.headers) or len(offered) != 2 or offered[0] != SUBPROTOCOL:
        await socket.close(BROKE_THE_RULES)
        return
    with suppress(WebSocketDisconnect):
        # A browser cannot tell a refused handshake from a dead network. So an unknown token is
        # answered by closing at once, with a code, and nothing is read.
        await socket.accept(SUBPROTOCOL)
        if (tab := TABS.find(offered[1])) is None:
            await socket.close(UNKNOWN_TAB, "The server has no tab with this token.")
            return
        tab.presence.arrive()
        try:
            await _answer_requests(socket, tab)
        except MalformedRequestError as error:
            await socket.close(BROKE_THE_RULES, str(error))
        finally:
            tab.presence.leave()


async def _answer_requests(socket: WebSocket, tab: TabSession) -> None:
    """Until the socket closes, or the tab opens a newer one."""
    tab.newest_socket = this_socket = object()
    loop, stamp = asyncio.get_running_loop(), ""
    limit = RateLimit(MESSAGES_A_SECOND, MESSAGES_AT_ONCE)
    while (event := await socket.receive())["type"] == "websocket.receive":
        if tab.newest_socket is not this_socket:
            raise MalformedRequestError("The tab has opened another socket.")
        request = read_request(event.get("text"), stamp)
        if wait := limit.seconds_to_wait(max(1, len(request.messages))):
            await asyncio.sleep(wait)
        stamp = secrets.token_hex(4)
        await socket.send_bytes(await loop.run_in_executor(_THREADS, _reply, tab, request, stamp))


def _reply(tab: TabSession, request: Request, stamp: str) -> bytes:
    return write_reply(tab.answer(request) | {"stamp": stamp})
