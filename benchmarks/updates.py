"""What `update` costs and how well it does, beside a fresh fit and warm-started Leiden.

python -m benchmarks.updates [NODES ...]
"""

import random
import statistics
import sys
import time
import tracemalloc
from collections import defaultdict
from unittest import mock

import igraph
import numpy as np

from benchmarks.peers import print_row
from hippoviz import Hippocluster, Run, generate
from hippoviz.analysis.metrics import Overlap
from hippoviz.graph.graph import build_graph
from hippoviz.learn.update import updater

MIXING, MOVED, UPDATES = 0.3, 100, 200


class Society:
    """An LFR graph whose communities change. Each change is given as arguments for `update`."""

    def __init__(self, n, seed):
        self.first, self.dice = generate("lfr", n=n, mu=MIXING, seed=seed), random.Random(seed)
        self.ids, self._links = list(self.first.ids), {}
        self.truth = dict(zip(self.ids, self.first.truth.tolist(), strict=True))
        self.members = defaultdict(list)
        for node, group in self.truth.items():
            self.members[group].append(node)
        self.begin()

    def begin(self):
        self.added, self.removed, self.gone = {}, set(), []

    def change(self):
        asked = {
            "add_edges": [*self.added],
            "remove_edges": [*self.removed],
            "remove_nodes": self.gone,
        }
        self.begin()
        return asked

    def links(self, node):
        if node not in self._links:
            position = self.first.index.get(node)
            beside = [] if position is None else self.first.neighbors(position).tolist()
            self._links[node] = dict.fromkeys(self.ids[other] for other in beside)
        return self._links[node]

    def cut(self, a, b):
        del self.links(a)[b], self.links(b)[a]
        if self.added.pop(edge := (min(a, b), max(a, b)), True) is True:
            self.removed.add(edge)

    def place(self, nodes, group):
        """Give each node as many edges as it had, or 10, drawn afresh as a member of `group`."""
        degrees = [len(self.links(node)) or 10 for node in nodes]
        for node in nodes:
            for other in list(self.links(node)):
                self.cut(node, other)
            if node in self.truth:
                self.members[self.truth[node]].remove(node)
            self.truth[node] = group
        self.members[group] += nodes
        for node, degree in zip(nodes, degrees, strict=True):
            while len(self.links(node)) < min(degree, len(self.members[group]) // 2 + 2):
                inside = self.dice.random() > MIXING
                other = self.dice.choice(self.members[group] if inside else self.ids)
                if other != node and other in self.truth and other not in self.links(node):
                    self.links(node)[other] = self.links(other)[node] = None
                    self.added[min(node, other), max(node, other)] = None

    def any_group(self, least=15):
        while len(self.members[group := self.dice.randrange(len(self.members))]) < least:
            pass
        return group

    def move(self, count):
        nodes = list(
            dict.fromkeys(self.dice.choice(self.members[self.any_group()]) for _ in range(count))
        )
        for node in nodes:
            while (group := self.any_group()) == self.truth[node]:
                pass
            self.place([node], group)
        return nodes

    def birth(self):
        new = [f"new {len(self.ids) + i}" for i in range(30)]
        self.ids += new
        self.place(new, len(self.members))

    def death(self):
        for node in self.members[group := self.any_group()]:
            for other in self.links(node):
                del self.links(other)[node]
            self._links[node] = {}
            del self.truth[node]
        self.gone, self.members[group] = self.members[group], []

    def merger(self):
        first, second = self.any_group(), self.any_group()
        self.place(list({*self.members[first], *self.members[second]}), first)

    def schism(self):
        members = list(self.members[group := self.any_group(36)])
        self.place(members[::2], len(self.members))
        self.place(members[1::2], group)

    def graph(self):
        index = {node: position for position, node in enumerate(self.truth)}
        ends = [(index[a], index[b]) for a in index for b in self.links(a) if a < b]
        return build_graph(list(index), *np.array(ends).T)

    def nmi(self, model):
        return Overlap.of(np.array([self.truth[n] for n in model.nodes_]), model.labels_).nmi()

    def placed_rightly(self, clusters, nodes):
        """The share of `nodes` that are in the cluster which most of their community is in."""
        usual = (statistics.mode(map(clusters.get, self.members[self.truth[n]])) for n in nodes)
        return statistics.mean(clusters[n] == own for n, own in zip(nodes, usual, strict=True))


def timed(work, *arguments):
    started = time.perf_counter()
    return work(*arguments), time.perf_counter() - started


def by_node(model):
    return dict(zip(model.nodes_, model.labels_.tolist(), strict=True))


def warm_leiden(society, before):
    """Seconds for one pass from the earlier clusters, with the graph already in igraph's form."""
    graph = society.graph()
    network = igraph.Graph(len(graph.ids), np.column_stack(graph.edges()[:2]))
    start = np.unique([before[node] for node in graph.ids], return_inverse=True)[1].tolist()
    options = {"initial_membership": start, "n_iterations": 1}
    return timed(lambda: network.community_leiden("modularity", **options))[1]


def costs(n):
    society = Society(n, 1)
    model, fit = timed(lambda: Hippocluster(random_state=1).fit(society.first))
    seconds, right = [], []
    for _ in range(12):
        before, moved = by_node(model), society.move(MOVED)
        seconds.append(timed(lambda asked: model.update(**asked).labels_, society.change())[1])
        right.append(society.placed_rightly(by_node(model), moved))
    later = statistics.mean(seconds[1:])
    leiden = f"{warm_leiden(society, before) / fit:.2f}" if n <= 200_000 else ""
    print_row(
        f"{n:,}", f"{fit:.2f}", f"{1000 * seconds[0]:.0f}", f"{1000 * later:.0f}",
        f"1/{fit / seconds[0]:.0f}", f"1/{fit / later:.0f}", f"{statistics.mean(right):.1%}", leiden,
    )  # fmt: skip


def many_updates(title, n, seed, **options):
    society = Society(n, seed)
    changes = (
        lambda: society.move(n // 1000),
        society.birth,
        society.death,
        society.merger,
        society.schism,
    )
    asked = [(changes[turn % len(changes)](), society.change())[1] for turn in range(UPDATES)]
    tracemalloc.start()  # before the fit, or arrays that are only replaced would look like growth
    model, memory = Hippocluster(random_state=seed, **options).fit(society.first), []
    for change in asked:
        model.update(**change)
        memory.append(tracemalloc.get_traced_memory()[0] / 2**20)
    tracemalloc.stop()
    fresh = Hippocluster(random_state=seed).fit(society.graph())
    print_row(
        title,
        society.nmi(model),
        society.nmi(fresh),
        f"{max(memory[:20]):.1f}",
        f"{max(memory[-20:]):.1f}",
    )


def in_a_run(n):
    graph = generate("lfr", n=n, mu=MIXING, seed=1)
    fit = timed(lambda: Hippocluster(random_state=1).fit(graph))[1]
    for without in ((), ("replay",)):
        run = Run(graph, Hippocluster(random_state=1, without=without))
        run.step(16 * 8 + 1)
        started, batch = time.perf_counter(), run.batch
        run.apply("add_share", share=0.001)
        while run.scores()["unassigned"]:
            run.step()
        print_row(f"without {without}", run.batch - batch, (time.perf_counter() - started) / fit)


def main(sizes):
    warm = Society(1000, 0)
    warm.move(5)
    Hippocluster().fit(warm.first).update(**warm.change())
    print_row(
        "nodes", "fit, s", "first update, ms", "later, ms", "first", "later", "placed", "Leiden"
    )
    for n in sizes:
        costs(n)
    print_row(f"after {UPDATES} updates", "NMI", "a fresh fit", "MiB early", "MiB late")
    for seed in (1, 2):
        many_updates(f"seed {seed}", 10_000, seed)
    with mock.patch.object(updater, "replay", no_walks):
        many_updates("seed 1, with no walks", 10_000, 1)
    print_row("a Run, until 0.1% new nodes have a neuron", "batches", "against a fit")
    in_a_run(50_000)


def no_walks(region, nodes, **_):
    """In place of the replay: each node with no cluster begins as one of its own."""
    alone = np.flatnonzero(region.labels[: region.n_free] < 0)
    region.labels = region.labels.copy()
    region.labels[alone] = region.new_clusters(len(alone))


if __name__ == "__main__":
    main([int(size) for size in sys.argv[1:]] or [10_000, 100_000, 1_000_000])
