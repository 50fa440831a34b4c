"""Memory over half an hour of play with steady churn, after five minutes of warm-up.

python -m benchmarks.soak [MINUTES]
"""

import sys
import time

import psutil

from benchmarks.peers import print_row
from tests.browser.driver import App, launch, serve

WARM_UP, NORMAL = 5, 2


def main(minutes: int) -> None:
    with serve() as server, launch() as browser:
        app = App(browser, server.url).open()
        app.tab("Change")
        devtools = app.page.context.new_cdp_session(app.page)
        print_row("minute", "batch", "server MiB", "browser MiB", "its JavaScript heap MiB")
        for minute in range(WARM_UP, WARM_UP + minutes + 1, 5):
            stop = time.monotonic() + 60 * 5
            while time.monotonic() < stop:
                if app.button("Play").count():  # the scenario has ended
                    app.press("Steady churn")
                app.page.wait_for_timeout(1000)
            devtools.send("HeapProfiler.collectGarbage")
            renderers = [
                p
                for p in psutil.Process().children(recursive=True)
                if "--type=renderer" in " ".join(p.cmdline())
            ]
            sizes = (
                psutil.Process(server.process.pid).memory_info().rss,
                max(p.memory_info().rss for p in renderers),
            )
            print_row(
                minute,
                app.batch,
                *(size >> 20 for size in sizes),
                round(devtools.send("Runtime.getHeapUsage")["usedSize"] / 2**20, 1),
            )
        print("Console errors and outside requests:", app.faults)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 30)
