"""What every method has in common: its settings, its result, and how it is timed."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from importlib.util import find_spec

import numpy as np
from numba.core.event import install_timer

from hippoviz.arrays import Ints
from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph, build_graph
from hippoviz.learn.parameters import BY_NAME
from hippoviz.learn.weights.table import UNASSIGNED
from hippoviz.parameters import Parameter, Value, check_all

_SEED = replace(BY_NAME["random_state"], name="seed", default=0)
_K = replace(BY_NAME["n_clusters"], name="k", label="Number of clusters", default=None, words=())


@dataclass(frozen=True, eq=False)
class Clustering:
    """The clusters that a method found, and what they cost."""

    labels: Ints  # one for each position of `graph.ids`; -1 if deleted, isolated or unassigned
    stored: int  # the values held, as counted in the paper's section 3.2
    seconds: float  # the clustering alone: no compiling, importing or converting
    library: str = "hippoviz"  # whose code those seconds measure


@dataclass(frozen=True)
class Method:
    """A way to cluster. `function(graph, seed, k, **settings)` is given checked values."""

    name: str
    label: str
    function: Callable[..., Clustering]
    parameters: tuple[Parameter, ...] = ()
    takes_k: bool = False  # if not, a k is ignored
    needs_k: bool = False
    grid: tuple[Mapping[str, Value], ...] = field(default=({},), compare=False)
    package: str | None = None  # what it needs from the `peers` extra

    def available(self) -> bool:
        return self.package is None or find_spec(self.package) is not None

    def run(self, graph: Graph, seed: int, k: int | None = None, **settings: object) -> Clustering:
        checked = check_all(self.parameters, settings)
        given = graph, _SEED.check(seed), _K.check(k) if self.takes_k else None
        self._check(graph, k)
        # A setting that is a word, such as the kind of walk, may need kernels of its own.
        words = tuple(item for item in checked.items() if isinstance(item[1], str))
        _warm_up(self, words)
        compiling: list[float] = []
        with install_timer("numba:compiler_lock", compiling.append):
            found = self.function(*given, **checked)
        if compiling:  # a kernel that the warm-up did not reach has spoiled the timing
            found = self.function(*given, **checked)
        labels = np.where(graph.degrees > 0, found.labels, UNASSIGNED).astype(np.int32)
        return replace(found, labels=labels)

    def _check(self, graph: Graph, k: int | None) -> None:
        if not self.available():
            raise InputError(f"{self.label} needs {self.package}. Install hippoviz[peers].")
        if not graph.n_edges:
            raise InputError("The graph has no edges, so there is nothing to cluster.")
        if k is None and self.needs_k:
            raise InputError(f"{self.label} needs the number of clusters, k.")
        if k is not None and self.takes_k and k > graph.n_nodes:
            raise InputError(
                f"{k:,} clusters (k) are more than the graph's {graph.n_nodes:,} nodes. "
                "Ask for fewer."
            )


@cache
def _warm_up(method: Method, words: tuple[tuple[str, Value], ...]) -> None:
    """Run once on a small ring, so that no timed run pays for imports or for loading kernels."""
    nodes = np.arange(24)
    tails, heads = np.tile(nodes, 2), np.concatenate([nodes + 1, nodes + 2]) % len(nodes)
    ring = build_graph(range(len(nodes)), tails, heads, 1 + tails % 2, directed=True)
    method.function(ring, 0, 3, **check_all(method.parameters, dict(words)))
