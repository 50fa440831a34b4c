"""Hippocluster, the hippocampus-inspired graph clustering algorithm, and an explorer for it.

The names in `__all__` are the public interface. Everything in the subpackages is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from hippoviz.errors import InputError
    from hippoviz.graph.generate.generators import generate
    from hippoviz.graph.graph import Graph
    from hippoviz.io.read.graph_file import read_graph
    from hippoviz.learn.estimator import Hippocluster
    from hippoviz.public_run import Run

__all__ = ["Graph", "Hippocluster", "InputError", "Run", "generate", "read_graph"]

# Loaded on first use, so that reading a file does not wait for numba and scikit-learn.
_HOMES = {
    "Graph": "graph.graph",
    "Hippocluster": "learn.estimator",
    "InputError": "errors",
    "Run": "public_run",
    "generate": "graph.generate.generators",
    "read_graph": "io.read.graph_file",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'hippoviz' has no attribute {name!r}")
    return getattr(import_module(f"hippoviz.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
