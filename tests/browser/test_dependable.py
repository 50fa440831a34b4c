import os
import random
from contextlib import suppress

import pytest
from playwright.sync_api import TimeoutError as ClickTimeoutError
from playwright.sync_api import expect

from tests.browser.driver import App, serve

CONTROLS = (
    ".hv-stage button:enabled:visible, .hv-panel button:visible, [data-testid=stSidebar] "
    ":is([role=tab], summary, [role=radio], label:has(input[type=checkbox])):visible"
)


@pytest.mark.parametrize("query", ["graph=two-levels&mode=extended", "graph=school-day&size=10"])
def test_random_clicks_show_no_traceback_and_no_console_error(new_app, query):
    app, dice = new_app(f"?{query}"), random.Random(8)
    for _ in range(60):
        roll = dice.random()
        if roll < 0.15:
            app.page.mouse.click(*app.spot(dice.random(), dice.random()))
        elif roll < 0.25:
            app.page.keyboard.press(
                dice.choice([" ", "ArrowRight", "Delete", "Escape", "Control+z"])
            )
        else:
            controls = app.page.locator(CONTROLS)
            with suppress(ClickTimeoutError):  # it went away, or lies under another
                controls.nth(dice.randrange(controls.count())).click(timeout=400)
    expect(app.page.get_by_test_id("stException")).to_have_count(0)
    for _ in range(3):
        app.page.keyboard.press("Escape")
    app.press("Reset")
    app.expect(batch=0)


def test_tabs_are_apart_and_the_same_seed_gives_the_same_run(new_app):
    first, second = new_app(), new_app()
    first.tab("Change")
    first.press("Remove nodes")
    first.expect(nodes=270)
    second.press("Step")
    second.expect(batch=1, nodes=300)
    first.press("Undo")
    first.press("Step")
    first.expect(batch=1, nodes=300)
    first.until(lambda: first.pixels() == second.pixels())


def test_a_refusal_below_the_window_scrolls_into_view(new_app):
    app = new_app(size=(1280, 720))
    app.sidebar.get_by_text("Its settings").click()
    app.type("Mean degree", 50)
    expect(app.sidebar.get_by_role("alert")).to_be_in_viewport(ratio=0.9)
    assert app.stage.bounding_box()["y"] < 90


COUNTING_APP = """
import gc
import streamlit as st
from starlette.responses import PlainTextResponse
from starlette.routing import Route
from hippoviz.run.timeline import Timeline
from hippoviz.ui.server.routes import routes
from hippoviz.ui.server.startup import PAGE_SCRIPT, lifespan

def count(request):
    gc.collect()
    return PlainTextResponse(str(sum(type(thing) is Timeline for thing in gc.get_objects())))

app = st.App(PAGE_SCRIPT, routes=[*routes(), Route("/count", count)], lifespan=lifespan)
"""


def test_a_closed_tabs_run_and_lesson_leave_the_servers_memory(browser, tmp_path):
    (tmp_path / "app.py").write_text(COUNTING_APP)
    brief = os.environ | {"STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "1"}
    with serve(script=tmp_path / "app.py", env=brief) as server:
        app = App(browser, server.url).open("?graph=caves")
        app.follow("Lessons")
        app.follow("A place cell")
        app.expect(lesson="true")
        app.page.wait_for_timeout(2000)  # an open tab is kept, however long it is idle
        assert server.get("count") == "3"  # the run, the lesson, and how its step began
        app.page.goto("about:blank")
        app.until(lambda: server.get("count") == "0")
        app.page.close()


def test_the_heatmap_changes_without_a_new_image_url_for_the_browser_to_keep(app):
    chart, seen = app.page.locator("[data-chart=weights]"), []
    for batch in (1, 2):
        app.press("Step")
        app.expect(batch=batch)
        url = chart.locator("image").evaluate("e => e.href.baseVal")
        seen.append((url, chart.locator(".hv-pixels").evaluate("e => e.toDataURL()")))
    assert seen[0][0] == seen[1][0]
    assert seen[0][1] != seen[1][1]
