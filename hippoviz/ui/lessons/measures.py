"""What a lesson can measure in a run, to put in its text and to check its claims by."""

import operator
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from difflib import get_close_matches
from functools import cached_property
from itertools import combinations

import numpy as np
from scipy.sparse.csgraph import connected_components

from hippoviz.analysis.colours import FAINTEST_WEIGHT, fading
from hippoviz.analysis.metrics import misplaced
from hippoviz.analysis.trace import Trace, responses, trace_next_batch
from hippoviz.arrays import Floats
from hippoviz.errors import InputError
from hippoviz.graph.generate.arenas import is_arena
from hippoviz.graph.generate.floor import Floor
from hippoviz.learn.fitting import seed_of
from hippoviz.learn.levels.stack import stack_levels
from hippoviz.learn.walks.sampling import Walks
from hippoviz.run.timeline import Timeline
from hippoviz.run.what_if.layers import FIELD_SHARE, field_sizes
from hippoviz.ui.lessons.pictures.wall_pairs import WallPairs, wall_pairs
from hippoviz.words import count

RUNS = "before", "other", "last"
PLACEHOLDER = re.compile(r"\{([a-z_.]+)(:%|:[a-z]+)?\}")
_TESTS = {
    "<": operator.lt,
    "<=": operator.le,
    "==": operator.eq,
    ">=": operator.ge,
    ">": operator.gt,
}
_MOST_WALKS = 200


