"""A line to the server that is slow or drops, and moving between pages while a run plays."""

import json

from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg

from tests.browser.driver import App, free_port, serve


class Line:
    """Stands between the page and one of its sockets, from the next load on."""

    def __init__(self, app, path="_hippoviz/socket"):
        self.ends, self.sent, self.down, self.deaf = [], [], False, False
        app.page.route_web_socket(f"**/{path}", self._connect)

    def _connect(self, page):
        if self.down:
            return page.close()
        server = page.connect_to_server()
        self.ends += [page, server]
        page.on_message(lambda data: (self.sent.append(data), server.send(data)))
        return server.on_message(lambda data: self.deaf or page.send(data))

    def cut(self):
        self.down = True
        while self.ends:
            self.ends.pop().close()

    def mend(self):
        self.down = self.deaf = False


def test_a_dropped_connection_is_shown_and_no_click_is_lost_or_taken_twice(app):
    line, banner = Line(app), app.page.get_by_text("connection to the server is lost")
    app.open("?graph=caves")
    line.deaf = True  # so the first click is taken, but the page never hears that
    app.press("Step")
    app.until(lambda: '"step"' in line.sent[-1])
    line.cut()
    expect(banner).to_be_visible()
    app.press("Step")
    app.press("Step")
    app.expect(batch=0)
    line.mend()
    expect(banner).to_be_hidden()
    app.settle()
    app.expect(batch=3)


def test_play_goes_on_after_both_connections_have_dropped(app):
    lines = Line(app), Line(app, "_stcore/stream")
    app.open("?graph=caves").press("Play")
    app.until(lambda: app.batch)
    for line in lines:
        line.cut()
        line.mend()
    app.until(lambda goal=app.batch + 3: app.batch > goal)
    app.until(lambda: lines[1].ends)
    app.choose("Example graph", "Karate club")
    app.expect(nodes=34)
    # Streamlit may write to its own socket while that is closing. The stage's checks first.
    app.faults = [fault for fault in app.faults if "already in CLOSING" not in fault]


def test_after_a_restart_of_the_server_the_page_comes_back_with_its_settings(browser):
    port = free_port()
    with serve(port=port) as server:
        app = App(browser, server.url).open()
        app.choose("Example graph", "Caves")
        app.expect(nodes=96)
        app.press("Step")
        app.expect(batch=1)
    expect(app.page.get_by_text("connection to the server is lost")).to_be_visible()
    with serve(port=port):
        app.expect(batch=0, nodes=96)
        app.page.close()


def test_frames_and_edits_cause_no_rerun_and_a_setting_that_changes_causes_one(app):
    line = Line(app, "_stcore/stream")

    def reruns():
        return sum(BackMsg.FromString(data).HasField("rerun_script") for data in line.sent)

    app.page.evaluate("sessionStorage.clear()")  # a reload redraws the page once more
    app.open("?graph=caves").set_speed(4)
    app.play(50)
    app.lasso(0.3, 0.1, 0.7, 0.5)
    app.press("Delete")
    app.play(50)
    assert reruns() == 1
    app.press("New seed")
    expect(app.sidebar).to_contain_text("Back to the last run")
    assert reruns() == 2


WATCH_THE_STAGE = """() => {
  const stage = document.querySelector(".hv-stage"), place = stage.parentElement;
  window.blinks = 0;
  new MutationObserver(() => {
    const shown = stage.checkVisibility({ visibilityProperty: true });
    window.blinks += !shown || stage.parentElement !== place;
  }).observe(document.body, { childList: true, subtree: true });
}"""


def test_the_stage_stays_in_the_page_while_the_sidebar_is_used_during_play(app):
    app.set_speed(4)
    app.press("Play")
    app.page.evaluate(WATCH_THE_STAGE)
    for _ in range(3):
        app.tab("Learner")
        app.sidebar.get_by_role("slider", name="Pruning threshold").press("ArrowLeft")
        app.tab("Export")
        expect(app.button("Save this run")).to_be_visible()
    app.tab("Graph")
    app.choose("Example graph", "Caves")
    app.expect(nodes=96)
    assert app.page.evaluate("window.blinks") == 0


SET_HIDDEN = """hidden => {
  Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
  document.dispatchEvent(new Event("visibilitychange"));
}"""


def test_a_hidden_tab_asks_for_nothing_and_plays_on_when_it_is_shown(app):
    line = Line(app)
    app.open("?graph=caves").set_speed(4)
    app.press("Play")
    app.until(lambda: app.batch)
    app.page.evaluate(SET_HIDDEN, True)
    app.page.wait_for_timeout(50)
    asked = len(line.sent)
    app.page.wait_for_timeout(800)
    assert len(line.sent) <= asked + 1  # one may have been on its way
    assert json.loads(line.sent[-1])["advance"]
    app.page.evaluate(SET_HIDDEN, False)
    app.until(lambda: len(line.sent) > asked + 5)


