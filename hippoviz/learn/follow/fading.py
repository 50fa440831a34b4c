"""The live graph of a stream: each pair's events, added up and fading."""

from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.graph.graph import Graph, build_graph
from hippoviz.learn.follow.steps import StepEdges

_FORGOTTEN = 1 / 32  # so a single event lasts for five half-lives


class FadingEdges(NamedTuple):
    keys: Ints  # int64, in order; the upper half of each is the lower of the edge's two nodes
    sums: Floats

    def after(self, step: StepEdges, memory: float) -> "FadingEdges":
        faded = self.sums * 0.5 ** (1 / memory)
        kept = faded >= _FORGOTTEN
        low, high = np.sort([step.sources, step.targets], axis=0).astype(np.int64)
        keys = np.concatenate([self.keys[kept], low << 32 | high])
        order = np.argsort(keys, kind="stable")  # which is quick, since most are in order
        firsts = np.flatnonzero(np.diff(keys[order], prepend=-1))
        sums = np.add.reduceat(np.concatenate([faded[kept], step.weights])[order], firsts)
        return FadingEdges(keys[order[firsts]], sums)

    def ends(self) -> Ints:
        """Of shape (2, edges)."""
        return np.array([self.keys >> 32, self.keys & 0xFFFFFFFF])

    def weights(self) -> Floats:
        """A pair that keeps meeting counts for more than one that met once, but not much more."""
        return np.log1p(self.sums)

    def graph(self) -> tuple[Ints, Graph]:
        """The nodes that have an edge, and the graph in which they are numbered from 0."""
        nodes, numbers = np.unique(self.ends().ravel(), return_inverse=True)
        low, high = numbers.reshape(2, -1)
        return nodes, build_graph(range(len(nodes)), low, high, self.weights())
