"""From starting the server to the graph on screen: the very first time, and warm.

    python -m benchmarks.start_up

The yardstick is a Streamlit app of one line, started in turn with ours.
"""

import os
import statistics
import tempfile
import time
from pathlib import Path

from benchmarks.peers import print_row
from tests.browser.driver import App, free_port, launch, serve

FOUND = "selector => !!document.querySelector(selector)"
OURS = "[data-testid=stSpinner], .hv-stage", ".hv-stage[data-batch]"
ROUNDS = 9


def seconds_until(browser, selectors, visitor="", **options):
    """Each visitor has a cache of their own. With no name, it is a new one."""
    page = App(browser, "", user_agent=visitor or f"visitor {time.time()}").page
    started, times = time.perf_counter(), []
    with serve(**options) as server:
        page.goto(server.url, wait_until="commit")
        for selector in selectors:
            page.wait_for_function(FOUND, arg=selector, polling=50)
            times.append(time.perf_counter() - started)
        page.close()
    return times


def main() -> None:
    with launch() as browser, tempfile.TemporaryDirectory() as folder:
        env = os.environ | {"NUMBA_CACHE_DIR": folder, "PYTHONDONTWRITEBYTECODE": ""}
        line = Path(folder, "line.py")
        line.write_text("import streamlit as st; st.text('One line')", encoding="utf-8")
        regular = {"visitor": "regular", "port": free_port()}
        progress, graph = seconds_until(browser, OURS, env=env, **regular)
        print(
            f"The very first start: progress shown after {progress:.1f} s, graph after {graph:.1f} s"
        )
        warm, new, bare = [], [], []
        for _ in range(ROUNDS):
            warm.append(seconds_until(browser, OURS, env=env, **regular)[-1])
            new.append(seconds_until(browser, OURS, env=env)[-1])
            bare.append(seconds_until(browser, ["[data-testid=stText]"], env=env, script=line)[-1])
        print_row("seconds", "median", "least", "most")
        for name, times in (
            ("warm", warm),
            ("warm, new browser", new),
            ("one line, new browser", bare),
        ):
            print_row(name, *(f"{pick(times):.1f}" for pick in (statistics.median, min, max)))
        print(f"Ratio, in new browsers: {statistics.median(new) / statistics.median(bare):.2f}")


if __name__ == "__main__":
    main()
