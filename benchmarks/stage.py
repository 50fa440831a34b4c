"""The live page in Chromium: frame rate against 0.1.0, blank frames, and how clicks are taken.

python -m benchmarks.stage [NODES ...]
"""

import statistics
import sys
import time

from benchmarks.peers import print_row
from benchmarks.released import released_app
from tests.browser.driver import App, launch, serve

SECONDS, ROUNDS, CLICKS, NORMAL, FASTEST = 6, 3, 50, 2, 4

# Counts drawn frames and chart redraws, and samples the nodes' canvas for ink at each frame.
WATCH = """async ([seconds, probing]) => {
  const stage = document.querySelector(".hv-stage");
  const probe = new OffscreenCanvas(24, 24).getContext("2d", { willReadFrequently: true });
  const seen = { frames: 0, blank: 0, charts: 0 };
  let batch = stage.dataset.batch;
  for (const plot of stage.querySelectorAll(".js-plotly-plot")) {
    plot.on("plotly_react", () => seen.charts++);
  }
  const watcher = new MutationObserver(() => {
    if (stage.dataset.batch === batch) return;
    batch = stage.dataset.batch;
    seen.frames++;
    if (probing) requestAnimationFrame(() => {
      probe.clearRect(0, 0, 24, 24);
      const layers = stage.querySelector(".hv-surface").firstChild.querySelectorAll("canvas");
      probe.drawImage(layers[layers.length - 1], 0, 0, 24, 24);
      seen.blank += !stage.isConnected || !probe.getImageData(0, 0, 24, 24).data.some(Boolean);
    });
  });
  watcher.observe(stage, { attributeFilter: ["data-batch"] });
  await new Promise((done) => setTimeout(done, 1000 * seconds));
  watcher.disconnect();
  return { ...seen };
}"""

# Milliseconds from the press of the mouse to the last frame that moved the run on.
TIME_PAUSE = """() => {
  const stage = document.querySelector(".hv-stage");
  let pressed = 0, batch = stage.dataset.batch;
  window.pauseMs = 0;
  stage.addEventListener("pointerdown", (event) => (pressed = event.timeStamp), { once: true });
  window.pauseWatcher?.disconnect();
  window.pauseWatcher = new MutationObserver(() => {
    if (pressed && stage.dataset.batch !== batch) window.pauseMs = performance.now() - pressed;
    batch = stage.dataset.batch;
  });
  window.pauseWatcher.observe(stage, { attributeFilter: ["data-batch"] });
}"""


# Milliseconds from the last click until an attribute of the stage changes.
TIME_CLICK = """attribute => {
  const stage = document.querySelector(".hv-stage"), before = stage.getAttribute(attribute);
  let pressed = 0;
  onpointerup = (event) => (pressed = event.timeStamp);
  window.clickMs = new Promise((done) => new MutationObserver((_, watcher) => {
    if (stage.getAttribute(attribute) === before) return;
    watcher.disconnect();
    requestAnimationFrame(() => done(performance.now() - pressed));
  }).observe(stage, { attributeFilter: [attribute] }));
}"""

# How often the walkers' canvas is drawn in a second.
COUNT_WALKER_DRAWINGS = """async seconds => {
  const context = [...document.querySelector(".hv-surface").children].at(-1).getContext("2d");
  let drawings = 0;
  context.clearRect = (...box) => (drawings++, CanvasRenderingContext2D.prototype.clearRect.apply(context, box));
  await new Promise((done) => setTimeout(done, 1000 * seconds));
  delete context.clearRect;
  return drawings / seconds;
}"""


def load(app: App, nodes: int) -> None:
    app.page.goto("about:blank")
    app.open(f"?n={nodes}").expect(nodes=nodes, batch=0)
    app.page.wait_for_selector(".js-plotly-plot")
    app.set_speed(FASTEST)


def rates(app: App, nodes: int) -> tuple[float, float]:
    """Frames a second, and redraws a second of each of the two Plotly charts."""
    load(app, nodes)
    app.press("Play")
    app.page.wait_for_timeout(1500)
    seen = app.page.evaluate(WATCH, [SECONDS, False])
    app.pause()
    return seen["frames"] / SECONDS, seen["charts"] / SECONDS / 2


