"""A trial: one piece of lab work, as data that any process can carry out with the same result."""

import hashlib
import json
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from hippoviz.analysis.metrics import overlap
from hippoviz.arrays import Ints
from hippoviz.errors import InputError
from hippoviz.graph.generate.generators import generate
from hippoviz.graph.graph import Graph
from hippoviz.lab.methods.catalogue import METHODS
from hippoviz.learn import fitting
from hippoviz.learn.modularity import modularity
from hippoviz.learn.settings import TRUE_K, Options
from hippoviz.parameters import Value
from hippoviz.run.timeline import Timeline
from hippoviz.run.what_if.scenarios import SCENARIOS, Playback

TrialResult = dict[str, Any]  # plain JSON; a failed trial's has only "error"


@dataclass(frozen=True)
class Recipe:
    """A generated graph, which each worker makes for itself. Its `repr` is part of `Trial.key`."""

    name: str
    values: tuple[tuple[str, Value], ...]

    @classmethod
    def of(cls, name: str, /, **values: Value) -> "Recipe":
        return cls(name, tuple(sorted(values.items())))


@dataclass(frozen=True, eq=False)
class Trial:
    """`task` is one of `_TASKS`. A `n_clusters` of `TRUE_K` is the number of true classes."""

    task: str
    graph: Graph | Recipe
    options: Options
    tags: Mapping[str, Any] = field(default_factory=dict)  # where it belongs in a figure

    @cached_property
    def key(self) -> str:
        """The same for the same work, so that a results file can stand in for it."""
        graph = _digest(self.graph) if isinstance(self.graph, Graph) else repr(self.graph)
        text = json.dumps([self.task, graph, self.options], sort_keys=True)
        return hashlib.sha256(text.encode()).hexdigest()[:20]


def seeds_from(options: Options, count: int) -> list[int]:
    """Counted up from the seed in `options`, or from 0."""
    return [(fitting.seed_of(options) + step) % 2**32 for step in range(count)]


def carry_out(trial: Trial) -> TrialResult:
    """Never raises: one trial's failure must not cost the others."""
    try:
        graph = trial.graph if isinstance(trial.graph, Graph) else _generated(trial.graph)
        options = dict(trial.options)
        if options.get("n_clusters") == TRUE_K:
            options["n_clusters"] = len(graph.truth_names)
        return _TASKS[trial.task](graph, options)
    except InputError as error:
        return {"error": str(error)}
    except Exception as error:
        return {"error": f"{type(error).__name__}: {error}"}


@lru_cache(maxsize=16)
def _generated(recipe: Recipe) -> Graph:
    return generate(recipe.name, **dict(recipe.values))


@lru_cache(maxsize=1)
def _digest(graph: Graph) -> str:
    digest = hashlib.sha256()
    edges = graph.indptr, graph.indices, graph.weights
    for array in (*edges, graph.present, graph.forward, graph.truth):
        digest.update(b"-" if array is None else array.tobytes())
    return digest.hexdigest()


def _scores(graph: Graph, labels: Ints) -> TrialResult:
    truth = overlap(graph, labels)
    return {
        "nmi": truth and truth.nmi(),
        "modularity": modularity(graph, labels),
        "clusters": len(set(labels.tolist()) - {-1}),
    }


def _method(graph: Graph, options: dict[str, Any]) -> TrialResult:
    """Any of the lab's methods. With `keep_labels`, the partition and its AMI too."""
    keep, method = options.pop("keep_labels", False), METHODS[options.pop("method")]
    seed, k = options.pop("random_state"), options.pop("n_clusters", None)
    found = method.run(graph, seed, k, **options)
    result = _scores(graph, found.labels)
    result |= {"stored": found.stored, "seconds": found.seconds, "library": found.library}
    if keep:
        truth = overlap(graph, found.labels)
        result |= {"labels": found.labels.tolist(), "ami": truth and truth.ami()}
    return result


def _run(graph: Graph, options: dict[str, Any]) -> TrialResult:
    """Hippocluster as the explorer would show it after the `batches` of its walk budget."""
    keep, started = options.pop("keep_labels", False), time.perf_counter()
    learner = fitting.fit(graph, fitting.with_seed(options))
    labels = learner.read_out().labels
    batches = learner.walker.cursor.drawn // learner.settings.batch_size
    result = _scores(graph, labels) | {"batches": batches, "seconds": time.perf_counter() - started}
    return result | ({"labels": labels.tolist()} if keep else {})


def _figure_8(graph: Graph, options: dict[str, Any]) -> TrialResult:
    """NMI after each batch; for a batch with an edit, from just before the edit."""
    timeline = Timeline(graph, fitting.with_seed(options))
    playback: Playback | None = Playback(SCENARIOS["figure-8"], 0)
    curve = []
    while playback:
        timeline.step()
        curve.append(timeline.frame().scores.nmi)
        playback = playback.advanced(timeline)
    return {"curve": curve}


_TASKS: dict[str, Callable[[Graph, dict[str, Any]], TrialResult]] = {
    "method": _method,
    "run": _run,
    "figure 8": _figure_8,
}
