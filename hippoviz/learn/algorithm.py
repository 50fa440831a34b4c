"""Algorithm 1 of Chalmers and Luczak: online spherical k-means on random walks."""

from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from hippoviz.arrays import Bools, Ints
from hippoviz.graph.graph import Graph
from hippoviz.learn.draws import SEEDING, stream
from hippoviz.learn.neuron_events import NeuronEvents
from hippoviz.learn.settings import Settings
from hippoviz.learn.walks.sampling import WalkCursor, Walker, Walks
from hippoviz.learn.walks.vectors import Vectors, unit_vectors
from hippoviz.learn.weights.competition import Competition
from hippoviz.learn.weights.matrix import State, Weights
from hippoviz.learn.weights.seeding import random_walks, spread_walks
from hippoviz.learn.weights.table import ReadOut, WeightTable, strongest


@dataclass(frozen=True, eq=False)
class Batch:
    """The walks of one pass through steps 1 to 8, and the neuron that won each."""

    walks: Walks
    winners: Ints  # shape (walks,); -1 where a walk had none
    events: NeuronEvents = field(default_factory=NeuronEvents)


class Learner:
    """Algorithm 1. A node's position in the graph is its entry in the paper's node map."""

    def __init__(self, graph: Graph, settings: Settings, seed: int) -> None:
        self.settings, self.seed = settings, seed
        self.walker = Walker(graph, seed, WalkCursor())
        self.weights = Weights.empty(settings.first_neurons)
        self.competition = Competition(np.zeros(settings.first_neurons, dtype=np.int64))
        # One node of each neuron's field, by which the page places and colours it. At first it is
        # the node where the neuron's first walk began. It is -1 while the neuron has no weights.
        self.anchors: Ints = np.full(settings.first_neurons, -1)

    def step(self) -> Batch:
        """Learn from one batch of walks over the graph."""
        # 1. Sample a batch of random walks.
        walks, cursor = self.walker.sample(self.settings, self.settings.batch_size)
        batch = self.learn(walks)
        self.walker.cursor = cursor
        return batch

    def learn(self, walks: Walks) -> Batch:
        """Steps 2 to 8, which need no graph."""
        x, batch = self.compete(walks)
        self.adjust(x, batch.winners)
        return batch

    def compete(self, walks: Walks) -> tuple[Vectors, Batch]:
        # 2. Add newly encountered nodes.
        self.weights.add_nodes(walks.width)
        # 3. Convert each walk to a sparse unit vector.
        x = self.vectors(walks)
        # 4. At first, select k walk vectors to form the rows of W.
        if not self.seeded:
            self.seed_rows(self.first_walks() if self.graph.n_edges else x)
        # 5. Find the neuron that each walk activates most strongly.
        return x, Batch(walks, self.competition.winners(self.weights.stored, x))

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

    # The parts of those steps

    def vectors(self, walks: Walks) -> Vectors:
        return unit_vectors(walks)

    @property
    def seeded(self) -> bool:
        """Whether step 4 has given every neuron a row."""
        return bool(self.anchors[-1] >= 0)

    def first_walks(self) -> Vectors:
        """The walks that the run begins with. There may be more of them than in its first batch."""
        return self.vectors(self.walker.sample(self.settings, self.settings.init_size)[0])

    def seed_rows(self, x: Vectors) -> None:
        """Give each empty row one of these walks, for as long as there are walks."""
        first = int(np.argmax(self.anchors < 0))
        count = min(len(self.anchors) - first, len(x.sizes))
        key = stream(self.seed, SEEDING)
        if self.settings.init == "random":
            chosen = random_walks(x, first, count, key)
        else:
            responses = self.competition.strongest_responses(self.weights.stored, x)[1]
            chosen = spread_walks(x, responses, count, key)
        self.start_rows(x, chosen, np.arange(first, first + count))

    def start_rows(self, x: Vectors, walks: Ints, neurons: Ints) -> None:
        """Make the empty row of each of `neurons` a copy of the walk at that place in `walks`."""
        winners = np.full(len(x.sizes), -1, dtype=np.int32)
        winners[walks] = neurons
        self.weights.tune(x, winners, None)
        self.weights.normalise()
        self.weights.store_new()
        self.anchors[neurons] = x.nodes[walks, 0]

    # Looking at the learner, which never changes what it will do

    @property
    def graph(self) -> Graph:
        return self.walker.graph

    @property
    def alive(self) -> Bools:
        """Which neurons exist. In Algorithm 1, all k do from the start."""
        return np.ones(len(self.anchors), dtype=np.bool_)

    def table(self) -> WeightTable:
        """A copy of W, with an entry for every node of the graph."""
        self.weights.add_nodes(len(self.graph.ids))
        return self.weights.table()

    def memberships(self) -> WeightTable:
        """How strongly each node belongs to each neuron, in any unit. Here that is W itself."""
        return self.table()

    def table_and_read_out(self) -> tuple[WeightTable, ReadOut]:
        """Both from one copy of W, which is the larger part of the cost of either."""
        table = self.table()
        return table, strongest(table, self.graph.present)

    # Changing the graph, and going back in time

    def use(self, graph: Graph) -> None:
        """Walk on another graph from now on, whose nodes have the same positions."""
        self.walker = self.walker.on(graph)

    def state(self) -> dict[str, NDArray[Any]]:
        """With the graph, the settings and the seed, this decides all that the learner will do.

        Saved runs and pickles store these arrays by name, so the names must stay as they are.
        """
        return self.weights.state() | {
            "wins": self.competition.wins.copy(),
            "anchors": self.anchors.copy(),
            "place": self.walker.cursor.as_array(),
        }

    def restore(self, state: State) -> None:
        only_counts = self.settings.learning_rate is None and not self.settings.threshold
        self.weights = Weights(state, prunable=not only_counts)
        self.competition = Competition(state["wins"])
        self.anchors = state["anchors"].copy()
        self.walker.cursor = WalkCursor.of(state["place"])

    def copy(self) -> Self:
        twin = type(self)(self.graph, self.settings, self.seed)
        twin.restore(self.state())
        return twin
