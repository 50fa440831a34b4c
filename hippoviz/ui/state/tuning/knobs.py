"""The settings that a person turns with one slider, and naming the settings of a run."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from hippoviz.graph.generate.generators import GENERATORS
from hippoviz.learn.settings import Options, Settings
from hippoviz.run.frame import Frame
from hippoviz.ui.state.sources import Generated, GraphSource
from hippoviz.ui.state.tuning.parameter_values import SLIDER_STEPS
from hippoviz.words import count, listed


class Knob(NamedTuple):
    """On a slider, 0 is a value that the learner finds or adapts itself, unless `zero` is empty."""

    label: str
    less: str
    more: str
    options: tuple[str, ...]  # those that it sets; the last has the slider's own value
    to_try: tuple[float, ...]  # for "What if?"
    zero: str = ""

    def value(self, settings: Settings) -> Any:
        return getattr(settings, self.options[-1]) or 0

    def changes(self, value: float) -> Options:
        if self.options == ("n_clusters",):
            return {"n_clusters": int(value) or "auto"}
        if len(self.options) == 2:  # walks have the spread of lengths that the defaults have
            shortest = max(min(2, int(value)), round(0.4 * value))
            return dict(zip(self.options, (shortest, int(value)), strict=True))
        return {self.options[0]: None if self.zero and not value else value}

    def text(self, value: float, settings: Settings) -> str:
        if len(self.options) == 2:
            own = value == settings.max_walk_length
            shortest = settings.min_walk_length if own else self.changes(value)[self.options[0]]
            return _lengths(shortest, int(value))
        return self.zero if self.zero and not value else f"{value:g}"


KNOBS = {
    "learning_rate": Knob(
        "Learning rate", "slow, steady", "quick, forgetful", ("learning_rate",),
        (0.001, 0.005, 0.03, 0.2, 1.0), "adaptive",
    ),
    "walk_length": Knob(
        "Walk length", "sees little", "strays far", ("min_walk_length", "max_walk_length"),
        (1, 3, 15, 50, 200),
    ),
    "n_clusters": Knob(
        "Neurons", "groups merge", "groups split", ("n_clusters",), (0.3, 0.6, 1, 1.5, 3), "auto"
    ),
    "threshold": Knob("Pruning threshold", "", "", ("threshold",), (0, 0.002, 0.01, 0.05, 0.2)),
    "resolution": Knob("Resolution", "", "", ("resolution",), (0.1, 0.3, 1, 3, 10)),
}  # fmt: skip
BESIDE_PLAY = "learning_rate", "walk_length", "n_clusters"


def steps_of(name: str, frame: Frame) -> list[float]:
    """The notches of a slider. The run's own value is always one."""
    knob, steps = KNOBS[name], SLIDER_STEPS[name]
    if name == "n_clusters":
        steps = tuple(k for k in steps if k <= frame.graph.n_nodes // 2)
    own = [0] * bool(knob.zero and frame.settings.mode == "extended")
    return sorted({*steps, *own, knob.value(frame.settings)})


def values_to_try(name: str, frame: Frame) -> list[float]:
    """Five values across the slider, one of which is the run's own."""
    knob = KNOBS[name]
    values, own = list(knob.to_try), knob.value(frame.settings)
    if name == "n_clusters":
        k = own or frame.scores.clusters or 8
        values = [min(max(round(k * times), 1), frame.graph.n_nodes) for times in values]
    return with_own(values, own)


def with_own(values: list[float], own: float) -> list[float]:
    """`own` takes the place of the value that is nearest to it."""
    nearest = min(values, key=lambda value: abs(value - own) / (value + own or 1))
    return sorted({*values} - {nearest} | {own})


_PHRASES: dict[str, Callable[[Settings], str]] = {
    "mode": lambda s: f"{s.mode} mode",
    "n_clusters": lambda s: count(s.n_clusters, "neuron") if s.n_clusters else "neurons as needed",
    "max_walk_length": lambda s: f"walks of {_lengths(s.min_walk_length, s.max_walk_length)}",
    "learning_rate": lambda s: f"learning rate {s.learning_rate or 'adaptive'}",
    "threshold": lambda s: f"threshold {s.threshold:g}",
    "batch_size": lambda s: f"{count(s.batch_size, 'walk')} a batch",
    "walk_kind": lambda s: f"{s.walk_kind} walks",
    "resolution": lambda s: f"resolution {s.resolution:g}",
    "init": lambda s: f"{s.init} start",
    "without": lambda s: f"without {listed(s.without)}" if s.without else "every piece",
}


def described(frame: Frame, source: GraphSource | None = None) -> dict[str, str]:
    """A few words for each setting of a run, and for each of its generated graph."""
    words = {name: phrase(frame.settings) for name, phrase in _PHRASES.items()}
    words["random_state"] = f"seed {frame.options['random_state']}"
    if not isinstance(source, Generated):
        return words
    parameters = GENERATORS[source.name].parameters
    values = ((p, source.values.get(p.name, p.default)) for p in parameters)
    return {p.name: f"{p.label[0].lower()}{p.label[1:]} {value}" for p, value in values} | words


def differences(own: Mapping[str, str], other: Mapping[str, str]) -> list[str]:
    """The words of `own` for the settings in which two `described` runs differ."""
    return [words for name, words in own.items() if other.get(name) != words]


def _lengths(shortest: object, longest: int) -> str:
    return str(longest) if shortest == longest else f"{shortest} to {longest}"
