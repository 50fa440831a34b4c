"""Hippocluster, the hippocampus-inspired graph clustering algorithm, and an explorer for it.

`read_graph` and `generate` give a `Graph`, and `Hippocluster` finds its clusters. It also learns
from the recorded paths that `read_paths` gives, and `follow` finds clusters that change over time.
A `Run` learns batch by batch, and can be edited, rewound and saved, and `plot` draws a model or
a run. Bad input raises `InputError`. These names are the public interface; the subpackages are
internal. The command `hippoviz` starts the explorer.

Examples
--------
>>> import hippoviz
>>> graph = hippoviz.generate("caves", caves=4, size=8)
>>> hippoviz.Hippocluster(random_state=0).fit(graph).n_clusters_
4
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hippoviz.errors import InputError
    from hippoviz.graph.generate.generators import generate
    from hippoviz.graph.graph import Graph
    from hippoviz.io.read.graph_file import read_graph
    from hippoviz.io.read.path_file import read_paths
    from hippoviz.learn.estimator import Hippocluster
    from hippoviz.public_follow import follow
    from hippoviz.public_plot import plot
    from hippoviz.public_run import Run

__all__ = [
    "Graph",
    "Hippocluster",
    "InputError",
    "Run",
    "follow",
    "generate",
    "plot",
    "read_graph",
    "read_paths",
]

# Loaded on first use, so that reading a file does not wait for numba and scikit-learn.
_MODULES = {
    "Graph": "graph.graph",
    "Hippocluster": "learn.estimator",
    "InputError": "errors",
    "Run": "public_run",
    "follow": "public_follow",
    "generate": "graph.generate.generators",
    "plot": "public_plot",
    "read_graph": "io.read.graph_file",
    "read_paths": "io.read.path_file",
}


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module 'hippoviz' has no attribute {name!r}")
    return getattr(import_module(f"hippoviz.{_MODULES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
