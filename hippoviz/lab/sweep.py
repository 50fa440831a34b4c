"""The effect of one or two parameters, over several seeds."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import prod

from hippoviz.errors import InputError
from hippoviz.graph.generate.generators import GENERATORS
from hippoviz.graph.graph import Graph
from hippoviz.lab.figures import LIMITS, Figure, curves
from hippoviz.lab.runner import Done
from hippoviz.lab.trials import Recipe, Trial, seeds_from
from hippoviz.learn.parameters import BY_NAME, PARAMETERS
from hippoviz.learn.settings import Options
from hippoviz.parameters import Parameter, Value
from hippoviz.words import listed

_LFR = {parameter.name: parameter for parameter in GENERATORS["lfr"].parameters}
_NUMBERS = [parameter for parameter in PARAMETERS if parameter.kind in (int, float)]
_IN_OTHER_AXES = "n_clusters", "min_walk_length", "max_walk_length"
# Every number of the learner's that may change mid-run can be swept, and two of the LFR graph's.
AXES: dict[str, Parameter] = {
    "k": replace(BY_NAME["n_clusters"], words=()),
    "walk_length": replace(BY_NAME["max_walk_length"], name="walk_length", label="Walk length"),
    **{p.name: p for p in _NUMBERS if p.live and p.name not in _IN_OTHER_AXES},
    **{name: _LFR[name] for name in ("mu", "n")},
}
SCORES = {"nmi": "NMI", "modularity": "Modularity"}
_MOST_TRIALS = 1_000_000


def parse_axis(name: str, text: str) -> tuple[Value, ...]:
    """Values with commas or spaces between them."""
    if name not in AXES:
        raise InputError(f"{name!r} cannot be swept. Choose from {', '.join(AXES)}.")
    if not (words := text.replace(",", " ").split()):
        raise InputError(f"Give some values for {AXES[name].label}.")
    return tuple(sorted(set(map(AXES[name].parse, words)), key=lambda value: float(str(value))))


@dataclass(frozen=True, eq=False)
class Sweep:
    """The seeds are the learner's, counted up from the one in `options`."""

    graph: Graph | Recipe
    options: Options
    axes: Mapping[str, Sequence[Value]]
    seeds: int

    def __post_init__(self) -> None:
        if not 1 <= len(self.axes) <= 2:
            raise InputError("Vary one parameter or two.")
        lfr = isinstance(self.graph, Recipe) and self.graph.name == "lfr"
        if {"mu", "n"} & set(self.axes) and not lfr:
            raise InputError("μ (mu) and n can only be varied for a generated LFR graph.")
        if self.size > _MOST_TRIALS:
            raise InputError(f"That is {self.size:,} trials, and the limit is {_MOST_TRIALS:,}.")

    @property
    def size(self) -> int:
        return self.seeds * prod(map(len, self.axes.values()))

    def rounds(self, done: Done) -> Iterator[Sequence[Trial]]:
        """Seed by seed, so that partial results cover the whole range."""
        yield [
            self._trial(dict(zip(self.axes, values, strict=True)), seed)
            for seed in seeds_from(self.options, self.seeds)
            for values in product(*self.axes.values())
        ]

    def figure(self, done: Done, score: str) -> Figure:
        """One curve, or one for each value of the second parameter."""
        across, *second = self.axes

        def name(values: Sequence[Value]) -> str:
            return f"{AXES[second[0]].label} {values[0]}" if second else SCORES[score]

        samples = (
            (name([t.tags[axis] for axis in second]), t.tags[across], r[score])
            for t, r in done
            if r[score] is not None
        )
        order = [name([value]) for value in self.axes[second[0]]] if second else []
        values = [float(str(value)) for value in self.axes[across]]
        return Figure(
            "sweep",
            f"{SCORES[score]} by {listed(AXES[axis].label for axis in self.axes)}",
            AXES[across].label,
            SCORES[score],
            curves(samples, order),
            log_x=min(values) > 0 and max(values) / min(values) >= 20,
            method=f"Means of {self.seeds} seeds; curves have a band for the 95% interval.",
            limits=LIMITS[score],
        )

    def k_by_modularity(self, done: Done) -> int | None:
        """The paper's choice of k, where k alone was varied."""
        if list(self.axes) != ["k"] or not done:
            return None
        points = self.figure(done, "modularity").curves[0].points
        return int(max(points, key=lambda point: point.mean).x)

    def _trial(self, point: dict[str, Value], seed: int) -> Trial:
        graph, options = self.graph, {**self.options, "random_state": seed}
        for name, value in point.items():
            if name == "walk_length":
                options |= {"min_walk_length": value, "max_walk_length": value}
            elif name in _LFR and isinstance(graph, Recipe):
                graph = Recipe.of(graph.name, **{**dict(graph.values), name: value})
            else:
                options[AXES[name].name] = value
        return Trial("run", graph, options, {**point, "seed": seed})
