"""From the options that a person gave to definite settings, with defaults from the graph."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.graph.recording import RecordedPaths
from hippoviz.learn.parameters import PARAMETERS
from hippoviz.parameters import Value, check_all

Options = Mapping[str, Value]
# In the lab, a value of n_clusters that is replaced by the number of true classes before a run.
TRUE_K = "true"

# One batch's walks are held in memory, at 16 bytes a step.
_MOST_STEPS_IN_A_BATCH = 30_000_000


@dataclass(frozen=True)
class Settings:
    """Every parameter with a definite value."""

    mode: str
    n_clusters: int  # 0 where extended mode is to find it
    first_neurons: int
    walk_kind: str
    min_walk_length: int
    max_walk_length: int
    learning_rate: float | None  # None where each neuron has its own
    threshold: float
    batch_size: int
    init: str
    init_size: int
    resolution: float
    without: tuple[str, ...]
    walks_per_node: float

    def uses(self, piece: str) -> bool:
        return self.mode == "extended" and piece not in self.without


def resolve(options: Mapping[str, object], graph: Graph | None) -> Settings:
    """Check `options`, and choose those that are None. With no graph, a small one is assumed."""
    given: dict[str, Any] = {
        name: value for name, value in check_all(PARAMETERS, options).items() if value is not None
    }
    k = given["n_clusters"] = 0 if given["n_clusters"] == "auto" else given["n_clusters"]
    if graph is not None:
        _check_graph(graph, k, given["walk_kind"])
    n_nodes = graph.n_nodes if graph else 40 * (k or 10)
    if given["mode"] == "extended":
        first = max(k or n_nodes // 10, 1)
        chosen = _extended_defaults(first, n_nodes)
    elif k:
        first, chosen = k, _paper_defaults(k, n_nodes, given)
    else:
        raise InputError(
            "With no graph to try values on, paper mode needs a number for n_clusters."
        )
    if given.pop("preset") == "authors":
        chosen = _authors(first)
    # One end of the range of lengths, given alone, takes the other end along.
    chosen["min_walk_length"] = min(chosen["min_walk_length"], given.get("max_walk_length", 1000))
    chosen["max_walk_length"] = max(chosen["max_walk_length"], given.get("min_walk_length", 1))
    given.pop("random_state", None)
    chosen |= given
    chosen["init_size"] = max(chosen["init_size"], first)
    settings = Settings(**chosen, first_neurons=first)
    _check_together(settings)
    return settings


def _authors(k: int) -> dict[str, Any]:
    return {
        "min_walk_length": 20,
        "max_walk_length": 75,
        "learning_rate": 0.05,
        "threshold": 0.02,
        "batch_size": 3 * k,
        "init_size": 3 * k,
        "walks_per_node": 15.0,
    }


def _paper_defaults(k: int, n_nodes: int, given: Mapping[str, Any]) -> dict[str, Any]:
    """Walks much shorter than a cluster is large, and a threshold that one win clears."""
    size = n_nodes / k
    shortest = min(max(round(math.sqrt(size)), 2), 12)
    rate = given.get("learning_rate", _rounded(min(0.05, 0.2 / math.sqrt(size))))
    longest = given.get("max_walk_length", 5 * shortest // 2)
    return {
        "min_walk_length": shortest,
        "max_walk_length": longest,
        "learning_rate": max(rate, 0.0001),
        "threshold": _rounded(min(0.25 * rate / math.sqrt(longest), 0.02 / math.sqrt(size))),
        "batch_size": min(max(3 * k, n_nodes // 20), 500_000),
        "init_size": min(30 * k, 500_000),
        "walks_per_node": 15.0,
    }


def _extended_defaults(first_neurons: int, n_nodes: int) -> dict[str, Any]:
    """Short walks, since fields start small and grow by merging. Reviews do the pruning."""
    return {
        "min_walk_length": 3,
        "max_walk_length": 6,
        "learning_rate": None,
        "threshold": 0.0,
        "batch_size": min(max(math.ceil(n_nodes / 16), 4), 65_536),
        "init_size": min(5 * first_neurons, 1_000_000),
        "walks_per_node": 30.0,
    }


def _rounded(value: float) -> float:
    return float(f"{value:.1g}")


def _check_graph(graph: Graph, k: int, walk_kind: str) -> None:
    if walk_kind == "directed" and graph.forward is None:
        raise InputError(
            "Directed walks need a graph whose direction was kept. Read the file as directed."
        )
    if walk_kind == "recorded" and not isinstance(graph.recording, RecordedPaths):
        raise InputError("Recorded walks need a graph that was read from a file of paths.")
    if not graph.n_edges:
        raise InputError("The graph has no edges, so there is nothing to walk along.")
    if k > graph.n_nodes:
        raise InputError(
            f"{k:,} neurons (n_clusters) are more than the graph's {graph.n_nodes:,} nodes. "
            "Ask for fewer."
        )


def _check_together(settings: Settings) -> None:
    if settings.min_walk_length > settings.max_walk_length:
        raise InputError(
            f"The shortest walk (min_walk_length, {settings.min_walk_length}) is longer than the "
            f"longest (max_walk_length, {settings.max_walk_length})."
        )
    for name, walks in (("batch_size", settings.batch_size), ("init_size", settings.init_size)):
        if walks * settings.max_walk_length > _MOST_STEPS_IN_A_BATCH:
            raise InputError(
                f"{walks:,} walks of up to {settings.max_walk_length} nodes at once need too much "
                f"memory. Lower {name} or max_walk_length."
            )
