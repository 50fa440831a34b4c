"""`partial_fit` on journeys, random walks and recorded paths, beside Leiden and Infomap.

python -m benchmarks.paths [journeys] [walks] [recorded] [changes] [cost] [ablation]

The peers get the graph of the paths' steps. The constants were chosen with seeds from 101 up, and
on the even-numbered half of the recorded paths.
"""

import pickle
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from itertools import pairwise
from multiprocessing import get_context
from pathlib import Path

import numpy as np

from benchmarks import path_data
from benchmarks.path_data import HUB, JOURNEYS, Journeys, Sample, random_walks
from benchmarks.peers import networkit_lfr, print_row, run_infomap, run_leiden
from benchmarks.quality import no_learner
from hippoviz import Hippocluster, generate
from hippoviz.analysis.metrics import Overlap
from hippoviz.graph.graph import build_graph
from hippoviz.learn.pieces import PIECES

SEEDS = 1, 2, 3


def ours(paths, seed, calls_of=0, **options):
    """This and the other methods return each node's label. With `calls_of`, in calls so large."""
    model, size = Hippocluster(random_state=seed, **options), calls_of or len(paths)
    for first in range(0, len(paths), size):
        model.partial_fit(paths[first : first + size])
    return dict(zip(model.nodes_, model.labels_, strict=True))


def from_generator(paths, seed):
    model = Hippocluster(random_state=seed).partial_fit(path for path in paths)
    return dict(zip(model.nodes_, model.labels_, strict=True))


def on_steps(peer, paths, seed):
    index = {}
    steps = [
        [index.setdefault(node, len(index)) for node in step]
        for path in paths
        for step in pairwise(path)
    ]
    graph = build_graph(list(index), *np.transpose(steps), np.ones(len(steps)))
    return dict(zip(index, peer(graph, seed)[0], strict=True))


def on_remembered(method, paths, seed):
    """Another method on the graph that our reviews get, which the neurons have no part in."""
    graph = Hippocluster(random_state=seed).partial_fit(paths)._observed.graph()
    return dict(zip(graph.ids, method(graph, seed)[0], strict=True))


RIVALS = {
    "without `paths`": partial(ours, without=["paths"]),
    "Leiden": partial(on_steps, run_leiden),
    "Infomap": partial(on_steps, run_infomap),
}


def ami(truth, labels, hubs=False):
    """With `hubs`, they count, as one more class."""
    nodes = [node for node in labels if node in truth and (hubs or truth[node] != HUB)]
    classes = np.unique([truth[node] for node in nodes], return_inverse=True)[1]
    return float(Overlap.of(classes, np.array([labels[node] for node in nodes])).ami())


def mean(method, samples):
    runs = zip(samples, SEEDS, strict=True)
    return float(np.mean([ami(one.truth, method(one.paths, seed)) for one, seed in runs]))


def journeys():
    others = {"calls of 10": partial(ours, calls_of=10), "generator": from_generator, **RIVALS}
    print_row("AMI", "one call", "worst seed", "hubs counted", *others)
    for name, kind in JOURNEYS.items():
        samples, truth = [kind.sample(seed) for seed in SEEDS], kind.truth()
        found = [ours(one.paths, seed) for one, seed in zip(samples, SEEDS, strict=True)]
        scores, counted = ([ami(truth, one, hubs) for one in found] for hubs in (False, True))
        cells = (mean(method, samples) for method in others.values())
        print_row(name, np.mean(scores), min(scores), np.mean(counted), *cells)


