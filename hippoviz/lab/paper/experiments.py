"""The trials of the paper's five experiments. claims.py makes the figures of them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

from hippoviz.lab.methods.catalogue import METHODS
from hippoviz.lab.runner import Done
from hippoviz.lab.trials import Recipe, Trial
from hippoviz.learn.settings import TRUE_K, Options

PAPER, EXTENDED, RRWS = "Paper mode", "Extended mode (ours)", "RRWS"
K_ALGORITHM, K_DENSITY = "K-algorithm", "K-algorithm, density start"
# The lines of the figures. Each has a method, and options that its grid search may not change.
LINES: dict[str, Options] = {
    PAPER: {"method": "paper", "n_clusters": TRUE_K},
    RRWS: {"method": "rrws"},
    K_ALGORITHM: {"method": "k-algorithm", "n_clusters": TRUE_K, "start": "k-means++"},
    K_DENSITY: {"method": "k-algorithm", "n_clusters": TRUE_K, "start": "density"},
    EXTENDED: {"method": "extended"},
}
TIMED_WALKS = {PAPER: 4, RRWS: 38}  # the walks per node with which the paper timed them
_TRAINING_SEED = 1000


@dataclass(frozen=True)
class Reproduction:
    """The study: a round of grid searches, and then a round of trials with the best settings."""

    sizes: tuple[int, ...]  # the graph sizes of figures 4 to 6
    runs: int  # graphs of each size
    budget_sizes: tuple[int, ...]  # the graph sizes of figure 7
    budgets: tuple[int, ...]  # its walks per node
    change_sizes: tuple[int, ...]  # the graph sizes of figure 8
    change_runs: int

    @property
    def size(self) -> int:
        return len(self._tuning()) + len(self._testing({}))

    def rounds(self, done: Done) -> Iterator[Sequence[Trial]]:
        yield self._tuning()
        yield self._testing(tuned(done))

    def _tuning(self) -> list[Trial]:
        trials, sizes = [], sorted({*self.sizes, *self.change_sizes})
        for n, (line, fixed) in product(sizes, LINES.items()):
            grid = METHODS[str(fixed["method"])].grid if n in self.sizes or line == PAPER else ()
            for place, settings in enumerate(grid):
                if all(settings.get(name, value) == value for name, value in fixed.items()):
                    tags = {"figure": "tuning", "line": line, "n": n, "place": place}
                    trials.append(_trial("method", n, _TRAINING_SEED, {**settings, **fixed}, tags))
        return trials

    def _testing(self, best: dict[tuple[str, int], Options]) -> list[Trial]:
        trials: list[Trial] = []

        def add(figure: int, line: str, n: int, runs: int, x: int, **more: int) -> None:
            task, options = "method", {**best.get((line, n), LINES[line]), **more}
            if figure == 8:
                task, options["mode"] = "figure 8", options.pop("method")
            tags = {"figure": figure, "line": line, "n": n, "x": x}
            trials.extend(_trial(task, n, seed, options, tags) for seed in range(1, runs + 1))

        for n, line in product(self.sizes, LINES):
            add(4, line, n, self.runs, n)
            if line in TIMED_WALKS:
                add(6, line, n, self.runs, n, walks_per_node=TIMED_WALKS[line])
        for n, line, budget in product(self.budget_sizes, (PAPER, RRWS, EXTENDED), self.budgets):
            add(7, line, n, self.runs, budget, walks_per_node=budget)
        for n, line in product(self.change_sizes, (PAPER, EXTENDED)):
            add(8, line, n, self.change_runs, 0)
        return trials


# All of QUICK's trials are among FULL's, so that it is a sample of the same experiment.
QUICK = Reproduction((500, 1000), 5, (1000,), (1, 2, 4, 8, 16, 38, 64), (2000,), 1)
FULL = Reproduction(
    sizes=(500, 1000, 2000, 3000, 4000), runs=10,
    budget_sizes=(1000, 4000), budgets=(1, 2, 3, 4, 6, 8, 12, 16, 24, 38, 64),
    change_sizes=(2000, 3000, 4000), change_runs=5,
)  # fmt: skip


def tuned(done: Done) -> dict[tuple[str, int], Options]:
    """For each line and graph size, the options that did best on the training graph."""
    tried = [(trial, result) for trial, result in done if trial.tags["figure"] == "tuning"]
    tried.sort(key=lambda pair: (pair[1]["nmi"], -pair[0].tags["place"]))
    return {(trial.tags["line"], trial.tags["n"]): trial.options for trial, _ in tried}


def _trial(task: str, n: int, seed: int, options: Options, tags: dict[str, object]) -> Trial:
    return Trial(task, Recipe.of("paper", n=n, seed=seed), {**options, "random_state": seed}, tags)