class Measures:
    """Each public method is a measure. "The walk" is the first walk of the next batch."""

    def __init__(self, timeline: Timeline, own_walk: Sequence[int] = ()) -> None:
        """With `own_walk`, the next batch is taken to be that walk and the first real one."""
        self._own_walk = list(own_walk)
        self._frame, self._learner = timeline.frame(), timeline.state.learner.copy()

    def batch(self) -> int:
        return self._frame.batch

    def nodes(self) -> int:
        return self._frame.scores.nodes

    def neurons(self) -> int:
        return len(self._frame.neurons)

    def clusters(self) -> int:
        return self._frame.scores.clusters

    def quality(self) -> float:
        """NMI, or modularity where there is no ground truth."""
        return self._frame.scores.quality

    def unassigned(self) -> int:
        return self._frame.scores.unassigned

    def ghosts(self) -> int:
        """Deleted nodes that still have a weight."""
        return int(np.count_nonzero(fading(self._frame.graph, self._frame.table)))

    def field_size(self) -> float:
        """The mean number of nodes in a place field."""
        return float(field_sizes(self._frame).sum() / max(self.neurons(), 1))

    def field_share(self) -> float:
        """That size as a share of the nodes."""
        return self.field_size() / self.nodes()

    def field_in_one_piece(self) -> float:
        """The share of the fields' nodes that lie in their field's largest connected patch."""
        table, adjacency, largest = self._frame.table, self._frame.graph.adjacency(), 0
        within = table.relative >= FIELD_SHARE
        for neuron in np.unique(table.neurons[within]):
            field = table.nodes[within & (table.neurons == neuron)]
            largest += np.bincount(connected_components(adjacency[field][:, field])[1]).max()
        return float(largest / max(within.sum(), 1))

    def same_across_floor(self) -> float:
        """In an arena, the share of adjoining tiles with no wall between that share a neuron."""
        return self._same_neuron(linked=True)

    def same_across_wall(self) -> float:
        """The same for adjoining tiles with a wall between."""
        return self._same_neuron(linked=False)

    def own_neuron(self) -> float:
        """How wholly the newest true class has one neuron to itself, from 0 to 1."""
        graph, labels = self._frame.graph, self._frame.read_out.labels
        if graph.truth is None:
            return 0.0
        newest = graph.present & (graph.truth == graph.truth.max())
        held = labels == np.bincount(labels[newest] + 1, minlength=1).argmax() - 1
        return float(np.sum(newest & held & (labels >= 0)) / max(np.sum(newest | held), 1))

    def flicker(self) -> float:
        """The share of the nodes that change cluster in a batch, over the next 20."""
        twin, labels, changes = self._learner.copy(), self._frame.read_out.labels, 0
        for _ in range(20):
            twin.step()
            labels, before = twin.read_out().labels, labels
            changes += int(np.sum(labels != before))
        return changes / 20 / self.nodes()

    def centroid_cosine(self) -> float:
        """The mean cosine between a neuron's row and the mean of the next 4,000 walks it wins."""
        twin, table = self._learner.copy(), self._frame.table
        x, batch = twin.compete(twin.walker.sample(twin.settings, 4000)[0])
        filled, cosines = np.arange(x.nodes.shape[1]) < x.sizes[:, None], []
        for neuron in np.intersect1d(batch.winners, self._frame.neurons):
            won = filled & (batch.winners == neuron)[:, None]
            mean = np.bincount(x.nodes[won], x.values[won], table.n_nodes)
            cosines.append(mean @ table.field(neuron) / np.linalg.norm(mean))
        return float(np.mean(cosines)) if cosines else 0.0

    def node_distance_spread(self) -> float:
        """The largest distance between two nodes' vectors less the smallest, of the first 50."""
        size = min(self.nodes(), 50)
        x = self._learner.vectors(Walks.of([[node] for node in range(size)], size))
        vectors = np.zeros((size, size))
        vectors[np.arange(size), x.nodes[:, 0]] = x.values[:, 0]
        distances = np.linalg.norm(vectors[:, None] - vectors, axis=2)
        return float(np.ptp(distances[np.triu_indices(size, 1)]))

    def cosine_overlapping(self) -> float:
        """The mean cosine between the next batch's walks that share a node."""
        return self._mean_cosine(sharing=True)

    def cosine_apart(self) -> float:
        """The same for those that share none."""
        return self._mean_cosine(sharing=False)

    def learning_rate(self) -> float:
        return self._frame.settings.learning_rate or 0.0

    def walk_nodes(self) -> int:
        return int(self._trace.x.sizes[0])

    def walk_entry(self) -> float:
        """The vector's entry at the walk's first node."""
        return float(self._trace.x.values[0, 0])

    def winner(self) -> int:
        return int(self._trace.batch.winners[0])

    def response(self) -> float:
        """The winner's response to the walk."""
        return float(self._responses[-1])

    def runner_up(self) -> float:
        """The second largest response."""
        return float(self._responses[-2]) if len(self._responses) > 1 else 0.0

    def weight(self) -> float:
        """The winner's weight to the walk's first node."""
        return float(self._trace.before.field(self.winner())[self._trace.x.nodes[0, 0]])

    def tuned_weight(self) -> float:
        """That weight after equation 3."""
        return float(self._trace.tuned.field(self.winner())[self._trace.x.nodes[0, 0]])

    def neurons_tuned(self) -> int:
        """How many rows of W equation 3 changes in the next batch."""
        change = self._trace.tuned.by_node() - self._trace.before.by_node()
        return int(np.count_nonzero(abs(change).sum(axis=0) > 1e-12))

    def top_clusters(self) -> int:
        """The number of clusters at the coarsest of the stacked levels."""
        frame = self._frame
        labels, seed = frame.read_out.labels, seed_of(frame.options)
        return len(np.setdiff1d(stack_levels(frame.graph, labels, frame.settings, seed)[-1], -1))

    def placed_right(self) -> float:
        """The share of the nodes of a known class that are in the cluster matched to that class."""
        graph = self._frame.graph
        known = 0 if graph.truth is None else np.sum(graph.present & (graph.truth >= 0))
        wrong = misplaced(graph, self._frame.read_out.labels).sum()
        return float(1 - wrong / known) if known else 0.0

    def walks_seen(self) -> int:
        return int(self._frame.wins.sum())

    def shared_nodes(self) -> int:
        """How many nodes show on the maps of two or more neurons."""
        table = self._frame.table
        return int(np.sum(np.bincount(table.nodes[table.relative >= FAINTEST_WEIGHT]) > 1))

    def with_neighbour(self) -> float:
        """Of 40 walks over a tile beside a wall, the share that touch its neighbour in the room."""
        return self._wall_pairs.share_with(self._wall_pairs.neighbour)

    def with_walled_off(self) -> float:
        """The share of those that touch its neighbour behind the wall."""
        return self._wall_pairs.share_with(self._wall_pairs.walled_off)

    @cached_property
    def _wall_pairs(self) -> WallPairs:
        if not is_arena(self._frame.graph):
            raise InputError("Only an arena has walls.")
        return wall_pairs(self._learner)

    @cached_property
    def _trace(self) -> Trace:
        learner = self._learner
        if not self._own_walk:
            return trace_next_batch(learner)
        first = learner.walker.sample(learner.settings, 1)[0]
        return trace_next_batch(learner, Walks.of([self._own_walk, first[0].tolist()], first.width))

    @cached_property
    def _responses(self) -> Floats:
        return np.sort(responses(self._trace.before, self._trace.x, 0))

    def _mean_cosine(self, *, sharing: bool) -> float:
        x = self._trace.x
        walks = [
            dict(zip(x.nodes[i, :n], x.values[i, :n], strict=True))
            for i, n in enumerate(x.sizes[:_MOST_WALKS])
        ]
        pairs = [(b, a) for a, b in combinations(walks, 2) if a.keys().isdisjoint(b) != sharing]
        cosines = [sum(value * b.get(node, 0) for node, value in a.items()) for a, b in pairs]
        return float(np.mean(cosines or [np.nan]))

    def _same_neuron(self, *, linked: bool) -> float:
        floor, labels = Floor(self._frame.graph), self._frame.read_out.labels
        same = []
        for (x, y), node in floor.tiles.items():
            for other in map(floor.tiles.get, ((x + 1, y), (x, y + 1))):
                if other is not None and floor.linked((node, other)) == linked:
                    same.append(labels[node] == labels[other])
        return float(np.mean(same or [np.nan]))


