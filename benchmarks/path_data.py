"""Paths with known groups: generated journeys, random walks, and the recorded paths."""

import gzip
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hippoviz import Graph

RECORDED = Path(__file__).parents[2] / "shared" / "benchmarks" / "paths"
HUB = "hub"  # the class of a stop that every group shares


class Sample(NamedTuple):
    paths: list[list]
    truth: dict  # each node's class, where it is known


class Journeys(NamedTuple):
    """Each journey keeps to one group of stops, and changes at hubs that the groups share."""

    sizes: tuple[int, ...] = (20,) * 5
    hubs: int = 6
    changes: float = 1.0  # the chance of a change between two stops
    in_a_row: int = 1  # the hubs that one change passes through
    hubs_of_a_group: int = 0  # how many of the hubs each group uses, or 0 for all
    length: tuple[int, int] = (8, 12)
    count: int = 2000
    noise: float = 0.0  # the chance that a stop is drawn from all the groups
    skew: float = 0.0  # a group's stop number r is drawn in proportion to 1/r^skew
    in_order: bool = False  # whether a group is a circle line, whose stops are taken in turn
    sorted_by_group: bool = False

    def stream(self, seed):
        rng, starts = np.random.default_rng(seed), np.cumsum([0, *self.sizes])
        stops, sizes = starts[-1], np.array(self.sizes)
        hubs = stops + np.array([rng.permutation(self.hubs) for _ in sizes])
        ranks = [np.cumsum(np.arange(1, size + 1) ** -float(self.skew)) for size in sizes]
        for turn in range(self.count):
            stop = turn * stops // self.count if self.sorted_by_group else rng.integers(stops)
            group = np.searchsorted(starts, stop, "right") - 1
            length, rank = rng.integers(*self.length, endpoint=True), ranks[group]
            own = starts[group] + np.searchsorted(rank, rng.random(length) * rank[-1])
            if self.in_order:
                own = starts[group] + (own[0] + np.arange(length)) % sizes[group]
            own = np.where(rng.random(length) < self.noise, rng.integers(stops, size=length), own)
            via = rng.integers(self.hubs_of_a_group or self.hubs, size=(length, self.in_a_row))
            legs = np.column_stack([own, hubs[group, via]])
            legs[rng.random(length) >= self.changes, 1:] = -1
            yield legs[legs >= 0][:length].tolist()

    def truth(self):
        classes = np.repeat(np.arange(len(self.sizes)), self.sizes).tolist()
        return dict(enumerate([*map(str, classes), *[HUB] * self.hubs]))

    def sample(self, seed) -> Sample:
        return Sample(list(self.stream(seed)), self.truth())


JOURNEYS = {
    "5 groups of 20, 6 hubs, 2,000 paths": Journeys(),
    "200 paths": Journeys(count=200),
    "20,000 paths": Journeys(count=20_000),
    "2 groups of 30": Journeys((30, 30)),
    "3 groups of 8, 2 hubs": Journeys((8, 8, 8), 2, count=300),
    "40 groups of 15": Journeys((15,) * 40, 10, count=4000),
    "4 groups of 200": Journeys((200,) * 4, count=8000),
    "groups of 8 to 80": Journeys((8, 12, 20, 40, 80)),
    "1 hub": Journeys(hubs=1),
    "30 hubs": Journeys(hubs=30),
    "each group uses 3 of 8 hubs": Journeys((20,) * 8, 8, hubs_of_a_group=3),
    "a change at 3 stops in 10": Journeys(changes=0.3),
    "a change at 7 stops in 10": Journeys(changes=0.7),
    "2 hubs in a row": Journeys(in_a_row=2),
    "3 hubs in a row": Journeys(in_a_row=3),
    "paths of 3": Journeys(length=(3, 3)),
    "100 paths of 200": Journeys(length=(200, 200), count=100),
    "10% noise": Journeys(noise=0.1),
    "30% noise": Journeys(noise=0.3),
    "stops of unequal use": Journeys(skew=1.0),
    "stops taken in order": Journeys(in_order=True),
    "each group uses 2 of 5 hubs": Journeys((20,) * 6, 5, hubs_of_a_group=2),
    "each of 30 groups uses 3 of 40 hubs": Journeys((15,) * 30, 40, hubs_of_a_group=3),
    "one group after another": Journeys(sorted_by_group=True),
    "one group after another, 20,000 paths": Journeys(sorted_by_group=True, count=20_000),
    "200 groups of 10, 20 hubs": Journeys((10,) * 200, 20, count=10_000),
    "3 groups of 100, 500 paths": Journeys((100,) * 3, count=500),
    "lines of 50 stops taken in order": Journeys((50,) * 4, in_order=True),
    "2 groups of 10, 20% noise, 300 paths": Journeys((10, 10), 3, noise=0.2, count=300),
    "10 groups of 30, 300 paths": Journeys((30,) * 10, count=300),
    "a change at 9 stops in 10, 300 paths": Journeys(changes=0.9, count=300),
}


def random_walks(graph: Graph, count, length, seed) -> Sample:
    rng = np.random.default_rng(seed)
    nodes = [rng.choice(np.flatnonzero(graph.degrees), count)]
    for draws in rng.random((length - 1, count)):
        here = nodes[-1]
        nodes.append(graph.indices[graph.indptr[here] + (draws * graph.degrees[here]).astype(int)])
    return Sample(np.transpose(nodes).tolist(), dict(enumerate(map(str, graph.truth))))


def _rows(name, separator):
    with gzip.open(RECORDED / name, "rt", encoding="utf-8") as lines:
        return [line.strip().split(separator) for line in lines]


def wikispeedia() -> Sample:
    return Sample(_rows("wikispeedia.ngram.gz", ","), dict(_rows("wikispeedia.truth.tsv.gz", "\t")))


def labyrinth() -> Sample:
    return Sample(_rows("labyrinth.tsv.gz", "\t"), dict(_rows("labyrinth.truth.tsv.gz", "\t")))


def flights(count, seed) -> Sample:
    """Itineraries drawn by their numbers of passengers. An airport's state stands in for a class."""
    rows = _rows("air2015_1_paths.net.gz", " ")
    first = rows.index(["*paths"])
    names = {row[0]: " ".join(row[1:]).strip('"') for row in rows[1:first]}
    rows = rows[first + 1 :]
    passengers = np.array([float(row[-1]) for row in rows])
    drawn = np.random.default_rng(seed).choice(len(rows), count, p=passengers / passengers.sum())
    # A line begins with the number of its first airport twice.
    paths = [[names[airport] for airport in rows[row][1:-1]] for row in drawn]
    return Sample(paths, {name: name.split(":")[0][-2:] for name in names.values()})
