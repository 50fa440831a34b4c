"""Making a learner from options, running it to the end, and reading its result."""

import math
import secrets
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.learn.algorithm import Learner
from hippoviz.learn.choose_k import best_k
from hippoviz.learn.extended.learner import ExtendedLearner
from hippoviz.learn.extended.rewrite import counts_of, weights_state
from hippoviz.learn.modularity import modularity
from hippoviz.learn.neuron_events import NeuronEvents
from hippoviz.learn.parameters import PARAMETERS
from hippoviz.learn.paths.learner import PathLearner
from hippoviz.learn.settings import Options, Settings, resolve
from hippoviz.learn.walks.ahead import vectors_ahead
from hippoviz.learn.weights.table import ReadOut, WeightTable, strongest
from hippoviz.parameters import check_all

Progress = Callable[[float], object]

# Enough to rank values of k: the paper reaches 95% of its best NMI with 4.
_TRIAL_WALKS_PER_NODE = 6.0


class Result(NamedTuple):
    """What a fit gives. Its neurons are numbered from 0, with no gaps."""

    weights: WeightTable
    memberships: WeightTable
    read_out: ReadOut


def with_seed(options: Mapping[str, object]) -> Options:
    """Check the options, and give them a random seed if they have none."""
    checked = check_all(PARAMETERS, options)
    if checked["random_state"] is None:
        checked["random_state"] = secrets.randbits(32)
    return checked


def make(graph: Graph, settings: Settings, seed: int) -> Learner:
    if settings.walk_kind == "recorded" and settings.uses("paths"):
        return PathLearner(graph, settings, seed)
    return (Learner if settings.mode == "paper" else ExtendedLearner)(graph, settings, seed)


def resumed(graph: Graph, settings: Settings, seed: int, rows: WeightTable) -> Learner:
    """A learner on `graph` whose W has these rows, once they are normalised."""
    learner, anchors = make(graph, settings, seed), np.full(rows.n_neurons, -1)
    if settings.mode == "paper":
        anchors[:] = 0  # an empty row is still a neuron there
    anchors[rows.neurons] = rows.nodes
    none = np.zeros(rows.n_neurons, dtype=np.int64)
    neurons = {"anchors": anchors, "wins": none, "reviewed_wins": none}
    learner.restore(learner.state() | weights_state(rows) | neurons)
    return learner


def reconfigured(learner: Learner, settings: Settings) -> tuple[Learner, NeuronEvents]:
    """A copy with other settings. In another mode it has the same neurons, numbered from 0."""
    twin, state, events = (
        make(learner.graph, settings, learner.seed),
        learner.state(),
        NeuronEvents(),
    )
    if settings.mode != learner.settings.mode:
        kept = np.flatnonzero(learner.anchors >= 0)
        if not len(kept):
            twin.walker.cursor = learner.walker.cursor
            return twin, NeuronEvents(origins=np.full(len(twin.anchors), -1))
        counts = counts_of(learner.weights, learner.settings).of_neurons(learner.anchors >= 0)
        own = {name: state[name][kept] for name in ("wins", "anchors")}
        state = twin.state() | weights_state(counts) | own | {"place": state["place"]}
        state["reviewed_wins"], events = own["wins"], NeuronEvents(origins=kept)
    elif (settings.learning_rate is None) != (learner.settings.learning_rate is None):
        state |= weights_state(counts_of(learner.weights, learner.settings))
    if not settings.uses("replay"):
        state |= {"place": state["place"][:3], "disturbed": np.empty(0, dtype=np.int64)}
    twin.restore(state)
    return twin, events


def follow_edit(learner: Learner, graph: Graph) -> None:
    """Go on learning on an edited graph. Extended mode starts with the nodes that have changed."""
    before = learner.graph
    learner.use(graph)
    if isinstance(learner, ExtendedLearner):
        learner.replay_edit(before)


def seed_of(options: Options) -> int:
    seed = options.get("random_state")
    return seed if isinstance(seed, int) else 0


def start(graph: Graph, options: Options, progress: Progress | None = None) -> Learner:
    """A learner that has seen no walks. If paper mode has to find k, that search is made now."""
    if sweeps(options):
        options = {**options, "n_clusters": _sweep_k(graph, options, progress)}
    return make(graph, resolve(options, graph), seed_of(options))


def fit(graph: Graph, options: Options, progress: Progress | None = None) -> Learner:
    report = progress or (lambda _: None)
    begun = 0.8 if sweeps(options) else 0.0
    learner = start(graph, options, lambda done: report(begun * done))
    train(learner, lambda done: report(begun + (1 - begun) * done))
    check_weights_left(learner)
    report(1.0)
    return learner


def _sweep_k(graph: Graph, options: Options, progress: Progress | None) -> int:
    """The paper's section 4: the k with the best modularity."""
    tried = 0

    def score(k: int) -> float:
        nonlocal tried
        trial = {**options, "n_clusters": k, "walks_per_node": _TRIAL_WALKS_PER_NODE}
        learner = start(graph, trial)
        # The number of trials is not known ahead, so the share done only approaches 1.
        train(learner, lambda done: progress and progress(1 - 0.88 ** (tried + done)))
        tried += 1
        return modularity(graph, learner.read_out().labels)

    return best_k(score, max(1, graph.n_nodes // 2))


def result(learner: Learner) -> Result:
    if isinstance(learner, ExtendedLearner):
        learner = learner.finished()
    memberships, exists = learner.memberships().shares(), learner.alive
    labels = strongest(memberships, learner.graph.present).labels
    if learner.settings.uses("retire"):
        exists = np.bincount(labels + 1, minlength=len(exists) + 1)[1:] > 0
    memberships = memberships.of_neurons(exists).shares()
    read_out = strongest(memberships, learner.graph.present)
    return Result(learner.table().of_neurons(exists), memberships, read_out)


def check_weights_left(learner: Learner) -> None:
    if learner.settings.threshold and not len(learner.table().values):
        raise InputError(
            f"A pruning threshold of {learner.settings.threshold:g} prunes every weight, so "
            "nothing can be learned. Lower the threshold."
        )


def sweeps(options: Options) -> bool:
    """Whether these options have paper mode try several values of k."""
    return options.get("mode") == "paper" and options.get("n_clusters", "auto") == "auto"


def train(learner: Learner, progress: Progress = lambda _: None) -> None:
    """Learn from as many walks as the settings allow, or until extended mode has converged."""
    settings = learner.settings
    batches = math.ceil(settings.walks_per_node * learner.graph.n_nodes / settings.batch_size)
    if isinstance(learner, ExtendedLearner):
        for batch in range(batches):
            progress(batch / batches)
            learner.step()
            if learner.converged:
                break
        return
    # After the first batch, steps 2 and 4 have nothing left to do.
    progress(0)
    learner.step()
    for batch, x in enumerate(vectors_ahead(learner.walker, settings, batches - 1), 1):
        progress(batch / batches)
        learner.adjust(x, learner.competition.winners(learner.weights.stored, x))