SLOW_LINE = """() => {
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (data) {
    if (this.url.includes("_hippoviz")) setTimeout(() => send.call(this, data), 700);
    else send.call(this, data);
  };
}"""


def test_late_frames_make_the_stage_do_less_until_it_is_paused(app):
    app.page.evaluate(SLOW_LINE)
    app.press("Play")
    app.expect(strained="true")
    app.pause()
    app.expect(strained="false")
    last = "e => e.data.at(-1).x.at(-1)"
    curve = app.page.locator("[data-chart=quality] .js-plotly-plot")
    app.until(lambda: curve.evaluate(last) == app.batch)


def test_the_sidebar_and_its_dialog_work_while_the_run_plays(new_app):
    app = new_app("?graph=caves")
    app.set_speed(4)
    app.press("Play")
    app.tab("Export")
    app.choose("Or export", "Python script")
    expect(app.sidebar).to_contain_text("A short program")
    app.tab("Learner")
    app.sidebar.get_by_text("More settings").click()
    app.type("Neurons k", 97)
    expect(app.sidebar.get_by_role("alert")).to_contain_text("96 nodes")
    app.tab("Graph")
    app.sidebar.get_by_text("Paste edges").click()
    app.sidebar.get_by_role("textbox", name="One edge a line").fill("a b -1")
    app.press("Use these edges")
    expect(app.sidebar.get_by_role("alert")).to_contain_text("negative")
    app.press("Choose columns, weights, direction…")
    expect(app.page.get_by_role("dialog")).to_contain_text("First row is a header")
    app.until(lambda goal=app.batch + 10: app.batch > goal)
    app.press("Load graph")
    expect(app.page.get_by_role("dialog").get_by_role("alert")).to_contain_text("negative")


def test_reloads_keep_the_run_though_the_socket_is_down_during_them(new_app):
    app = new_app("?graph=caves")
    app.press("Step")
    app.expect(batch=1)
    line = Line(app)
    line.cut()
    for _ in range(2):
        app.page.reload()
        expect(app.page.get_by_text("connection to the server is lost")).to_be_visible()
    line.mend()
    app.expect(batch=1)


def test_of_the_graphs_that_are_chosen_while_the_stage_loads_the_last_is_drawn(app):
    held = []
    app.page.route("**/main.js", lambda request: held.append(request))
    app.page.evaluate("sessionStorage.clear()")
    app.page.reload()
    for graph, size in (("Karate club", 34), ("Les Misérables", 77), ("Caves", 96)):
        app.choose("Example graph", graph)
        expect(app.sidebar).to_contain_text(f"{size} nodes")
    held[0].continue_()
    app.expect(nodes=96)


def test_a_lessons_late_clicks_reach_neither_the_next_lesson_nor_the_explorer(new_app):
    app = new_app("lessons?lesson=winner&step=5")
    lesson = app.page.locator(".hv-lesson")
    app.page.evaluate(SLOW_LINE)
    app.button("Skip").evaluate("e => { e.click(); setTimeout(() => e.click(), 400); }")
    expect(lesson).to_contain_text("Step 1 of")
    app.press("Skip")
    expect(lesson).to_contain_text("Step 2 of")
    expect(lesson).to_contain_text("Fields respect walls")
    app.press("Just show me")
    app.follow("Explore")
    app.expect(lesson="false")
    app.press("Step")
    app.settle()
    app.expect(lesson="false", batch=1)
    expect(app.sidebar).to_contain_text("Example graph")


def test_back_leaves_the_playing_explorer_and_the_top_bar_leaves_a_lesson(new_app):
    def wait_for_the_list():
        expect(app.page.get_by_text("Glossary")).to_be_visible()
        expect(app.stage).to_have_count(0)

    app = new_app("?graph=caves")
    app.set_speed(4)
    app.press("Play")
    app.until(lambda: app.batch)
    app.follow("Lessons")
    wait_for_the_list()
    app.follow("Explore")
    app.until(lambda: app.page.url.startswith(app.url + "?graph=caves"))
    app.until(lambda goal=app.batch + 30: app.batch > goal)
    app.press("New seed")
    expect(app.sidebar).to_contain_text("Back to the last run")
    assert not app.page.url.endswith("seed=1")
    app.page.go_back()
    wait_for_the_list()
    app.follow("A place cell")
    app.expect(lesson="true")
    app.follow("Lessons")
    wait_for_the_list()


def test_back_from_the_explorer_returns_to_the_lesson(app):
    app.follow("Lessons")
    app.follow("A place cell")
    for _ in range(5):
        app.expect(lesson="true")
        app.until(lambda: app.page.url.endswith("step=1"))
        app.follow("Explore")
        app.expect(lesson="false")
        app.until(lambda: app.page.url.startswith(app.url + "?graph="))
        app.page.go_back()
        assert "lesson=place-cells" in app.page.url
