"""Every available method on one graph."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from hippoviz.graph.graph import Graph
from hippoviz.lab.methods.catalogue import METHODS
from hippoviz.lab.runner import Done
from hippoviz.lab.trials import Trial, TrialResult
from hippoviz.parameters import Value

_OURS = "paper", "extended"


@dataclass(frozen=True, eq=False)
class Race:
    """Paper mode and the K-algorithm are given `k`. Hippocluster runs with its defaults. Another
    method that has settings tries its whole grid, and enters the result with the best modularity.
    """

    graph: Graph
    k: int
    seed: int

    @property
    def size(self) -> int:
        return len(self._trials)

    def rounds(self, done: Done) -> Iterator[Sequence[Trial]]:
        yield self._trials

    def entries(self, done: Done) -> list[tuple[str, TrialResult]]:
        """The best first: by NMI, or by modularity where there is no ground truth."""
        ranked = sorted(done, key=lambda pair: (pair[1]["modularity"], -pair[0].tags["place"]))
        best = {trial.tags["line"]: result for trial, result in ranked}
        lines = dict.fromkeys(trial.tags["line"] for trial in self._trials)
        entered = [(line, best[line]) for line in lines if line in best]
        return sorted(entered, key=lambda entry: (-(entry[1]["nmi"] or 0), -entry[1]["modularity"]))

    @cached_property
    def _trials(self) -> list[Trial]:
        trials = []
        for name, method in METHODS.items():
            if not method.available():
                continue
            fixed: dict[str, Value] = {"method": name, "random_state": self.seed}
            given = ""
            if method.needs_k or name == "paper":
                fixed["n_clusters"], given = self.k, f", given k = {self.k:,}"
            for place, settings in enumerate(({},) if name in _OURS else method.grid):
                start = f", {settings['start']} start" if "start" in settings else ""
                tags = {"line": method.label + start + given, "place": place}
                options = {**settings, **fixed, "keep_labels": True}
                trials.append(Trial("method", self.graph, options, tags))
        return trials
