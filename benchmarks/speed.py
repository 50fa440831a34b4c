"""Time against the peers in one run, and how time and memory grow.

python -m benchmarks.speed
"""

import os
import pickle
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.peers import networkit_lfr, ours, print_row, run_infomap, run_leiden, score
from hippoviz import Hippocluster
from hippoviz.graph.generate.generators import generate

# A process of its own, for its peak memory. Prints seconds, NMI and MiB.
ALONE = """
import pickle, re, sys
from benchmarks.peers import networkit_lfr, ours, score
graph = pickle.load(open(sys.argv[1], "rb"))
if sys.argv[3] == "warm":
    ours(networkit_lfr(1000, 0.3, 1), 1)
labels, seconds = ours(graph, 1, sys.argv[2] == "paper", mode=sys.argv[2])
peak = re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1]
print(seconds, score(graph, labels), int(peak) / 1024)
"""


def alone(graph, mode="extended", compiled=True):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "graph").write_bytes(pickle.dumps(graph))
        command = [sys.executable, "-c", ALONE, f"{folder}/graph", mode, "warm" * compiled]
        environment = os.environ | ({} if compiled else {"NUMBA_CACHE_DIR": folder})
        return [float(word) for word in subprocess.check_output(command, env=environment).split()]


def race(title, graphs, methods):
    print_row(title, "NMI", "seconds", "against Infomap")
    results = {name: [] for name in methods}
    for seed, graph in enumerate(graphs, 1):
        for name, method in methods.items():
            labels, seconds = method(graph, seed)
            results[name].append((score(graph, labels), seconds))
    unit = np.mean(results["Infomap"], axis=0)[1]
    for name, rows in results.items():
        nmi, seconds = np.mean(rows, axis=0)
        print_row(name, nmi, seconds, f"{seconds / unit:.2f}×")


def batch_cost(n):
    """Median seconds for 64 walks, on a paper-mode learner with n nodes and n/30 neurons."""
    rng = np.random.default_rng(0)

    def walks(count):
        return (
            rng.integers(n // 30, size=(count, 1)) * 30 + rng.integers(30, size=(count, 8))
        ).tolist()

    model = Hippocluster(n // 30, mode="paper", random_state=0).partial_fit(walks(n))
    times = []
    for batch in [walks(64) for _ in range(200)]:
        started = time.perf_counter()
        model.partial_fit(batch)
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def main() -> None:
    def authors(graph, seed):
        return ours(graph, seed, True, mode="paper", preset="authors")

    small = [generate("paper", n=4000, seed=seed) for seed in range(1, 6)]
    for warm_up in (authors, ours):
        warm_up(small[0], 0)
    peers = {"Infomap": run_infomap, "Leiden": run_leiden}
    race("paper's graphs, n = 4,000", small, {"paper mode, authors' settings": authors, **peers})
    large = [networkit_lfr(100_000, 0.3, seed) for seed in range(1, 6)]
    race("LFR, n = 100,000, μ 0.3", large, {"extended mode": ours, **peers})

    print_row("alone in a process", "NMI", "seconds", "against 100,000", "peak MiB")
    # These are our own LFR graphs, since NetworKit takes minutes to make a million nodes.
    shape = {"mu": 0.3, "max_degree": 30, "min_community": 20, "max_community": 50}
    tenth, whole = (alone(generate("lfr", n=n, **shape)) for n in (100_000, 1_000_000))
    for name, (seconds, nmi, peak) in (("100,000", tenth), ("1,000,000", whole)):
        print_row(name, nmi, seconds, f"{seconds / tenth[0]:.1f}×", round(peak))
    for mode in ("paper", "extended"):
        print(
            f"First fit in {mode} mode, n = 4,000, compiling: {alone(small[0], mode, False)[0]:.1f} s"
        )
    print(f"A batch at 300,000 nodes against 3,000: {batch_cost(300_000) / batch_cost(3000):.1f}×")


if __name__ == "__main__":
    main()
