import pytest
from playwright.sync_api import expect

from hippoviz.analysis.colours import COLOURS
from hippoviz.io.export.pictures.palette import INK, channels
from hippoviz.ui.offline import OFFLINE_PAGE
from tests.browser.driver import App
from tests.io.export.runs import arena_run, awkward_run


@pytest.fixture
def page(browser, tmp_path, request):
    """The exported page, opened from disk. It must end with no console error or request."""
    path = tmp_path / OFFLINE_PAGE.file_name
    timeline = getattr(request, "param", awkward_run)()
    path.write_bytes(OFFLINE_PAGE.make(timeline))
    tab = App(browser, path.as_uri())
    tab.page.goto(tab.url)
    expect(tab.page.locator("#graph")).to_have_attribute(
        "data-nodes", str(timeline.frame().graph.n_nodes)
    )
    yield tab.page
    tab.page.close()
    assert tab.faults == []


def find(page, name):
    page.get_by_role("searchbox").fill(name)
    page.get_by_role("searchbox").press("Enter")


def pixels(page):
    return page.locator("canvas").evaluate("canvas => canvas.toDataURL()")


def test_a_found_node_is_centred_and_its_tooltip_is_text(page):
    expect(page.get_by_role("heading")).to_contain_text("<b>x</b> </script> <!-- <script> {{7*7}}")
    tooltip = page.locator(".vis-tooltip")
    for name in ("<b>x</b>", "</script>", "{{7*7}}", "href"):
        page.get_by_role("heading").hover()
        find(page, name)
        page.locator("canvas").hover(position={"x": 2, "y": 2})
        page.locator("canvas").hover()
        expect(tooltip).to_contain_text(f"true class: {name}")
        expect(tooltip).to_be_visible()
        assert tooltip.locator(":not(br)").count() == 0


@pytest.mark.parametrize("page", [arena_run], indirect=True)
def test_a_found_tile_is_painted_beside_its_wall_and_has_a_tooltip(page):
    find(page, "x0y0")
    page.locator("canvas").hover(position={"x": 2, "y": 2})
    page.locator("canvas").hover()
    expect(page.locator(".vis-tooltip")).to_contain_text("arena room: west")
    script = """(canvas, left) => [...canvas.getContext("2d")
        .getImageData(canvas.width / 2 - left, canvas.height / 2, 1, 1).data.slice(0, 3)]"""
    tile, wall = (tuple(page.locator("canvas").evaluate(script, left)) for left in (25, 40))
    assert tile in map(channels, COLOURS)
    assert wall == INK


def test_a_name_that_no_node_has_is_reported(page):
    find(page, "nobody")
    message = page.get_by_role("searchbox").evaluate("field => field.validationMessage")
    assert message == "No node has this name."


def test_the_wheel_zooms_and_fit_goes_back(page):
    def wait_for(same, picture):
        script = "([same, url]) => (document.querySelector('canvas').toDataURL() === url) === same"
        return page.wait_for_function(script, arg=[same, picture]).json_value()

    page.get_by_role("button", name="Fit").click()
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    fitted = pixels(page)
    page.locator("canvas").hover()
    page.mouse.wheel(0, -300)
    assert wait_for(False, fitted)
    page.get_by_role("button", name="Fit").click()
    assert wait_for(True, fitted)
