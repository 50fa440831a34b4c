"""The length of a step and the half-life of an edge: as they were given, or from the data."""

import math
import re
from dataclasses import replace
from datetime import timedelta
from numbers import Real

import numpy as np

from hippoviz.errors import InputError
from hippoviz.graph.graph import Graph
from hippoviz.graph.recording import Pace, TimedEdges
from hippoviz.learn.follow.steps import step_numbers
from hippoviz.parameters import Parameter
from hippoviz.words import count

MEMORY = Parameter(
    "memory", "Memory", "The number of steps after which an edge has half of its weight left.",
    float, None, 0.1, 10_000,
)  # fmt: skip

_UNITS = {"week": 604_800, "day": 86_400, "hour": 3_600, "minute": 60, "second": 1}
_DURATION = re.compile(
    r"(\d*\.?\d+(?:e[+-]?\d+)?)?\s*(w|weeks?|d|days?|h|hours?|m|min|minutes?|s|seconds?)?"
)
_ROUND_SECONDS = [
    *(1, 2, 5, 10, 20, 30),
    *(60 * minutes for minutes in (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720)),
    *(86_400 * days for days in (1, 2, 7, 14, 30, 91, 365, 730, 1826, 3652)),
]
_FEWEST_STEPS, _MOST_STEPS = 12, 1000  # that a default step aims for
_PARTNERS_IN_A_STEP, _PARTNERS_IN_MEMORY = 4.0, 16.0  # of an active node, on average
_SAMPLED = 200_000  # events


def timed_edges(graph: Graph) -> TimedEdges:
    if not isinstance(graph.recording, TimedEdges):
        raise InputError(
            "No times were found for these edges, so there is nothing to follow. If a column holds "
            "them, name it with --time, or with time= in Python."
        )
    return graph.recording


def paced(graph: Graph, every: object = None, memory: object = None) -> Graph:
    """The same graph, marked to be followed step by step. None leaves a value to the data."""
    edges, half_life = timed_edges(graph), MEMORY.check(memory)
    length = _default_step(edges) if every is None else step_length(every, edges)
    if half_life is None:
        half_life = min(max(round(_PARTNERS_IN_MEMORY / _partners(edges, length)), 2), 16)
    assert isinstance(half_life, int | float)
    return replace(graph, recording=replace(edges, pace=Pace(length, float(half_life))))


def step_length(every: object, edges: TimedEdges) -> float:
    """In the file's unit. A duration such as "30m" takes a unit that is not known for seconds."""
    length, seconds = math.nan, edges.seconds_per_unit or 1.0
    if isinstance(every, np.timedelta64):
        every = timedelta(seconds=float(every / np.timedelta64(1, "s")))
    if isinstance(every, timedelta):
        length = every.total_seconds() / seconds
    elif isinstance(every, str) and (match := _duration(every)):
        unit = match[2] and next(size for name, size in _UNITS.items() if name[0] == match[2][0])
        length = float(match[1] or 1) * (unit / seconds if unit else 1)
    elif isinstance(every, Real) and not isinstance(every, bool):
        length = float(every)
    if not 0 < length < math.inf:
        raise InputError(
            "The step (every) must be a number above zero in the file's unit of time, or a "
            f"duration such as 20s, 30m, 2h, 7d or 4w, not {every!r:.80}."
        )
    if (edges.times[-1] - edges.times[0]) / length > 1e15:
        raise InputError(f"A step of {length:g} is too short for these times. Choose a longer one.")
    return length


def _duration(text: str) -> re.Match[str] | None:
    """H, D and W are accepted as pandas writes them. M is not, since it means months there."""
    text = text.strip().translate(str.maketrans("HDW", "hdw"))
    return _DURATION.fullmatch(text) if text else None


def step_in_words(every: float, edges: TimedEdges) -> str:
    """As in "30 minutes", or a bare number where the unit is not known."""
    if not edges.seconds_per_unit:
        return f"{every:,.12g}"
    seconds = every * edges.seconds_per_unit
    whole = ((name, size) for name, size in _UNITS.items() if seconds % size == 0)
    name, size = next(whole, ("", 0))
    return count(int(seconds // size), name) if name else f"{seconds:.12g} seconds"


def round_steps(edges: TimedEdges) -> list[float]:
    """Round lengths for a step, from the shortest that makes sense to the whole span."""
    gaps = np.diff(edges.times)
    least = float(gaps[gaps > 0].min()) if gaps.any() else 1.0
    span = max(edges.span[1] - float(edges.times[0]), least)
    if edges.seconds_per_unit and least * edges.seconds_per_unit > 0.5:
        lengths = [seconds / edges.seconds_per_unit for seconds in _ROUND_SECONDS]
    else:
        powers = range(math.floor(math.log10(least)), math.ceil(math.log10(span)) + 1)
        lengths = [float(f"{first}e{power}") for power in powers for first in (1, 2, 5)]
    return [one for one in lengths if max(0.9 * least, span / 1e7) <= one <= span] or [least]


def _default_step(edges: TimedEdges) -> float:
    """The shortest round step in which a node meets a few others, if that leaves enough steps."""
    chosen = 0.0
    for length in round_steps(edges):
        if edges.ends is None:
            steps = 1 + int(np.count_nonzero(np.diff(step_numbers(edges.times, edges, length))))
        else:
            steps = 1 + int((edges.span[1] - edges.times[0]) / length)
        if chosen and steps < _FEWEST_STEPS:
            break
        chosen = length
        if steps <= _MOST_STEPS and _partners(edges, length) >= _PARTNERS_IN_A_STEP:
            break
    return chosen


def _partners(edges: TimedEdges, every: float) -> float:
    """How many others an active node meets in a step, on average, in the middle of the stream."""
    first = max(len(edges.times) - _SAMPLED, 0) // 2
    own = slice(first, first + _SAMPLED)
    steps = np.unique(step_numbers(edges.times[own], edges, every), return_inverse=True)[1]
    ends = np.sort([edges.sources[own], edges.targets[own]], axis=0) + (
        steps.astype(np.int64) << 32
    )
    visits, slots = np.unique(ends.ravel(), return_inverse=True)
    low, high = slots.reshape(2, -1)
    return 2 * len(np.unique(low * len(visits) + high)) / len(visits)
