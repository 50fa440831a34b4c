from playwright.sync_api import expect

from tests.ui.lessons.test_lessons import OWN


def test_walls_and_doors_change_while_it_plays_and_layers_line_up(new_app):
    app = new_app("?graph=four-rooms")
    app.expect(painter="floor")
    app.press("Play")
    for tool, words in (("Draw wall", "built a wall"), ("Erase wall", "opened a way")):
        app.press(tool)
        app.drag(app.spot(0.28, 0.1), app.spot(0.28, 0.4))
        expect(app.caption).to_contain_text(words)
    app.press("Select")
    app.tab("Change")
    app.page.mouse.click(*app.spot(0.5, 0.735))
    app.press("Open south door")
    expect(app.caption).to_contain_text("opened the south door")
    expect(app.button("Shut south door")).to_be_visible()
    app.press("Neuron 0")
    expect(app.page.locator(".hv-legend")).to_contain_text("from none to its peak")
    app.tab("Compare")
    app.press("Layers, dorsal to ventral")
    app.expect(panes=3)
    expect(app.panel.locator("circle")).to_have_count(21 + 7 + 2)


def test_a_link_opens_a_lesson_that_asks_runs_answers_and_leads_on(new_app):
    app = new_app("?lesson=winner&step=2&controls=needed", reduced_motion="reduce")
    lesson = app.page.locator(".hv-lesson")
    app.press("All three, each by its response")
    expect(lesson).to_contain_text("Not as you predicted")
    expect(lesson.locator(".hv-right")).to_have_text("Only the winner")
    app.page.reload()
    expect(lesson).to_contain_text("Not as you predicted")
    app.press("Continue")
    app.until(lambda: "step=3" in app.page.url)
    app.press("Skip")
    app.until(lambda: "step=4" in app.page.url)
    app.page.go_back()
    expect(lesson).to_contain_text("Step 3 of 5")
    app.page.keyboard.press("PageDown")
    app.press("Continue")
    app.press("Run it")
    expect(lesson.locator(".hv-answer")).to_contain_text("After 141 walks")
    app.press("Continue")
    app.press("Open in the explorer")
    expect(app.sidebar).to_contain_text("Caves: 15 nodes")


def test_a_teachers_file_is_loaded_and_the_explorers_run_waits_meanwhile(app, tmp_path):
    app.press("Step")
    app.expect(batch=1)
    app.follow("Lessons")
    app.page.get_by_text("For teachers").click()
    with app.page.expect_download() as download:
        app.press("Download it")
    assert b'title = "A place cell"' in download.value.path().read_bytes()
    (tmp_path / "bad.toml").write_text(OWN.replace("{nodes}", "{nodules}"))
    app.upload(tmp_path / "bad.toml", "Load your lesson")
    expect(app.page.get_by_role("alert")).to_contain_text("nodules")
    (tmp_path / "own.toml").write_text(OWN)
    app.upload(tmp_path / "own.toml", "Load your lesson")
    expect(app.page.locator(".hv-lesson")).to_contain_text("<b>Mine</b>")
    app.until(lambda: "step=1" in app.page.url)
    app.page.reload()
    expect(app.page.locator(".hv-lesson")).to_contain_text("<b>Mine</b>")
    app.follow("Explore")
    app.expect(batch=1, nodes=300, lesson="false")
