"""A line to the server that is slow, drops, or loses or merges reruns."""

from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg


def intercept(app, passes):
    """From the next load on, `passes` sees each rerun. It may change it, or lose it with False.

    Returns a function that sends the server a rerun.
    """
    servers = []

    def route(line):
        servers.append(server := line.connect_to_server())

        def forward(data):
            message = BackMsg.FromString(data)
            if not message.HasField("rerun_script") or passes(message.rerun_script):
                server.send(message.SerializeToString())

        line.on_message(forward)

    app.page.route_web_socket("**/_stcore/stream", route)
    return lambda rerun: servers[-1].send(BackMsg(rerun_script=rerun).SerializeToString())


def test_a_dropped_connection_loses_neither_the_run_nor_a_click(new_app):
    app, lines = new_app(), []
    app.page.route_web_socket(
        "**/_stcore/stream", lambda line: lines.append((line, line.connect_to_server()))
    )
    app.open("?graph=caves")
    app.press("Step")
    app.expect(batch=1)
    for end in lines[0]:
        end.close()
    app.press("Step")
    app.expect(batch=2, nodes=96)
    assert len(lines) > 1
    # Streamlit itself reports the click that found the line down.
    app.faults[:] = [fault for fault in app.faults if "when disconnected" not in fault]


SLOW_LINE = """() => {
  const send = WebSocket.prototype.send;
  WebSocket.prototype.send = function (data) {
    const copy = data.slice();
    setTimeout(() => send.call(this, copy), 700);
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


def test_a_sidebar_click_that_is_sent_with_a_frame_still_redraws_the_page(app):
    fragment = ""

    def as_a_frame(rerun):  # as Streamlit does now and then during play
        nonlocal fragment
        fragment = rerun.fragment_id = rerun.fragment_id or fragment
        return True

    intercept(app, as_a_frame)
    app.open("?graph=caves").press("Play")
    app.until(lambda: app.batch)
    app.tab("Export")
    app.choose("Or export", "Python script")
    expect(app.sidebar).to_contain_text("A short program")
    app.tab("Learner")
    app.type("Neurons k", 97)
    expect(app.sidebar.get_by_role("alert")).to_contain_text("96 nodes")
    app.tab("Graph")
    app.sidebar.get_by_text("Paste edges").click()
    app.sidebar.get_by_role("textbox", name="One edge a line").fill("a b -1")
    app.press("Use these edges")
    expect(app.sidebar.get_by_role("alert")).to_contain_text("negative")
    app.press("Choose columns, weights, direction…")
    expect(app.page.get_by_role("dialog")).to_contain_text("First row is a header")
    app.page.keyboard.press("Escape")
    expect(app.button("Play")).to_be_visible()


def test_play_goes_on_after_another_page_though_a_frame_was_lost_on_leaving(app):
    leaving, lost = False, []
    intercept(app, lambda rerun: lost.append(rerun) if leaving and rerun.fragment_id else True)
    app.open("?graph=caves").press("Play")
    app.until(lambda: app.batch)
    leaving = True
    app.until(lambda: lost)
    goal = app.batch + 3
    app.follow("Lessons")
    expect(app.stage).to_have_count(0)
    app.page.wait_for_timeout(2000)  # past the time for sending it again
    leaving = False
    app.follow("Explore")
    app.until(lambda: app.batch >= goal)


def test_reloads_keep_the_run_though_the_greeting_is_lost_at_first(app):
    losing, lost = True, []

    def passes(rerun):
        greets = any("previous" in state.json_value for state in rerun.widget_states.widgets)
        return lost.append(rerun) if losing and greets else True

    app.press("Step")
    app.expect(batch=1)
    intercept(app, passes)
    for _ in range(2):
        lost.clear()
        app.page.reload()
        app.expect(batch=0)
        app.until(lambda: lost)
    losing = False
    app.expect(batch=1)


def test_of_the_frames_that_come_while_the_stage_loads_the_last_is_drawn(app):
    held = []
    app.page.route("**/main.js", lambda request: held.append(request))
    app.page.reload()
    for graph in ("Karate club", "Les Misérables", "Caves"):
        before = app.page.url
        app.choose("Example graph", graph)
        app.until(lambda before=before: app.page.url != before)
    held[0].continue_()
    app.expect(nodes=96)


def test_a_frame_that_follows_a_change_of_page_is_ignored(app):
    frames = []

    def passes(rerun):
        if rerun.fragment_id:
            frames.append(rerun)
        elif frames and rerun.page_script_hash != frames[0].page_script_hash:
            send(rerun)
            return send(frames[0])
        return True

    send = intercept(app, passes)
    app.page.evaluate("sessionStorage.clear()")  # a greeting would redraw a wiped page
    app.open("lessons?lesson=place-cells").press("Step")
    app.until(lambda: frames)
    app.follow("Explore")
    app.expect(lesson="false", batch=0)
    send(frames[0])  # now long after the change
    app.page.wait_for_timeout(500)  # or the click's rerun would be merged with it
    app.press("Step")
    app.expect(lesson="false", batch=1)
    expect(app.sidebar).to_contain_text("Example graph")


def test_a_lessons_late_clicks_reach_neither_the_next_lesson_nor_the_explorer(app):
    losing = False
    intercept(app, lambda rerun: not (losing and rerun.fragment_id))
    lesson = app.open("lessons?lesson=winner&step=4").page.locator(".hv-lesson")
    app.page.evaluate(SLOW_LINE)
    app.button("Next lesson").evaluate("e => { e.click(); setTimeout(() => e.click(), 400); }")
    expect(lesson).to_contain_text("Step 1 of")
    app.press("Continue")
    expect(lesson).to_contain_text("Step 2 of")
    expect(lesson).to_contain_text("Fields respect walls")
    losing = True
    app.press("Continue")
    app.follow("Explore")
    app.expect(lesson="false")
    losing = False
    app.press("Step")
    app.expect(batch=1)


def test_back_leaves_the_playing_explorer_and_the_top_bar_leaves_a_lesson(app):
    def wait_for_the_list():
        expect(app.page.get_by_text("Glossary")).to_be_visible()

    app.open("?graph=caves").set_speed(4)
    app.press("Play")
    app.until(lambda: app.batch)
    app.follow("Lessons")
    wait_for_the_list()
    app.follow("Explore")
    app.until(lambda: app.page.url.startswith(app.url + "?graph=caves"))
    app.until(lambda goal=app.batch + 30: app.batch > goal)
    app.page.go_back()
    wait_for_the_list()
    app.follow("1. ")
    app.expect(lesson="true")
    app.follow("Lessons")
    wait_for_the_list()


def test_back_from_the_explorer_returns_to_the_lesson(app):
    app.follow("Lessons")
    app.follow("1. ")
    for _ in range(5):  # the explorer's query may come before or after its path
        app.expect(lesson="true")
        app.until(lambda: app.page.url.endswith("step=1"))
        app.follow("Explore")
        app.expect(lesson="false")
        app.until(lambda: app.page.url.startswith(app.url + "?graph="))
        app.page.go_back()
        assert "lesson=place-cells" in app.page.url
