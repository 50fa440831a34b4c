"""A school day, as the contacts that badges on the pupils would record."""

from datetime import UTC, datetime

import numpy as np

from hippoviz.arrays import Ints
from hippoviz.graph.graph import Graph, build_graph
from hippoviz.graph.recording import TimedEdges

_CLASSES = "1A", "1B", "2A", "2B", "3A", "3B"
_MONDAY = datetime(2024, 9, 2, tzinfo=UTC).timestamp()
_BEGINS, _ENDS = 8.5, 16.0
_SLOT = 300  # seconds
_CONTACTS = 3  # that a pupil begins in a slot
_STRAY = 0.03  # the share of them that are with anybody in the school


def school_day(*, size: int, seed: int) -> Graph:
    """The ground truth is the class. The graph is the sum of the day's contacts."""
    rng = np.random.default_rng(seed)
    classes = np.repeat(np.arange(len(_CLASSES)), size)
    slots = []
    for start in range(int(3600 * _BEGINS), int(3600 * _ENDS), _SLOT):
        rooms = _rooms(start / 3600, classes)
        pupils = np.flatnonzero(rooms >= 0)
        pupils = pupils[np.argsort(rooms[pupils], kind="stable")]
        sources = np.repeat(pupils, _CONTACTS)
        first, stop = (
            np.searchsorted(rooms[pupils], rooms[sources], side) for side in ("left", "right")
        )
        strays = rng.random(len(sources)) < _STRAY
        targets = pupils[rng.integers(first * ~strays, np.where(strays, len(pupils), stop))]
        times = start + 20 * rng.integers(_SLOT // 20, size=len(sources))
        times[0] = start
        slots.append(np.array([times, sources, targets])[:, sources != targets])
    events = np.concatenate(slots, axis=1)
    times, sources, targets = events[:, np.argsort(events[0], kind="stable")]
    names = [_CLASSES[kind] for kind in classes]
    ends = sources.astype(np.int32), targets.astype(np.int32)
    note = (
        "Made-up contacts in six classes. Each year shares a playground at 10:00, and lunch at "
        "12:00 is in two halls. Class 1A goes home at 13:30, and 3B splits for sports at 14:30."
    )
    return build_graph(
        [f"{name}-{pupil % size + 1}" for pupil, name in enumerate(names)],
        *ends,
        np.ones(len(times)),
        attributes={"class": tuple(names)},
        name="A school day",
        notes=(note,),
        recording=TimedEdges(
            _MONDAY + times, *ends, dated=True, seconds_per_unit=1, wrote_dates=True
        ),
    ).with_truth(names)


def _rooms(hour: float, classes: Ints) -> Ints:
    """Where each pupil is at this hour, or -1 if at home."""
    if 10 <= hour < 10.75:
        return classes // 2
    if 12 <= hour < 13:
        return classes // 3
    if hour < 13.5:
        return classes
    sports = (hour >= 14.5) & (classes == classes.max()) & (np.arange(len(classes)) % 2 == 1)
    return np.where(classes == 0, -1, classes + sports)
