"""What a file recorded beside its graph: when each edge happened, or which paths were taken.

A node is its position in the graph's `ids`. The graph itself is the sum of the recording.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from hippoviz.arrays import Floats, Ints
from hippoviz.graph import time_words


class Pace(NamedTuple):
    """How timed edges are followed."""

    every: float  # the length of a step, in the unit of the times
    memory: float  # the half-life of an edge, in steps


@dataclass(frozen=True, eq=False)
class TimedEdges:
    """Events in order of time, each of which joins two different nodes."""

    times: Floats
    sources: Ints  # int32
    targets: Ints  # int32
    weights: Floats | None = None  # above zero; None where each event counts as 1
    ends: Floats | None = None  # where edges last for a while: the time at which each one ends
    dated: bool = False  # whether times count from the start of 1970, on the file's own clock
    seconds_per_unit: float | None = None  # None where the file does not tell its unit
    wrote_dates: bool = False  # dates or times of day, which are now seconds; or else numbers
    zone: str = ""  # the offset of the file's clock, as "+02:00", where its dates gave one
    pace: Pace | None = None  # set where a run is to go through the times, and not use their sum

    @cached_property
    def span(self) -> tuple[float, float]:
        """The first time and the last, which may be the end of an edge."""
        last = self.times[-1] if self.ends is None else self.ends.max()
        return float(self.times[0]), float(last)

    def screen_text(self, time: float, *, whole: bool = False) -> str:
        """As short as the span allows, such as "12:10". With `whole` it has the full date too."""
        first, last = (self._seconds(end) for end in self.span)
        if not self.dated and not self.wrote_dates:
            if self.seconds_per_unit and self.seconds_per_unit < time_words.DAY and first >= 0:
                return time_words.day_and_time(self._seconds(time), first, last)
            return time_words.short_number(time)
        if not self.dated:
            return time_words.time_of_day(time, last - first)
        return time_words.short_date(
            self._seconds(time), first, last, days=self._in_whole_days, whole=whole
        )

    def csv_text(self, time: float) -> str:
        """In ISO form where the file had dates, and otherwise as a number in the file's unit."""
        if not self.wrote_dates:
            return time_words.exact_number(time)
        if not self.dated:
            return time_words.time_of_day(time, 0)
        return time_words.iso_date(time, self.zone, days=self._in_whole_days)

    def _seconds(self, time: float) -> float:
        return time * (self.seconds_per_unit or 1)

    @cached_property
    def _in_whole_days(self) -> bool:
        return not (self.times * (self.seconds_per_unit or 1) % time_words.DAY).any()


@dataclass(frozen=True, eq=False)
class RecordedPaths:
    """Path `i` is `nodes[indptr[i] : indptr[i + 1]]`, and it was taken `counts[i]` times."""

    indptr: Ints  # int64
    nodes: Ints  # int32
    counts: Ints  # int64, at least 1
    times: Floats | None = None  # in an animal's track: the time of each entry of `nodes`


Recording = TimedEdges | RecordedPaths