NAMES = tuple(name for name in vars(Measures) if not name.startswith("_"))
MeasureReader = Callable[[str], float]


def readings(runs: Mapping[str, Measures]) -> MeasureReader:
    """A function that looks up `quality` or `before.quality`. The main run has the empty key."""

    def read(name: str) -> float:
        run, _, measure = name.rpartition(".")
        if run not in runs:
            raise InputError(f"The lesson asks for {name}, but no second run is playing.")
        value: float = getattr(runs[run], measure)()
        return value

    return read


def check_name(name: str) -> None:
    run, _, measure = name.rpartition(".")
    if measure not in NAMES or run not in ("", *RUNS):
        raise InputError(f"there is no measure called {name!r}{did_you_mean(measure, NAMES)}")


def did_you_mean(word: str, known: Iterable[str]) -> str:
    close = get_close_matches(word, [other for other in known if other != word], 1)
    return f"; did you mean {close[0]!r}?" if close else ""


def parse_condition(text: str) -> tuple[str, str, str]:
    """Split a condition into its comparison and its two sides, each a measure or a number."""
    words = text.split()
    if len(words) != 3 or words[1] not in _TESTS:
        raise InputError(f"the condition {text!r} is not of the form 'quality > 0.9'")
    for side in (words[0], words[2]):
        if not _is_number(side):
            check_name(side)
    return words[0], words[1], words[2]


def holds(condition: str, read: MeasureReader) -> bool:
    left, test, right = parse_condition(condition)
    return bool(_TESTS[test](*(float(s) if _is_number(s) else read(s) for s in (left, right))))


def filled(text: str, read: MeasureReader) -> str:
    """The text, with each `{measure}` replaced by its value. `{nodes:tile}` is "3 tiles"."""

    def show(match: re.Match[str]) -> str:
        value = read(match[1])
        if match[2] and match[2] != ":%" and np.isfinite(value):
            return re.sub("^0 ", "no ", count(round(value), match[2][1:]))
        if match[2]:
            return f"{value:.1%}".replace(".0%", "%") if 0 < value < 0.1 else f"{value:.0%}"
        if abs(value) >= 10 or value % 1 == 0:
            return f"{value:,.0f}"
        return f"{value:.3f}".rstrip("0").rstrip(".")

    return PLACEHOLDER.sub(show, text)


def _is_number(text: str) -> bool:
    return bool(re.fullmatch(r"-?\d+(\.\d+)?", text))
