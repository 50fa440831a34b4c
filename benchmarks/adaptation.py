"""How many walks a node extended mode needs to recover from a change to the graph.

python -m benchmarks.adaptation
"""

import numpy as np

from benchmarks.peers import SEEDS, networkit_lfr, print_row, score
from hippoviz.graph.edit import edits, regroup
from hippoviz.graph.generate.generators import generate
from hippoviz.learn import fitting

LONGEST = 6  # walks a node


def walks_until(learner, done):
    first = learner.walker.cursor.drawn
    while (walks := (learner.walker.cursor.drawn - first) / learner.graph.n_nodes) < LONGEST:
        if done(learner, learner.read_out().labels):
            return walks
        learner.step()
    return np.inf


def changes(settled, rng):
    """Each change: the edited graph, and what counts as having adapted to it."""
    graph, before = settled.graph, settled.read_out().labels
    target = score(graph, before) - 0.01
    doomed = np.flatnonzero(graph.truth == rng.integers(len(graph.truth_names)))

    def recovered(learner, labels):
        return score(learner.graph, labels) >= target

    def has_own_neuron(learner, labels):
        new = labels[len(graph.ids) :]
        neuron = np.bincount(new + 1).argmax() - 1
        shared = np.sum(new == neuron)
        return neuron >= 0 and shared >= 0.9 * max(len(new), np.sum(labels == neuron))

    def freed(learner, labels):
        return learner.alive.sum() < len(np.unique(before))

    yield "10% removed", edits.remove_share(graph, 0.1, rng), recovered
    yield "10% added", edits.add_share(graph, 0.1, rng), recovered
    for name, attached in (("a new community, attached", True), ("a new community, apart", False)):
        yield name, regroup.add_community(graph, 30, rng, attached=attached), has_own_neuron
    yield "a community deleted", edits.remove_nodes(graph, doomed), freed


def main() -> None:
    families = {
        "paper's graphs": lambda seed: generate("paper", n=2000, seed=seed),
        "LFR, μ 0.3": lambda seed: networkit_lfr(4000, 0.3, seed),
    }
    print_row("walks a node: mean (worst)", *families)
    times = {}
    for family, make in families.items():
        for seed in SEEDS:
            settled = fitting.fit(make(seed), {"random_state": seed})
            for _ in range(seed + 3):  # so that changes fall anywhere between two reviews
                settled.step()
            for name, graph, done in changes(settled, np.random.default_rng(seed)):
                learner = settled.copy()
                fitting.follow_edit(learner, graph)
                times.setdefault(name, {}).setdefault(family, []).append(walks_until(learner, done))
    for name, rows in times.items():
        print_row(name, *(f"{np.mean(row):.2f} ({max(row):.2f})" for row in rows.values()))


if __name__ == "__main__":
    main()
