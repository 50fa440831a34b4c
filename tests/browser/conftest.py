import os

import pytest

from tests.browser.driver import App, find_browser, launch, serve


@pytest.fixture(scope="session")
def browser():
    if not find_browser():
        advice = "no Chromium or Chrome on PATH; install one, as with `apt install chromium`"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(advice)
    with launch() as chromium:
        yield chromium


@pytest.fixture(scope="session")
def server():
    with serve() as running:
        yield running


@pytest.fixture
def new_app(browser, server):
    """Opens tabs. Each must end with no console error, outside request or traceback."""
    apps, logged = [], len(server.log())

    def open_app(path="", **options):
        apps.append(App(browser, server.url, **options))
        return apps[-1].open(path)

    yield open_app
    for app in apps:
        app.page.close()
    assert [fault for app in apps for fault in app.faults] == []
    assert "Traceback" not in server.log()[logged:]
    assert "deprecat" not in server.log()[logged:].lower()


@pytest.fixture
def app(new_app):
    return new_app()
