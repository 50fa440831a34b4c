"""The paper's graphs: networkx's LFR generator with the authors' settings, and a bound on work."""

import random
from dataclasses import replace

import numpy as np

from hippoviz.errors import InputError
from hippoviz.graph.generate.lfr import planted
from hippoviz.graph.graph import Graph

# A graph takes about 50 draws a node, and an unlucky one a few hundred.
_DRAWS_PER_NODE = 2_000
_ATTEMPTS = 10


class _OutOfDrawsError(Exception):
    pass


class _LimitedRandom(random.Random):
    """Raises an error after `left` draws. That ends any of networkx's loops, since all draw."""

    left = 0

    def _spend(self) -> None:
        self.left -= 1
        if self.left < 0:
            raise _OutOfDrawsError

    def random(self) -> float:
        self._spend()
        return super().random()

    def getrandbits(self, k: int, /) -> int:
        self._spend()
        return super().getrandbits(k)


def paper_graph(*, n: int, seed: int) -> Graph:
    """networkx's graph for this seed, less self-loops. Where networkx fails, it draws again."""
    import networkx as nx

    draws = _LimitedRandom(seed)
    for attempt in range(_ATTEMPTS):
        draws.left = _DRAWS_PER_NODE * n
        try:
            made = nx.LFR_benchmark_graph(
                n, 2, 1.1, 0.1, min_degree=2, max_degree=30, min_community=20, max_community=50,
                seed=draws,
            )  # fmt: skip
        except (nx.ExceededMaxIterations, _OutOfDrawsError):
            continue
        firsts = [min(made.nodes[node]["community"]) for node in range(n)]
        truth = np.unique(firsts, return_inverse=True)[1]
        graph = planted("The paper's LFR", truth, *np.array(made.edges).T)
        again = ("networkx found no graph for this seed at first, so it drew again.",)
        return replace(graph, notes=graph.notes + again) if attempt else graph
    raise InputError(f"networkx found no graph of {n:,} nodes. Change the seed (seed).")
