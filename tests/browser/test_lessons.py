"""The lessons' own pictures, by mouse, keys and touch."""

import pytest
from playwright.sync_api import expect

from hippoviz.ui.lessons.lesson import built_in

PHONE = {"size": (390, 844), "has_touch": True, "is_mobile": True}
INKED = """canvas => canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data
    .filter((opacity, i) => i % 4 === 3 && opacity > 200).length > 500"""


def test_every_picture_is_drawn_before_and_after_its_step_and_fits_a_phone(new_app):
    app = new_app("?lesson=place-cells", **PHONE, reduced_motion="reduce")
    assert app.page.get_by_role("button").filter(visible=True).count() <= 10
    canvas, main = app.page.locator(".hv-sheet canvas"), app.page.locator(".hv-main")
    for lesson in built_in().values():
        for number, step in enumerate(lesson.steps, 1):
            expect(app.page.locator(".hv-lesson")).to_contain_text(lesson.title)
            expect(app.page.locator(".hv-progress")).to_contain_text(f"Step {number} of")
            app.until(lambda: canvas.evaluate(INKED))
            assert canvas.bounding_box()["width"] >= 330 and canvas.get_attribute("aria-label")
            expect(main).to_be_in_viewport(ratio=1)
            if step.challenge:
                app.button("Skip").tap()
                continue
            if step.run or step.question or step.button:
                main.tap()
                expect(main).to_have_text("Continue")
            app.until(lambda: canvas.evaluate(INKED))
            main.tap()
    app.expect(lesson="false")


@pytest.mark.parametrize("touch", [False, True])
def test_the_rat_can_be_steered_to_its_field(new_app, touch):
    app = new_app("?lesson=place-cells&step=3", **(PHONE if touch else {}))
    canvas = app.page.locator(".hv-sheet canvas")
    app.page.wait_for_timeout(500)
    app.press("The field is here")
    expect(app.page.locator(".hv-missed")).to_be_visible()
    if touch:
        box = canvas.bounding_box()
        canvas.tap(position={"x": 0.35 * box["width"], "y": 0.58 * box["height"]})
    else:
        canvas.focus()
        for _ in range(6):
            for key in ("ArrowLeft", "ArrowDown"):
                app.page.keyboard.press(key)
            app.page.wait_for_timeout(450)

    def solved():
        app.page.locator(".hv-main").click()
        app.settle()
        return "Solved" in app.page.locator(".hv-lesson").inner_text()

    app.until(solved)


def test_a_phrase_lights_up_and_a_challenge_met_by_keys_marks_its_lesson_done(new_app):
    app = new_app("?lesson=replay&step=4")
    phrase = app.page.locator(".hv-points").first
    phrase.hover()
    expect(phrase).to_contain_class("hv-lit")
    app.page.locator(".hv-sheet canvas").focus()
    for key in ("ArrowRight", "ArrowRight", "ArrowRight", "Enter", "PageDown"):
        app.page.keyboard.press(key)
    expect(app.page.locator(".hv-answer")).to_contain_text("Solved")
    app.follow("Lessons")
    expect(app.page.get_by_role("link", name="2. Replay")).to_contain_text("Done")
