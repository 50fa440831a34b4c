"""Algorithm 1 of Chalmers and Luczak: online spherical k-means on random walks."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from hippoviz.arrays import Bools, Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn.contest import Contest
from hippoviz.learn.draws import SEEDING, shuffle, stream
from hippoviz.learn.news import News
from hippoviz.learn.seeding import spread_walks
from hippoviz.learn.settings import Settings
from hippoviz.learn.table import ReadOut, Table, strongest
from hippoviz.learn.vectors import Vectors, unit_vectors
from hippoviz.learn.walks import Place, Walker, Walks
from hippoviz.learn.weights import State, Weights


@dataclass(frozen=True, eq=False)
class Batch:
    """What one pass through steps 1 to 8 saw."""

    walks: Walks
    winners: Ints  # -1 where a walk had none
    news: News = field(default_factory=News)


class Learner:
    """Algorithm 1. A node's position in the graph is its entry in the paper's node map."""

    def __init__(self, graph: Graph, settings: Settings, seed: int) -> None:
        self.settings, self.seed = settings, seed
        self.walker = Walker(graph, seed, Place())
        self.weights = Weights.empty(settings.first_neurons)
        self.contest = Contest(np.zeros(settings.first_neurons, dtype=np.int64))
        # A node of each neuron's field, at first where its walk began; -1 while it has no row.
        self.anchors: Ints = np.full(settings.first_neurons, -1)

    def step(self) -> Batch:
        # 1. Sample a batch of random walks.
        walks, place = self.walker.sample(self.settings, self.settings.batch_size)
        batch = self.learn(walks)
        self.walker.place = place
        return batch

    def learn(self, walks: Walks) -> Batch:
        x, batch = self.compete(walks)
        self.adjust(x, batch.winners)
        return batch

    def compete(self, walks: Walks) -> tuple[Vectors, Batch]:
        # 2. Add newly encountered nodes.
        self.weights.widen(walks.width)
        # 3. Convert each walk to a sparse unit vector.
        x = self.vectors(walks)
        # 4. At first, select k walk vectors to form the rows of W.
        if not self.seeded:
            self.seed_rows(self.first_walks() if self.graph.n_edges else x)
        # 5. Find the neuron that each walk activates most strongly.
        return x, Batch(walks, self.contest.winners(self.weights.matrix, x))

    def adjust(self, x: Vectors, winners: Ints) -> None:
        # 6. Tune each winner towards its walks.
        self.weights.tune(x, winners, self.settings.learning_rate)
        # 7. Project the rows back onto the unit sphere.
        self.weights.normalise()
        # 8. Prune the weights below the threshold.
        self.weights.prune(self.settings.threshold)

    def read_out(self) -> ReadOut:
        # 9. Map each node to the neuron that it is most strongly connected to.
        return strongest(self.memberships(), self.graph.present)

    def table_and_read_out(self) -> tuple[Table, ReadOut]:
        """Both from one copy of W, which is the larger part of either's cost."""
        table = self.table()
        return table, strongest(table, self.graph.present)

    def memberships(self) -> Table:
        """Each node's strength of belonging to each neuron, in any unit."""
        return self.table()

    def vectors(self, walks: Walks) -> Vectors:
        return unit_vectors(walks)

    @property
    def graph(self) -> Graph:
        return self.walker.graph

    @property
    def converged(self) -> bool:
        """Whether a fit may stop before its walk budget is spent."""
        return False

    @property
    def seeded(self) -> bool:
        return bool(self.anchors[-1] >= 0)

    @property
    def alive(self) -> Bools:
        """Which neurons exist."""
        return np.ones(len(self.anchors), dtype=np.bool_)

    def table(self) -> Table:
        """A copy of W, with a column for every node of the graph."""
        self.weights.widen(len(self.graph.ids))
        return self.weights.table()

    def review_due(self, n_nodes: int) -> bool:
        """This, `review` and `finished` are for extended mode to fill in."""
        return False

    def review(self) -> None: ...

    def finished(self) -> Self:
        return self

    def use(self, graph: Graph) -> None:
        """Walk on an edited graph from now on. If nodes came or went, a new shuffle begins."""
        place = self.walker.place
        if not np.array_equal(graph.present, self.graph.present):
            place = replace(place, lap=place.lap + 1, cursor=0)
        self.walker = Walker(graph, self.seed, place)

    def state(self) -> dict[str, NDArray[Any]]:
        """With the graph, settings and seed, this decides all that the learner will do."""
        return self.weights.state() | {
            "wins": self.contest.wins.copy(),
            "anchors": self.anchors.copy(),
            "place": self.walker.place.as_array(),
        }

    def copy(self) -> Self:
        twin = type(self)(self.graph, self.settings, self.seed)
        twin.restore(self.state())
        return twin

    def restore(self, state: State) -> None:
        counting = self.settings.learning_rate is None and not self.settings.threshold
        self.weights, self.contest = Weights(state, prunable=not counting), Contest(state["wins"])
        self.anchors = state["anchors"].copy()
        self.walker.place = Place(*state["place"].tolist())

    def first_walks(self) -> Vectors:
        """The walks that the run begins with, which may be more than its first batch."""
        return self.vectors(self.walker.sample(self.settings, self.settings.init_size)[0])

    def seed_rows(self, x: Vectors) -> None:
        """Give each empty row a walk. Fewer than k walks, from `partial_fit`, fill some."""
        first = int(np.argmax(self.anchors < 0))
        count = min(len(self.anchors) - first, len(x.sizes))
        key = stream(self.seed, SEEDING)
        if self.settings.init == "random":
            order = np.arange(len(x.sizes), dtype=np.int32)
            shuffle(order, key, first)
            chosen: Ints = order[:count]
        else:
            chosen = spread_walks(x, self.contest.leaders(self.weights.matrix, x)[1], count, key)
        self.found(x, chosen, np.arange(first, first + count))

    def found(self, x: Vectors, walks: Ints, neurons: Ints) -> None:
        """Make the rows of `neurons`, which are empty, copies of `walks`."""
        winners = np.full(len(x.sizes), -1, dtype=np.int32)
        winners[walks] = neurons
        self.weights.tune(x, winners, None)
        self.weights.normalise()
        self.weights.store_new()
        self.anchors[neurons] = x.nodes[walks, 0]
