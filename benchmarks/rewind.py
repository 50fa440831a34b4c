"""The time to reach any earlier batch at 2,000 nodes, and the memory that allows it.

python -m benchmarks.rewind
"""

import time

import numpy as np

from benchmarks.peers import print_row
from hippoviz.run.commands import Command
from hippoviz.ui.state.explorer import Explorer
from hippoviz.ui.state.sources import Generated
from hippoviz.ui.views.payload import payload


def main() -> None:
    print_row("mode", "batches", "edits", "median ms", "worst ms", "worst, in batches' time", "MiB")
    for mode in ("paper", "extended"):
        explorer = Explorer(Generated("lfr", {"n": 2000}), {"mode": mode, "random_state": 1})
        timeline = explorer.timeline
        for end in (1000, 7200):  # 7,200 batches are half an hour at normal speed
            timeline.seek(timeline.end)
            started, first = time.perf_counter(), timeline.end
            while timeline.end < end:
                timeline.step(200)
                timeline.apply(
                    Command.of(("remove_share", "add_share")[timeline.end // 200 % 2], share=0.05)
                )
            a_batch, times = (time.perf_counter() - started) / (end - first), []
            for batch in np.random.default_rng(0).integers(end, size=40).tolist():
                started = time.perf_counter()
                explorer.seek(batch)
                payload(explorer, "")
                times.append(time.perf_counter() - started)
            cells = (
                round(1000 * np.median(times)),
                round(1000 * max(times)),
                round(max(times) / a_batch),
            )
            print_row(
                mode, end, len(timeline.events), *cells, round(timeline.checkpoints.size() / 2**20)
            )


if __name__ == "__main__":
    main()
