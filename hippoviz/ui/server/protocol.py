"""The two things that cross the stage's socket: a request, and the reply to it.

The browser sends a request and waits for its reply before it sends another. So nothing can pile up
on either side, and a tab that asks for nothing costs nothing. The other end is link.js.
"""

import json
import struct
from typing import Any

import numpy as np

from hippoviz.ui.messages import fields as fields
from hippoviz.ui.server.tab_session import Message, Request
from hippoviz.ui.views.packing import Json

MOST_CHARACTERS = 2**20  # in a request; an edit of the largest graph's every node takes a third
MOST_MESSAGES = 64  # in a request

_MESSAGE = {
    "number": fields.whole(1),
    "subject": fields.is_text,
    "kind": fields.is_text,
    "fields": lambda value: isinstance(value, dict),
}
_REQUEST = {
    "after": fields.is_text,
    "client": fields.is_text,
    "previous": fields.is_text,
    "watching": fields.is_text,
    "scene": fields.is_text,
    "advance": fields.is_flag,
    "messages": fields.list_of(lambda value: fields.fit(value, _MESSAGE), 0, MOST_MESSAGES),
}


class MalformedRequestError(Exception):
    """The socket was sent something that the stage never sends."""


def read_request(text: str | None, last_reply: str) -> Request:
    """Check a request's shape. What each of its messages holds is checked when it is handled.

    A request must quote the stamp of the last reply. That shows that the reply has been read, so a
    client that stops reading cannot make the server hold more than one.
    """
    if text is None or len(text) > MOST_CHARACTERS:
        raise MalformedRequestError(f"A request is text of at most {MOST_CHARACTERS} characters.")
    try:
        given = json.loads(text)
    except (ValueError, RecursionError):
        raise MalformedRequestError("A request is JSON.") from None
    if not fields.fit(given, _REQUEST):
        raise MalformedRequestError("The request lacks a field, or has a wrong one.")
    if given.pop("after") != last_reply:
        raise MalformedRequestError("A request must wait for the reply to the one before.")
    return Request(**given | {"messages": [Message(**message) for message in given["messages"]]})


def write_reply(reply: Json) -> bytes:
    """The length of the JSON in four bytes, then the JSON, then the bytes of its arrays.

    In the JSON an array is `{"$array": [type, offset, length]}`. Each starts at a multiple of four
    bytes, so the browser can use it where it lies.
    """
    arrays = bytearray()

    def place(array: Any) -> Json:
        if not isinstance(array, np.ndarray):
            raise TypeError(f"A reply cannot hold {type(array).__name__}.")
        offset = len(arrays)
        arrays.extend(array.tobytes() + bytes(-array.nbytes % 4))
        return {"$array": [array.dtype.str[1:], offset, array.size]}

    text = json.dumps(reply, default=place, separators=(",", ":"), allow_nan=False).encode()
    text += b" " * (-len(text) % 4)
    return b"".join([struct.pack("<I", len(text)), text, arrays])
