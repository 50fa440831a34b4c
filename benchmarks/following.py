"""`follow` on contact streams and on planted changes, beside Leiden and Infomap; and its cost.

python -m benchmarks.following [streams] [cost]

The peers get the same fading and the same ln(1 + sum), and start each step from their clusters of
the step before. The constants were chosen on primaryschool, thiers_2012 and seeds from 101 up.
"""

import random
import sys
import tempfile
import time
import tracemalloc
from functools import partial
from itertools import pairwise
from pathlib import Path

import igraph
import infomap
import numpy as np
import pandas as pd
from scipy.optimize import linear_sum_assignment

from benchmarks.peers import print_row
from hippoviz import Hippocluster, follow, read_graph
from hippoviz.analysis.metrics import Overlap
from hippoviz.graph.graph import build_graph
from hippoviz.graph.recording import TimedEdges
from hippoviz.io.export.over_time import ClustersOverTime
from hippoviz.learn.fitting import with_seed
from hippoviz.learn.follow.follower import Follower, all_moves
from hippoviz.learn.follow.pace import paced
from hippoviz.learn.follow.steps import TimeSteps

SEEDS = range(1, 6)
TIMED = Path(__file__).parents[2] / "shared" / "benchmarks" / "timed"
CONTACTS = {
    "primaryschool": ("primaryschool.csv.gz", 1800, {}),
    "thiers_2012": ("thiers_2012.csv.gz", 3600, {}),
    "InVS15 (set aside)": ("tij_InVS15.dat.gz", 7200, {"truth": TIMED / "metadata_InVS15.dat"}),
}