def click_times(app: App, attribute: str, click) -> str:
    times = []
    for turn in range(15):
        app.page.evaluate(TIME_CLICK, attribute)
        click(turn)
        times.append(app.page.evaluate("window.clickMs"))
        app.page.wait_for_timeout(400)
    return f"{statistics.median(times):.0f} ({max(times):.0f})"


def pause_times(app: App) -> list[float]:
    times = []
    for _ in range(5):
        app.press("Play")
        app.page.wait_for_timeout(900)
        app.page.evaluate(TIME_PAUSE)
        app.pause()
        app.page.wait_for_timeout(400)
        times.append(app.page.evaluate("window.pauseMs"))
    return times


def clicks_taken(app: App, button: str) -> int:
    """Each click adds one node while the run plays."""
    before = int(app.stage.get_attribute("data-nodes"))
    box = app.button(button).bounding_box()
    for _ in range(CLICKS):
        app.page.mouse.click(box["x"] + 10, box["y"] + 10)
        time.sleep(0.12)
    app.page.wait_for_timeout(3000)
    return int(app.stage.get_attribute("data-nodes")) - before


def frame_rates(app: App, released: App, sizes: list[int]) -> None:
    print_row(
        "nodes", "frames/s", "0.1.0", "ratio", "chart redraws/s", "0.1.0", "blank", "Pause ms"
    )
    for nodes in sizes:
        rounds = [(*rates(released, nodes), *rates(app, nodes)) for _ in range(ROUNDS)]
        old, old_charts, new, charts = map(statistics.median, zip(*rounds, strict=True))
        # Reading pixels back slows the page, so it has a stretch of its own.
        app.press("Play")
        probed = app.page.evaluate(WATCH, [SECONDS / 2, True])
        app.pause()
        times = pause_times(app)
        print_row(
            f"{nodes:,}",
            *(f"{rate:.1f}" for rate in (new, old, new / old, charts, old_charts)),
            f"{probed['blank']} of {probed['frames']}",
            f"{statistics.median(times):.0f} ({max(times):.0f})",
        )


def responsiveness(app: App) -> list[str]:
    load(app, 300)
    step = click_times(app, "data-batch", lambda _: app.press("Step"))
    app.lasso(0.4, 0.4, 0.6, 0.6)
    app.press("Play")
    edit = click_times(app, "data-nodes", lambda _: app.press("Add node"))
    tab = click_times(app, "data-panel", lambda turn: app.tab(("Inspect", "Neurons")[turn % 2]))
    app.set_speed(NORMAL)
    walkers = app.page.evaluate(COUNT_WALKER_DRAWINGS, 3)
    app.pause()
    graphs = "Caves", "Karate club"
    sidebar = click_times(app, "data-nodes", lambda n: app.choose("Example graph", graphs[n % 2]))
    return [step, edit, tab, sidebar, f"{walkers:.0f}"]


def main(sizes: list[int]) -> None:
    with released_app() as script, serve(script=script) as old, serve() as new, launch() as browser:
        app, released = App(browser, new.url), App(browser, old.url)
        frame_rates(app, released, sizes)
        print_row("ms", "Step", "Add node, playing", "a panel, playing", "sidebar", "walkers/s")
        for name, tab in (("now", app), ("0.1.0", released)):
            print_row(name, *responsiveness(tab))
        load(app, 60)
        app.press("Play")
        app.tab("Change")
        app.sidebar.get_by_role("slider", name="Share").press("Home")
        print(f"Sidebar clicks taken, of {CLICKS}: {clicks_taken(app, 'Add nodes')}")
        app.lasso(0.3, 0.3, 0.7, 0.7)
        print(f"Stage clicks taken, of {CLICKS}: {clicks_taken(app, 'Add node')}")
        print("Console errors and outside requests:", app.faults)


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [300, 2_000, 10_000, 50_000])
