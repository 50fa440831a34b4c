"""The four things that must work in every browser: Play, an edit, an upload and a lesson."""

import json

import networkx as nx

from tests.browser.webdriver import until

# The middle of an element, unless it is missing or something else lies over it.
CLICKABLE_POINT = """((element) => {
  if (!element) return null;
  element.scrollIntoView({ block: "nearest" });
  const box = element.getBoundingClientRect();
  const point = [box.x + box.width / 2, box.y + box.height / 2];
  return element.contains(document.elementFromPoint(...point)) ? point : null;
})"""
# How many pixels of the nodes' layer have a colour. Nodes are grey until a neuron takes them.
COLOURED_PIXELS = """((surface) => {
  const canvas = [...surface.firstChild.querySelectorAll("canvas")].at(-1);
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let count = 0;
  for (let i = 0; i < data.length; i += 4) {
    if (data[i + 3] > 200 && Math.abs(data[i] - data[i + 2]) > 60) count++;
  }
  return count;
})(document.querySelector(".hv-surface"))"""


def play_edit_upload_and_take_a_lesson(browser, url, folder):
    tab = Tab(browser, url)
    tab.open("?graph=caves")
    tab.expect(nodes=96, batch=0)
    assert browser.evaluate(COLOURED_PIXELS) == 0
    tab.play(3)
    tab.wait_for(f"{COLOURED_PIXELS} > 1000")
    tab.wait_for("document.querySelector('[data-chart=quality] .js-line') !== null")

    doomed = tab.lasso(0.02, 0.02, 0.5, 0.9)
    assert 0 < doomed < 96
    tab.press("Delete")
    tab.expect(nodes=96 - doomed)

    nx.write_gml(nx.ring_of_cliques(5, 8), folder / "ring.gml")
    tab.upload(folder / "ring.gml")
    tab.expect(nodes=40, batch=0)

    tab.open("lessons?lesson=winner&step=2")
    tab.press("Only the winner")
    tab.expect_text(".hv-lesson", "changes the weights of 1 of the 3 neurons")
    tab.press("Continue")
    tab.expect_text(".hv-lesson", "Step 3 of 5")


class Tab:
    """The app in one of webdriver.py's browsers, used with real input events."""

    def __init__(self, browser, url):
        self.browser, self.url = browser, url

    def wait_for(self, expression):
        def explain():
            return f"{expression} in vain: {self.browser.evaluate('document.body.innerText')}"

        return until(lambda: self.browser.evaluate(expression), explain)

    def open(self, path=""):
        self.browser.visit(self.url + path)
        self.wait_for(_data("batch"))

    def expect(self, **data):
        for name, value in data.items():
            self.wait_for(f"{_data(name)} === '{value}'")

    def expect_text(self, selector, words):
        self.wait_for(f"{_first(selector)}?.textContent.includes({json.dumps(words)})")

    def drag(self, *points):
        """With one point, this is a click."""
        first, *rest = ({"type": "pointerMove", "x": round(x), "y": round(y)} for x, y in points)
        down, up = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
        actions = [first, down, *rest, up]
        self.browser.perform([{"type": "pointer", "id": "mouse", "actions": actions}])

    def press(self, name):
        button = _found(f'//button[@aria-label="{name}" or .="{name}"][not(@disabled)]')
        self.drag(self.wait_for(f"{CLICKABLE_POINT}({button})"))

    def play(self, batches):
        """Play until the run has at least this many batches, then pause."""
        self.press("Play")
        self.wait_for(f"{_data('batch')} >= {batches}")
        self.press("Pause")

    def lasso(self, left, top, right, bottom):
        """Select the nodes in a rectangle, given as shares of the surface. Return their number."""
        self.press("Lasso")
        box = self.browser.evaluate(f"{_first('.hv-surface')}.getBoundingClientRect().toJSON()")
        corners = (left, top), (right, top), (right, bottom), (left, bottom)
        self.drag(
            *((box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in corners)
        )
        return self.wait_for(f"parseInt({_first('.hv-toolbar .hv-hint')}.textContent) || 0")

    def upload(self, path):
        field = '//*[@data-testid="stFileUploader"][contains(., "your own graph")]//input'
        self.wait_for(f"{_found(field)} !== null")
        self.browser.choose_file(field, path)


def _first(selector):
    return f"document.querySelector({json.dumps(selector)})"


def _found(xpath):
    return f"document.evaluate({json.dumps(xpath)}, document).iterateNext()"


def _data(name):
    return f"{_first('.hv-stage')}?.dataset.{name}"
