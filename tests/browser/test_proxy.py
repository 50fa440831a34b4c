"""The app under a base path, behind a real nginx that is set up as docs/serving.md says."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time

import networkx as nx
import pytest
from playwright.sync_api import expect

from tests.browser.driver import ROOT, App, free_port, serve

BASE = "hippoviz"
DOCUMENTED_SERVER = "127.0.0.1:8501"
# Every path is relative to nginx's prefix, a temporary folder, so it needs no privileges. It runs
# as one process, since under root its workers would become a user who cannot enter that folder.
CONFIGURATION = """
daemon off;
master_process off;
pid nginx.pid;
error_log stderr;
events {{}}
http {{
    access_log off;
    client_body_temp_path body;
    proxy_temp_path proxy;
    fastcgi_temp_path fastcgi;
    scgi_temp_path scgi;
    uwsgi_temp_path uwsgi;
    server {{
        listen 127.0.0.1:{port};
        {location}
    }}
}}
"""


def documented_location(server_port):
    page = (ROOT / "docs" / "serving.md").read_text(encoding="utf-8")
    (block,) = re.findall(r"```nginx\n(.*?)```", page, re.DOTALL)
    assert DOCUMENTED_SERVER in block
    assert f"--server.baseUrlPath {BASE}" in page
    return block.replace(DOCUMENTED_SERVER, f"127.0.0.1:{server_port}")


class Nginx:
    def __init__(self, program, folder, location):
        self._port, self._log = free_port(), folder / "log"
        self._command = [program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]
        self.url = f"http://127.0.0.1:{self._port}/{BASE}/"
        (folder / "nginx.conf").write_text(CONFIGURATION.format(port=self._port, location=location))

    def start(self):
        with self._log.open("ab") as log:
            self._process = subprocess.Popen(self._command, stderr=log)
        for _ in range(1200):
            assert self._process.poll() is None, self._log.read_text()
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self._port)) == 0:
                    return
            time.sleep(0.05)
        raise TimeoutError(self._log.read_text())

    def stop(self):
        self._process.terminate()
        self._process.wait()


@pytest.fixture(scope="module")
def nginx(browser, tmp_path_factory):
    # Debian keeps it in /usr/sbin, which is not on an ordinary user's PATH.
    if not (program := shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")):
        advice = "no nginx on PATH; install it, as with `apt install nginx-light`"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(advice)
    port = free_port()
    command = [
        *(sys.executable, "-m", "streamlit", "run", ROOT / "app.py"),
        *("--server.address", "127.0.0.1", "--server.port", str(port)),
        *("--server.headless", "true", "--server.baseUrlPath", BASE),
    ]
    proxy = Nginx(program, tmp_path_factory.mktemp("nginx"), documented_location(port))
    with serve(command, port, base=f"{BASE}/") as server:
        try:
            proxy.start()
            yield proxy
        finally:
            proxy.stop()
        assert "Traceback" not in server.log()


@pytest.fixture
def app(browser, nginx):
    """A request that goes round the proxy, or leaves the base path, is one of its `faults`."""
    app = App(browser, nginx.url)
    yield app
    app.page.close()
    assert app.faults == []


def test_a_run_is_uploaded_played_edited_reloaded_and_downloaded(app, tmp_path):
    graph = nx.ring_of_cliques(5, 8)
    graph.graph["padding"] = "x" * 2**21  # more than nginx lets through by default
    nx.write_graphml(graph, tmp_path / "ring.graphml")
    app.open("?graph=caves").upload(tmp_path / "ring.graphml")
    app.expect(nodes=40, batch=0)
    app.play(3)
    app.tab("Change")
    app.press("Add nodes")
    app.expect(nodes=44)
    batch = app.batch
    app.page.reload()
    app.expect(nodes=44, batch=batch)

    app.tab("Export")
    with app.page.expect_download() as download:
        app.press("Save this run")
    assert download.value.url.startswith(app.url)
    download.value.save_as(saved := tmp_path / download.value.suggested_filename)
    app.press("New seed")
    app.expect(batch=0)
    app.tab("Graph")
    app.upload(saved)
    app.expect(nodes=44, batch=batch)


def test_links_open_a_lesson_and_the_lab(app):
    app.open("?lesson=winner&step=2")
    app.press("Only the winner")
    expect(app.page.locator(".hv-lesson")).to_contain_text("1 of the 3 neurons")
    assert app.page.url.startswith(app.url + "lessons?")
    app.page.goto(app.url + "lab")
    expect(app.button("Race them")).to_be_visible()
    app.follow("Explore")
    app.press("Step")
    app.expect(batch=1)


def test_clicks_made_while_nginx_restarts_are_each_taken_once(app, nginx):
    banner = app.page.locator(".hv-offline")
    app.open("?graph=caves").press("Step")
    app.expect(batch=1)
    # A script that was still loading would be cut off with the sockets.
    expect(app.page.locator(".js-plotly-plot")).to_have_count(2)
    app.page.wait_for_load_state("networkidle")
    nginx.stop()
    try:
        expect(banner).to_be_visible()
        expect(banner).to_contain_text("connection to the server is lost")
        for _ in range(3):
            app.press("Step")
        assert app.batch == 1
    finally:
        nginx.start()
    expect(banner).to_be_hidden()
    app.settle()
    app.expect(batch=4)
    app.press("Step")
    app.settle()
    app.expect(batch=5)
    app.choose("Example graph", "Karate club")  # Streamlit's own socket is back too
    app.expect(nodes=34)
    # The browser reports each attempt to connect while nginx was down.
    app.faults[:] = [fault for fault in app.faults if "ERR_CONNECTION_REFUSED" not in fault]