def walks():
    graphs = {f"LFR, μ {mu}": [networkit_lfr(1000, mu, s) for s in SEEDS] for mu in (0.3, 0.5)}
    graphs["20 caves of 8"] = [generate("caves", caves=20, size=8)] * len(SEEDS)
    print_row("AMI", "walks × length", "ours", *RIVALS)
    for name, some in graphs.items():
        n = some[0].n_nodes
        for count, length in (2 * n, 5), (10 * n, 5), (n // 2, 100), (1, 100_000):
            samples = [random_walks(g, count, length, s) for g, s in zip(some, SEEDS, strict=True)]
            cells = (mean(method, samples) for method in (ours, *RIVALS.values()))
            print_row(name, f"{count:,} × {length:,}", *cells)


def recorded_sets():
    if not path_data.RECORDED.is_dir():
        print("The recorded paths are skipped: there is no ../shared/benchmarks/paths.")
        return {}
    return {"Wikispeedia": path_data.wikispeedia(), "labyrinth": path_data.labyrinth()}


def recorded():
    sets, methods = recorded_sets(), (ours, *RIVALS.values())
    shares = {"tuning half": slice(0, None, 2), "other half": slice(1, None, 2), "all": slice(None)}
    print_row("AMI", "ours", *RIVALS)
    for name, (paths, truth) in sets.items():
        for share, taken in shares.items():
            samples = [Sample(paths[taken], truth)] * len(SEEDS)
            print_row(f"{name}, {share}", *(mean(method, samples) for method in methods))
    if sets:
        samples = [path_data.flights(20_000, seed) for seed in SEEDS]
        print_row("flights, against states", *(mean(method, samples) for method in methods))


def paths_to_follow(before: Sample, after: Sample, seed, **options):
    """How many paths it takes to reach an AMI of 0.9 again, once the nodes have been shuffled."""
    model = Hippocluster(random_state=seed, **options).partial_fit(before.paths)
    nodes = [node for node, kind in after.truth.items() if kind != HUB]
    moved = dict(zip(nodes, np.random.default_rng(seed).permutation(nodes).tolist(), strict=True))
    truth = {moved[node]: after.truth[node] for node in nodes}
    for stop in range(100, len(after.paths), 100):
        model.partial_fit(
            [[moved.get(n, n) for n in path] for path in after.paths[stop - 100 : stop]]
        )
        if ami(truth, dict(zip(model.nodes_, model.labels_, strict=True))) >= 0.9:
            return stop
    return "never"


def changes():
    caves, kind = generate("caves", caves=10, size=10), Journeys(count=10_000)
    print_row("paths until a change is followed", *(f"seed {seed}" for seed in SEEDS))
    for name, sample, options in (
        ("journeys", kind.sample, {}),
        ("walks on caves", partial(random_walks, caves, 10_000, 6), {}),
        ("the same without `paths`", partial(random_walks, caves, 10_000, 6), {"without": "paths"}),
    ):
        print_row(name, *(paths_to_follow(sample(s), sample(s + 10), s, **options) for s in SEEDS))


def noisy_stream(count):
    """Journeys of 10 on 100 groups of 20, with so much noise that new pairs keep coming."""
    rng = np.random.default_rng(1)
    for _ in range(count // 1000):
        paths = 20 * rng.integers(100, size=(1000, 1)) + rng.integers(20, size=(1000, 10))
        paths = np.where(rng.random(paths.shape) < 0.1, rng.integers(2000, size=paths.shape), paths)
        paths[:, 1::2] = 2000 + rng.integers(10, size=(1000, 5))
        yield from paths.tolist()


def seconds_for(paths, **options):
    started = time.process_time()
    model = Hippocluster(random_state=1, **options).partial_fit(paths)
    return model, model.labels_, time.process_time() - started


def cost_of_stream(count, without):
    """Run this in a process of its own, so that the peak of its memory is the stream's."""
    seconds_for(noisy_stream(5000))  # this loads the compiled code
    model, labels, seconds = seconds_for(noisy_stream(count), without=without)
    status = Path("/proc/self/status")
    peak = int(status.read_text().split("VmHWM:")[1].split()[0]) >> 10 if status.exists() else 0
    truth = {node: str(node // 20) for node in range(2000)}
    score = ami(truth, dict(zip(model.nodes_, labels, strict=True)))
    return score, round(1e6 * seconds / count), peak, len(pickle.dumps(model)) / 1e6


def cost():
    print_row("paths", "without", "AMI", "µs a path", "peak MB", "pickle MB")
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        for count in 10_000, 100_000, 1_000_000:
            for without in "", "paths":
                print_row(
                    f"{count:,}", without, *pool.submit(cost_of_stream, count, without).result()
                )
    seconds_for(noisy_stream(5000))
    print_row("one walk of so many steps", "µs a step")
    graph = networkit_lfr(1000, 0.3, 1)
    for length in 10_000, 100_000, 1_000_000:
        seconds = seconds_for(random_walks(graph, 1, length, 1).paths)[2]
        print_row(f"{length:,}", 1e6 * seconds / length)


def ablation():
    shown = "5 groups of 20, 6 hubs, 2,000 paths", "10 groups of 30, 300 paths"
    sets = {
        n: [JOURNEYS[n].sample(s) for s in SEEDS] for n in (*shown, "200 groups of 10, 20 hubs")
    }
    sets["LFR, μ 0.5"] = [random_walks(networkit_lfr(1000, 0.5, s), 10_000, 5, s) for s in SEEDS]
    sets |= {name: [sample] * len(SEEDS) for name, sample in recorded_sets().items()}
    methods = {"all pieces": ours}
    methods |= {f"without `{piece}`": partial(ours, without=[piece]) for piece, *_ in PIECES}
    methods["no learner: 10 reviews"] = partial(on_remembered, partial(no_learner, reviews=10))
    methods["Leiden on what is remembered"] = partial(on_remembered, run_leiden)
    print_row("AMI", *sets)
    for name, method in methods.items():
        print_row(name, *(mean(method, samples) for samples in sets.values()))


if __name__ == "__main__":
    for table in journeys, walks, recorded, changes, cost, ablation:
        if table.__name__ in sys.argv[1:] or not sys.argv[1:]:
            table()
