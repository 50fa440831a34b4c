"""Turning the sliders, giving a demo, following a day, and reading an answer."""

from playwright.sync_api import expect

from tests.browser.driver import ROOT

PHONE = {"size": (390, 844), "has_touch": True, "is_mobile": True}


def test_on_a_phone_nothing_overprints_and_a_value_can_be_tried_and_adopted(new_app):
    app = new_app(**PHONE)
    controls = app.stage.locator("button, select, input").filter(visible=True).all()
    boxes = [control.bounding_box() for control in controls]
    for index, a in enumerate(boxes):
        assert a["x"] >= 0 and a["x"] + a["width"] <= 390
        for b in boxes[:index]:
            sides = ("x", "width"), ("y", "height")
            assert any(min(a[p] + a[s], b[p] + b[s]) - max(a[p], b[p]) < 1 for p, s in sides)
    app.button("What if? Neurons").tap()
    expect(app.page.get_by_role("status").filter(has_text="Clearly worse")).to_be_in_viewport()
    app.page.locator(".hv-attempts button").first.tap()
    expect(app.page.get_by_role("slider", name="Neurons")).to_have_attribute("aria-valuetext", "3")
    app.until(lambda: app.batch > 0)


def test_an_example_is_a_picture_and_a_scenario_in_the_presentation_view_tells_its_end(app):
    picture = app.sidebar.get_by_role("button", name="Four rooms")
    assert "four-rooms.svg" in picture.evaluate("e => getComputedStyle(e).backgroundImage")
    picture.click()
    app.expect(painter="floor")
    app.press("Present")
    app.press("A room is built")
    story = app.page.locator(".hv-story")
    expect(story).to_contain_text("a new room will be built")
    app.set_speed(4)
    app.press("Again in extended mode")
    app.set_speed(4)
    expect(story).to_contain_text("Starting again takes")
    expect(app.button("Play")).to_be_visible()
    assert (app.figure("Clusters"), app.stage.get_attribute("data-nodes")) == (5, "245")


def test_the_school_day_plays_and_a_click_on_its_ribbons_goes_to_that_moment(app):
    app.sidebar.get_by_role("button", name="A school day").click()
    app.expect(timed="true")
    app.until(lambda: app.batch > 0)
    app.press("Run to the end")
    app.expect(batch=90)
    ribbons = app.page.locator(".hv-graph-card .hv-strip svg")
    ribbons.click(position={"x": 0.57 * ribbons.bounding_box()["width"], "y": 30})
    expect(app.page.locator(".hv-time")).to_contain_text("12:")
    assert app.figure("Clusters") == 2


def test_a_persons_file_runs_to_an_answer_whose_clusters_can_be_named(app):
    app.upload(ROOT / "assets" / "two-labs.xlsx")
    expect(app.sidebar.get_by_role("button", name="Switch to paper mode")).to_be_visible()
    app.tab("Clusters")
    app.press("Run to the end")
    app.press("Would other seeds agree?")
    expect(app.panel).to_contain_text("All 10 other seeds give these same clusters")
    app.page.get_by_role("combobox", name="Colour by").select_option("Neuron")
    app.panel.locator(".hv-name").first.fill("<i>Ours</i>")
    app.page.keyboard.press("Enter")
    expect(app.page.locator(".hv-legend")).to_contain_text("<i>Ours</i> (")
