"""A class of tabs playing at once, with the server's cost apart from the browsers'.

    python -m benchmarks.classroom

In a class the browsers run on other machines. So the server is measured with stand-ins that speak
its protocol and draw nothing, and then with real tabs, which share its cores.
"""

import threading
import time
from itertools import pairwise

import psutil

from benchmarks.peers import print_row
from tests.browser.driver import App, launch, serve
from tests.browser.stand_in import StandIn

TABS, REAL_TABS, SECONDS, BETWEEN_FRAMES = 40, 20, 15, 0.25

COUNT_FRAMES = """() => {
  const stage = document.querySelector(".hv-stage");
  let batch = stage.dataset.batch;
  window.frameTimes = [];
  new MutationObserver(() => {
    if (stage.dataset.batch !== batch) window.frameTimes.push(Date.now() / 1000);
    batch = stage.dataset.batch;
  }).observe(stage, { attributeFilter: ["data-batch"] });
}"""


class Student(threading.Thread):
    """A stand-in that asks for frames at normal speed, as the stage does."""

    def __init__(self, url):
        super().__init__(daemon=True)
        self.url, self.times, self.colours, self.leaving = url, [], {}, False
        self.start()

    def run(self):
        with StandIn(self.url, query="") as tab:
            tab.ask(tab.message("play", playing=True))
            due = time.time()
            while not self.leaving:
                frame = tab.ask(advance=True)
                self.times.append(now := time.time())
                self.colours[frame["batch"]] = frame["panes"][0]["nodes"]["neurons"].tobytes()
                due += BETWEEN_FRAMES
                due = due if now < due + BETWEEN_FRAMES / 2 else now
                time.sleep(max(0, due - now))


def measure(title, server, frame_times, during=lambda: None) -> None:
    process = psutil.Process(server.process.pid)
    before, started = sum(process.cpu_times()[:2]), time.time()
    during()
    time.sleep(max(0, SECONDS - (time.time() - started)))
    spent, ended = sum(process.cpu_times()[:2]) - before, time.time()
    tabs = [[t for t in times if started <= t <= ended] for times in frame_times()]
    rates = [len(times) / (ended - started) for times in tabs]
    gap = max(b - a for times in tabs for a, b in pairwise([started, *times, ended]))
    cost = f"{1000 * spent / max(sum(map(len, tabs)), 1):.1f}"
    print_row(
        title,
        f"{min(rates):.1f}",
        f"{sum(rates) / len(rates):.1f}",
        f"{gap:.1f}",
        cost,
        f"{spent / (ended - started):.0%}",
    )


def main() -> None:
    with serve() as server, launch() as browser:
        other = App(browser, server.url).open()
        tabs = [Student(server.url) for _ in range(TABS)]
        other.until(lambda: all(len(tab.times) > 3 for tab in tabs))

        def times():
            return [tab.times for tab in tabs]

        print_row(
            "", "slowest, frames/s", "mean", "longest gap, s", "server ms a frame", "server load"
        )
        measure(f"{TABS} stand-ins", server, times)
        measure("while another loads 50,000 nodes", server, times, lambda: other.open("?n=50000"))
        other.page.get_by_role("link", name="Lab").click()
        other.tab("The paper")
        other.page.get_by_text("Full").click()
        measure(
            "while another runs the lab", server, times, lambda: other.press("Run the experiments")
        )
        other.press("Cancel")
        other.page.close()
        print("Different colourings at batch 20:", len({tab.colours[20] for tab in tabs}))
        for tab in tabs:
            tab.leaving = True
        time.sleep(3)
        measure("after all have closed", server, times)

        # A context each, or Chromium throttles all tabs but one.
        apps = [App(browser, server.url, user_agent=f"tab {i}").open() for i in range(REAL_TABS)]
        for app in apps:
            app.page.evaluate(COUNT_FRAMES)
        for app in apps:
            app.button("Play").dispatch_event("click")
        time.sleep(SECONDS)  # until the browser has compiled its scripts
        measure(
            f"{REAL_TABS} real tabs on the same cores",
            server,
            lambda: [app.page.evaluate("frameTimes") for app in apps],
        )
        print("Server memory, MiB:", psutil.Process(server.process.pid).memory_info().rss >> 20)


if __name__ == "__main__":
    main()
