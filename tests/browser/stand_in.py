"""A tab with no browser. It speaks to Streamlit and to the stage's socket, and draws nothing."""

import json
import struct
from contextlib import ExitStack

import numpy as np
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect


def read_reply(data):
    (length,) = struct.unpack_from("<I", data)

    def with_arrays(value):
        if "$array" not in value:
            return value
        kind, offset, size = value["$array"]
        return np.frombuffer(data, f"<{kind}", size, 4 + length + offset)

    return json.loads(data[4 : 4 + length], object_hook=with_arrays)


class StandIn(ExitStack):
    """Use it in a `with` block, which closes its sockets."""

    def __init__(self, url, query="graph=caves"):
        super().__init__()
        self.origin, self.address = url.rstrip("/"), url.replace("http", "ws", 1)
        self.sent, self.scene = 0, ""
        self.token = self._open_page(query)
        self.connect()

    def _open_page(self, query):
        page = self._socket("_stcore/stream", subprotocols=["streamlit"], max_queue=None)
        page.send(BackMsg(rerun_script={"query_string": query}).SerializeToString())
        parts = {}
        while "stage" not in parts:
            element = ForwardMsg.FromString(page.recv(120)).delta.new_element
            if element.bidi_component.json:
                data = json.loads(element.bidi_component.json)
                parts[data["part"]] = data
        return parts["connection"]["token"]

    def _socket(self, path, **options):
        options = {"max_size": None, "proxy": None, "compression": None, **options}
        return self.enter_context(connect(self.address + path, **options))

    def connect(self, **changes):
        """Open the stage's socket as the page does, but for `changes`."""
        options = {"origin": self.origin, "subprotocols": ["hippoviz", self.token], **changes}
        self.socket, self.stamp = self._socket("_hippoviz/socket", **options), ""

    def message(self, kind, /, **fields):
        self.sent += 1
        return {"number": self.sent, "subject": "explorer", "kind": kind, "fields": fields}

    def request(self, *messages, **changes):
        usual = {"client": "stand-in", "previous": "", "watching": "explorer", "advance": False}
        request = {**usual, "after": self.stamp, "scene": self.scene, "messages": messages}
        return json.dumps(request | changes)

    def ask(self, *messages, **changes):
        """Send a request, and return the frame in its reply."""
        self.socket.send(self.request(*messages, **changes))
        reply = read_reply(self.socket.recv(120))
        self.stamp, self.scene = reply["stamp"], reply["frame"]["sceneKey"]
        return reply["frame"]