def planted(seed, groups=8, size=25, steps=48, contacts=5, mixing=0.35):
    """Two merges, a split, and 1% of the nodes moving in each step. Returns each step's truth too."""
    rng, truth, truths, events = (
        np.random.default_rng(seed),
        np.arange(groups * size) // size,
        [],
        [],
    )
    for step in range(steps):
        truth = truth.copy()
        if step in (steps // 4, 3 * steps // 4):
            truth[truth == (1 if step < steps / 2 else 4)] -= 1
        if step == steps // 2:
            truth[np.flatnonzero(truth == 2)[::2]] = groups
        moving = rng.random(len(truth)) < 0.01
        truth[moving] = rng.choice(truth, moving.sum())
        active = np.flatnonzero(rng.random(len(truth)) < 0.6)
        active = active[np.argsort(truth[active])]
        sources = rng.choice(active, contacts * len(active) // 2)
        first, stop = (np.searchsorted(truth[active], truth[sources], s) for s in ("left", "right"))
        anywhere = rng.random(len(sources)) < mixing
        targets = active[rng.integers(first * ~anywhere, np.where(anywhere, len(active), stop))]
        events.append(
            np.array([np.full(len(sources), step), sources, targets])[:, sources != targets]
        )
        truths.append(truth)
    times, *ends = np.concatenate(events, axis=1)
    edges = TimedEdges(times.astype(float), *np.array(ends, dtype=np.int32))
    return build_graph(range(len(truth)), *ends, recording=edges), truths


def ours(graph, steps, seed, without=()):
    moves = all_moves(steps, with_seed({"random_state": seed, "without": without}), None)
    return ClustersOverTime(graph, steps, moves).active()


def peer(method, graph, steps, seed):
    edges, labels = Follower().edges, np.arange(len(graph.ids))
    for step in range(len(steps)):
        edges = edges.after(steps[step], steps.pace.memory)
        nodes, live = edges.graph()
        start = np.unique(labels[nodes], return_inverse=True)[1]
        labels[nodes] = labels.max() + 1 + method(live, start, seed + 1000 * step)
        yield steps[step].nodes(), labels[steps[step].nodes()]


def leiden(graph, start, seed):
    sources, targets, weights = graph.edges()
    network = igraph.Graph(len(graph.ids), np.column_stack([sources, targets]))
    igraph.set_random_number_generator(random.Random(seed))
    found = network.community_leiden(
        "modularity", weights.tolist(), initial_membership=start.tolist()
    )
    return np.array(found.membership)


def warm_infomap(graph, start, seed):
    model = infomap.Infomap(two_level=True, seed=seed)
    model.add_links(np.column_stack(graph.edges()))
    modules = model.run(initial_partition=dict(enumerate(start.tolist()))).modules()
    return np.array([modules[node] for node in range(len(start))])


def afresh(graph, _, seed):
    return Hippocluster(random_state=seed).fit_predict(graph)


def judged(found, truths):
    """Mean AMI, and the mean share of nodes that change cluster once the numbers are matched."""
    found, scores, changes = list(found), [], []
    for (nodes, labels), truth in zip(found, truths, strict=False):
        scores.append(Overlap.of(truth[nodes], labels).ami())
    for (nodes, labels), (next_nodes, next_labels) in pairwise(found):
        both, here, there = np.intersect1d(nodes, next_nodes, return_indices=True)
        if len(both):
            rows, columns = (
                np.unique(x, return_inverse=True)[1] for x in (labels[here], next_labels[there])
            )
            table = np.zeros((rows.max() + 1, columns.max() + 1))
            np.add.at(table, (rows, columns), 1)
            changes.append(1 - table[linear_sum_assignment(-table)].sum() / len(both))
    return np.mean(scores), np.mean(changes)


def streams():
    cases = {}
    for name, (file, every, truth) in CONTACTS.items() if TIMED.is_dir() else ():
        graph = read_graph(TIMED / file, **truth)
        cases[name] = [(graph, every, [graph.truth] * 10_000)] * len(SEEDS)
    if not cases:
        print("The contact streams are skipped: there is no ../shared/benchmarks/timed.")
    for name, shape in {"planted changes": (), "sparser": (5, 60, 48, 3, 0.4)}.items():
        cases[name] = [(g, 1, truths) for g, truths in (planted(seed, *shape) for seed in SEEDS)]
    methods = {
        "follow": ours,
        "without `recall`": partial(ours, without=["recall"]),
        "a fresh fit at each step": partial(peer, afresh),
        "Leiden": partial(peer, leiden),
        "Infomap": partial(peer, warm_infomap),
    }
    print_row("AMI, nodes that change", *cases)
    for name, method in [*methods.items(), ("follow, default step and memory", ours)]:
        cells = []
        for runs in cases.values():
            results = []
            for (graph, every, truths), seed in zip(runs, SEEDS, strict=True):
                pace = (every, 4) if name in methods else (1 if every == 1 else None, None)
                steps = TimeSteps(paced(graph, *pace).recording)
                results.append(judged(method(graph, steps, seed), truths))
            cells.append("{:.3f}, {:.1%}".format(*np.mean(results, axis=0)))
        print_row(name, *cells)


def long_stream(path, events):
    """5,000 events a step among 2,000 live nodes in groups of 40, which keep being replaced."""
    rng, steps = np.random.default_rng(1), np.arange(events) // 5000
    sources = 40 * steps + rng.integers(2000, size=events)
    inside = sources // 40 * 40 + rng.integers(40, size=events)
    targets = np.where(
        rng.random(events) < 0.2, 40 * steps + rng.integers(2000, size=events), inside
    )
    times = 1_700_000_000 + np.arange(events) * 3600 // 5000
    pd.DataFrame({"source": sources, "target": targets, "time": times}).to_csv(path, index=False)


def cost():
    print_row("events", "reading, s", "following, s", "against reading", "the learner's peak MB")
    with tempfile.TemporaryDirectory() as folder:
        for events in 20_000, 100_000, 1_000_000:  # the first loads the compiled code
            long_stream(path := Path(folder, f"{events}.csv"), events)
            started = time.process_time()
            graph, read = read_graph(path), time.process_time() - started
            follow(path, every="1h", memory=4, random_state=1)
            whole = time.process_time() - started - read
            steps = TimeSteps(paced(graph, "1h", 4).recording)
            tracemalloc.start()
            all_moves(steps, with_seed({"random_state": 1}), None)
            peak = tracemalloc.get_traced_memory()[1] / 1e6
            tracemalloc.stop()
            print_row(f"{events:,}", read, whole, f"{whole / read:.0f}×", round(peak))


if __name__ == "__main__":
    for part in streams, cost:
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
