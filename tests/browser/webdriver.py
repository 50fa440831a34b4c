"""Small clients for the Firefox and the WebKitGTK that a system has installed.

Playwright needs its own builds of these browsers. Its experimental channel for a stock Firefox
sends commands that the extended support release does not know yet.

Both clients can `visit` an address, `evaluate` an expression, `perform` WebDriver's input actions,
and `choose_file` for the input that an XPath finds.
"""

import itertools
import json
import os
import re
import subprocess
import time
import urllib.error
import urllib.request
from contextlib import ExitStack, contextmanager

from websockets.sync.client import connect

from tests.browser.driver import PATIENCE_MS, free_port

PATIENCE = PATIENCE_MS / 1000
WIDTH, HEIGHT = 1440, 900
WEBKIT_PROGRAMS = "WebKitWebDriver", "Xvfb"
# The server's address is a number, so Firefox need look up no name. That stops whatever background
# traffic the other preferences leave on.
NO_BACKGROUND_TRAFFIC = {
    "app.normandy.enabled": False,
    "app.update.disabledForTesting": True,
    "browser.newtabpage.enabled": False,
    "browser.region.network.url": "",
    "browser.safebrowsing.malware.enabled": False,
    "browser.safebrowsing.phishing.enabled": False,
    "browser.startup.homepage_override.mstone": "ignore",
    "browser.startup.page": 0,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "dom.push.connection.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "network.dns.disabled": True,
    "network.proxy.type": 0,
    "network.trr.mode": 5,
}


class WebDriverError(Exception):
    """The browser could not do what it was asked."""


def until(condition, explain):
    """Wait for the first true value of `condition`. If none comes, `explain` gives the message."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, explain()
        time.sleep(0.05)
    return value


class Firefox:
    """One tab, over WebDriver BiDi. `errors` gathers those of the page's console."""

    def __init__(self, socket):
        self._socket, self._numbers, self.errors = socket, itertools.count(1), []
        self.ask("session.new", capabilities={})
        self.tab = self.ask("browsingContext.create", type="tab")["context"]
        self.ask("session.subscribe", events=["log.entryAdded"], contexts=[self.tab])
        size = {"width": WIDTH, "height": HEIGHT}
        self.ask("browsingContext.setViewport", context=self.tab, viewport=size)

    def ask(self, method, **params):
        number = next(self._numbers)
        self._socket.send(json.dumps({"id": number, "method": method, "params": params}))
        while (message := json.loads(self._socket.recv(PATIENCE))).get("id") != number:
            if message["params"]["level"] == "error":
                self.errors.append(message["params"]["text"])
        if message["type"] == "error":
            raise WebDriverError(f"{method}: {message['message']}")
        return message["result"]

    def visit(self, url):
        self.ask("browsingContext.navigate", context=self.tab, url=url, wait="interactive")

    def evaluate(self, expression):
        as_json, target = f"JSON.stringify(({expression}) ?? null)", {"context": self.tab}
        outcome = self.ask("script.evaluate", expression=as_json, target=target, awaitPromise=False)
        if outcome["type"] == "exception":
            raise WebDriverError(outcome["exceptionDetails"]["text"])
        return json.loads(outcome["result"]["value"])

    def perform(self, actions):
        self.ask("input.performActions", context=self.tab, actions=actions)

    def choose_file(self, xpath, path):
        locator = {"type": "xpath", "value": xpath}
        (node,) = self.ask("browsingContext.locateNodes", context=self.tab, locator=locator)[
            "nodes"
        ]
        element = {"sharedId": node["sharedId"]}
        self.ask("input.setFiles", context=self.tab, element=element, files=[str(path)])


class WebKit:
    """One window, over classic WebDriver, which has no way to read the console."""

    def __init__(self, driver):
        self._url = f"{driver}/session"
        self._url += "/" + self.ask("", capabilities={})["sessionId"]
        self.ask("/window/rect", width=WIDTH, height=HEIGHT)

    def ask(self, path, method="POST", **body):
        return _fetch(self._url + path, method, body if method == "POST" else None)

    def visit(self, address):
        self.ask("/url", url=address)

    def evaluate(self, expression):
        return self.ask("/execute/sync", script=f"return {expression}", args=[])

    def perform(self, actions):
        self.ask("/actions", actions=actions)

    def choose_file(self, xpath, path):
        (element,) = self.ask("/element", using="xpath", value=xpath).values()
        self.ask(f"/element/{element}/value", text=str(path))


@contextmanager
def launch_firefox(program, folder):
    """Headless, with a new profile in `folder`."""
    lines = (f'user_pref("{k}", {json.dumps(v)});\n' for k, v in NO_BACKGROUND_TRAFFIC.items())
    (folder / "user.js").write_text("".join(lines))
    options = "--headless", "--no-remote", "--remote-debugging-port=0", "--profile", folder
    log = folder / "log"
    with log.open("wb") as file, _running(program, *options, stdout=file, stderr=file):
        listening = re.compile(r"BiDi listening on (ws://\S+)\n")
        address = until(lambda: listening.search(log.read_text()), log.read_text)[1]
        with connect(
            f"{address}/session", proxy=None, max_size=None, open_timeout=PATIENCE
        ) as socket:
            yield Firefox(socket)


@contextmanager
def launch_webkit(folder):
    """WebKitGTK has no headless mode, so it gets a virtual screen of its own."""
    with ExitStack() as stack:
        xvfb = "Xvfb", "-displayfd", "1", "-screen", "0", f"{WIDTH}x{HEIGHT}x24", "-nolisten", "tcp"
        screen = stack.enter_context(_running(*xvfb, stdout=subprocess.PIPE, text=True))
        own = {"DISPLAY": f":{int(screen.stdout.readline())}", "GDK_BACKEND": "x11"}
        own |= {f"XDG_{kind}_HOME": str(folder) for kind in ("CACHE", "CONFIG", "DATA")}
        port = free_port()
        stack.enter_context(_running("WebKitWebDriver", f"--port={port}", env=os.environ | own))
        driver = f"http://127.0.0.1:{port}"
        until(lambda: _is_ready(driver), lambda: "WebKitWebDriver did not start")
        webkit = WebKit(driver)
        stack.callback(webkit.ask, "", "DELETE")
        yield webkit


@contextmanager
def _running(*command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def _fetch(url, method="GET", body=None):
    data = None if body is None else json.dumps(body).encode()
    request = urllib.request.Request(url, data, {"Content-Type": "application/json"}, method=method)
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with direct.open(request, timeout=PATIENCE) as response:
            return json.load(response)["value"]
    except urllib.error.HTTPError as error:
        raise WebDriverError(json.load(error)["value"]) from None


def _is_ready(driver):
    try:
        return _fetch(f"{driver}/status")["ready"]
    except OSError:
        return False
