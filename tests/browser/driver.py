"""The real server and a real browser, for the browser tests, the benchmarks and the pictures."""

import re
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from functools import cache
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parents[2]
BROWSERS = (
    "chromium-headless-shell",  # the same engine with no windows, so a tab opens sooner
    *("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"),
)
PATIENCE_MS = 60_000


def find_browser():
    return next(filter(None, map(shutil.which, BROWSERS)), None)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Server:
    def __init__(self, process, port, log, base=""):
        self.process, self.url, self._log = process, f"http://127.0.0.1:{port}/{base}", log

    def log(self):
        return self._log.read_text(errors="replace")

    def get(self, path):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(self.url + path, timeout=60) as response:
            return response.read().decode()

    def wait(self):
        for _ in range(1200):
            assert self.process.poll() is None, self.log()
            try:
                self.get("_stcore/health")
            except OSError:
                time.sleep(0.05)
            else:
                return
        raise TimeoutError(self.log())


@contextmanager
def serve(command=None, port=None, script=ROOT / "app.py", base="", **options):
    port = port or free_port()
    command = command or [
        *(sys.executable, "-m", "streamlit", "run", script),
        *("--server.address", "127.0.0.1", "--server.port", str(port), "--server.headless", "true"),
    ]
    with tempfile.TemporaryDirectory() as folder, Path(folder, "log").open("wb") as log:
        process = subprocess.Popen(command, stdout=log, stderr=log, **{"cwd": folder} | options)
        try:
            server = Server(process, port, Path(log.name), base)
            server.wait()
            yield server
        finally:
            process.terminate()
            try:
                process.wait(10)
            except subprocess.TimeoutExpired:
                process.kill()


@contextmanager
def launch():
    with sync_playwright() as playwright:
        expect.set_options(timeout=PATIENCE_MS)
        yield playwright.chromium.launch(executable_path=find_browser())


@cache
def _context(browser, **options):
    """Shared, so that the page's scripts are fetched and compiled once."""
    return browser.new_context(**options)


class App:
    """One tab, used as a person would. `faults` gathers console errors and outside requests."""

    def __init__(self, browser, url, size=(1440, 900), **options):
        self.url, self.faults = url, []
        self.page = page = _context(browser, **options).new_page()
        page.set_viewport_size({"width": size[0], "height": size[1]})
        page.set_default_timeout(PATIENCE_MS)
        page.on("console", self._check_console)
        page.on("pageerror", lambda error: self.faults.append(error.stack))
        page.on("request", self._check_request)
        self.stage = page.locator(".hv-stage")
        self.surface = page.locator(".hv-surface").first
        self.caption = page.locator(".hv-caption").first
        self.panel = page.locator(".hv-depth")
        self.sidebar = page.get_by_test_id("stSidebar")

    def _check_console(self, line):
        # Opened at /lab or /lessons, Streamlit first looks for its server below that path.
        probe = re.search(r"/(lab|lessons)/_stcore/(health|host-config)$", line.location["url"])
        if line.type == "error" and not probe:
            self.faults.append(line.text)

    def _check_request(self, request):
        if not request.url.startswith((self.url, "blob:", "data:")):
            self.faults.append(f"outside request: {request.url}")

    def open(self, path=""):
        self.page.goto(self.url + path)
        self.page.wait_for_selector(".hv-stage[data-batch]")
        return self

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True).filter(visible=True)

    def press(self, name):
        self.button(name).click()

    def follow(self, link):
        self.page.get_by_role("link", name=link).click()

    def tab(self, name):
        self.page.get_by_role("tab", name=name, exact=True).click()

    def choose(self, label, option):
        box = self.sidebar.get_by_role("combobox", name=label)
        # Streamlit closes an open list when the page scrolls, so the scrolling must end first.
        expect(box).to_be_visible()
        box.evaluate("""async box => {
            box.scrollIntoView({block: "center", behavior: "instant"});
            await new Promise(requestAnimationFrame);
            await new Promise(requestAnimationFrame);
        }""")
        box.click()
        self.page.get_by_role("option", name=option, exact=True).click()

    def type(self, label, value):
        field = self.sidebar.get_by_role("spinbutton", name=label)
        field.fill(str(value))
        field.press("Enter")

    def upload(self, path, label="your own graph"):
        uploader = self.page.get_by_test_id("stFileUploader").filter(has_text=label)
        uploader.locator("input[type=file]").set_input_files(path)

    def set_speed(self, notch):
        self.page.get_by_role("slider", name="Speed").fill(str(notch))

    @property
    def batch(self):
        return int(self.stage.get_attribute("data-batch"))

    def expect(self, **data):
        for name, value in data.items():
            expect(self.stage).to_have_attribute(f"data-{name}", str(value))

    def figure(self, label):
        text = self.page.locator(".hv-figures > div", has_text=label).locator("dd").inner_text()
        return float(text.replace(",", "").replace("–", "nan"))

    def until(self, condition, seconds=PATIENCE_MS / 1000):
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, f"in vain: {self.caption.all_inner_texts()}"
            self.page.wait_for_timeout(40)

    def play(self, batches):
        """Play at least this many batches, then pause."""
        goal = self.batch + batches
        self.press("Play")
        self.until(lambda: self.batch >= goal)
        self.pause()

    def pause(self):
        self.press("Pause")
        self.settle()

    def settle(self):
        self.page.wait_for_selector(".hv-stage:not([aria-busy=true])")

    def spot(self, across, down):
        """A point of the graph's surface, given as shares of its width and height."""
        box = self.surface.bounding_box()
        return box["x"] + across * box["width"], box["y"] + down * box["height"]

    def drag(self, *points):
        self.page.mouse.move(*points[0])
        self.page.mouse.down()
        for point in points[1:]:
            self.page.mouse.move(*point, steps=2)
        self.page.mouse.up()

    def lasso(self, left, top, right, bottom):
        """Select the nodes in a rectangle, and return their number."""
        self.press("Lasso")
        corners = (left, top), (right, top), (right, bottom), (left, bottom)
        self.drag(*(self.spot(*corner) for corner in corners))
        self.press("Select")
        return self.selected

    @property
    def selected(self):
        first = self.page.locator(".hv-toolbar .hv-hint").inner_text().split()[0].replace(",", "")
        return int(first) if first.isdigit() else 0

    def find_node(self, across=0.3, down=0.3):
        """Move the mouse until it is over a node; return the place and the node's name."""
        tip = self.page.get_by_role("tooltip").filter(visible=True)
        for step in range(400):
            point = self.spot(across + step % 40 / 100, down + step // 40 / 37)
            self.page.mouse.move(*point)
            if tip.count():
                return point, tip.locator("div").first.inner_text()
        raise AssertionError("no node found")

    def find(self, name, adding=False):
        box = self.page.get_by_role("combobox", name="Find a node")
        box.fill(name)
        box.press("Shift+Enter" if adding else "Enter")

    def pixels(self, pane=0):
        """The nodes' layer as an image, once it has stopped changing."""
        script = "e => [...e.firstChild.querySelectorAll('canvas')].at(-1).toDataURL()"
        self.settle()
        last = None
        while (now := self.page.locator(".hv-surface").nth(pane).evaluate(script)) != last:
            last = now
            self.page.wait_for_timeout(300)
        return now
