"""A column of times, whether dates or numbers, and the events that edges with times make."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Bools, Floats, Ints
from hippoviz.errors import InputError
from hippoviz.graph.recording import TimedEdges
from hippoviz.graph.time_words import DAY
from hippoviz.io.read.draft.dates import days_since_1970, is_date, to_dates
from hippoviz.io.read.draft.headings import words_of
from hippoviz.io.read.draft.numbers import is_number, to_numbers
from hippoviz.io.source.phrases import quote
from hippoviz.words import count

MISSING = {"", "na", "n/a", "#n/a", "nan", "nat", "null", "none", "-", "?", "\\n"}
_OPEN = {"inf", "-inf", "infinity", "-infinity"}  # the bound of an edge that lasts
_UNIX_UNITS = {1.0: "seconds", 1e-3: "milliseconds", 1e-6: "microseconds", 1e-9: "nanoseconds"}
_UNIX_SECONDS = 3e8, 4.2e9  # from 1979 to 2103
_FEWEST_FOR_NIGHTS = 500  # distinct times
_LARGEST = 1e30  # so that no sum or difference of times overflows
_UNITS = {
    word: seconds
    for words, seconds in (
        ("ms msec millis milliseconds", 1e-3),
        ("s sec secs seconds", 1.0),
        ("min mins minutes", 60.0),
        ("h hours", 3600.0),
        ("day days", 1.0 * DAY),
        ("week weeks", 7.0 * DAY),
    )
    for word in words.split()
}


class TimeCells(NamedTuple):
    """The text of row `i`'s time is `texts[codes[0, i]]`. A second row of codes has the ends."""

    texts: Sequence[str]
    codes: Ints
    location: Callable[[int], str]  # a row's place in the file, such as "Line 3"
    heading: str = ""
    separator: str = ""


@dataclass(frozen=True, eq=False)
class EdgeTimes:
    """A time for each edge of a draft, or NaN. The other fields are those of `TimedEdges`."""

    times: Floats
    ends: Floats | None = None
    dated: bool = False
    seconds_per_unit: float | None = None
    wrote_dates: bool = False
    zone: str = ""


def unix_unit(values: Floats) -> float | None:
    """The seconds in a unit, if all the numbers are Unix times. Some files write 0 for unknown."""
    given = values[np.isfinite(values) & (values != 0)]
    if 2 * len(given) <= np.count_nonzero(np.isfinite(values)):
        return None
    low, high = _UNIX_SECONDS
    return next((u for u in _UNIX_UNITS if low <= given.min() * u <= given.max() * u <= high), None)


def compact_days(values: Floats) -> Floats | None:
    """The days since 1970, if all the numbers are dates such as 20240131."""
    known = np.isfinite(values)
    given = values[known]
    if not len(given) or given.min() < 19e6 or given.max() > 21e6 or np.any(given % 1):
        return None
    whole, days = given.astype(np.int64), np.full(len(values), np.nan)
    days[known] = days_since_1970(whole // 10_000, whole // 100 % 100, whole % 100)
    return None if np.isnan(days[known]).any() else days


def parse_times(cells: TimeCells, day_first: bool | None, notes: list[str]) -> EdgeTimes:
    """The time that each of the cells' distinct texts means, or NaN."""
    texts = cells.texts
    sample = [text for text in texts[:: len(texts) // 500 + 1] if text]
    if sum(map(is_date, sample)) > sum(map(is_number, sample)):
        seconds, dated, zone = to_dates(texts, day_first, notes)
        return EdgeTimes(seconds, None, dated, 1.0, wrote_dates=True, zone=zone)
    values = to_numbers([text or "nan" for text in texts], cells.separator)
    values[~(np.abs(values) < _LARGEST)] = np.nan
    if (days := compact_days(values)) is not None:
        return EdgeTimes(days * DAY, None, True, 1.0, wrote_dates=True)
    if unit := unix_unit(values):
        return EdgeTimes(np.where(values == 0, np.nan, values), None, True, unit)
    units = filter(None, map(_UNITS.get, reversed(words_of(cells.heading))))
    return EdgeTimes(values, seconds_per_unit=next(units, None))


def to_times(
    cells: TimeCells, said: str, day_first: bool | None, notes: list[str], *, strict: bool
) -> EdgeTimes | None:
    """The time of each edge. `said` starts the note that says where the times are from.

    A text that is no time is refused if `strict`. Otherwise the graph is still worth having, so
    such an edge has no time, and if most are like that the file has none.
    """
    doubts: list[str] = []
    parsed = parse_times(cells, day_first, doubts)
    values, faulty = parsed.times[cells.codes], np.zeros(len(cells.texts), dtype=np.bool_)
    for code in np.flatnonzero(np.isnan(parsed.times)).tolist():
        text = cells.texts[code].lower()
        faulty[code] = text not in MISSING and text not in _OPEN and text != "0"
    bad, problem = faulty[cells.codes], ""
    if bad.any():
        row = int(bad.any(axis=0).argmax())
        text = cells.texts[cells.codes[bad[:, row].argmax(), row]]
        kind = "date" if parsed.wrote_dates else "number or a date"
        problem = f"{cells.location(row)} has the time {quote(text)}, which is not a {kind}."
    if strict and (problem or np.isnan(values).all()):
        raise InputError(
            f"{problem or 'The times are all empty.'} Correct it, or ignore the times."
        )
    if np.isnan(values).all() or 2 * np.count_nonzero(bad.any(axis=0)) > bad.shape[1]:
        notes += [f"Times were not read. {problem}"] * bool(problem)
        return None
    times, ends = values[0], None
    if len(values) == 2:  # an edge with no start or no end has always been there, or still is
        times = np.where(np.isnan(times) & ~bad[0], np.nanmin(values), times)
        ends = np.where(np.isnan(values[1]), np.nanmax(values), values[1])
        if (backwards := ends < times).any():
            doubts.append(
                f"Gave no length to {count(int(backwards.sum()), 'edge')} with an end before the "
                f"start, first in {cells.location(int(backwards.argmax())).lower()}."
            )
        ends = np.maximum(ends, times) if np.any(ends > times) else None
    if parsed.dated and not parsed.wrote_dates:
        said += f", read as Unix time in {_UNIX_UNITS[parsed.seconds_per_unit or 1]} (UTC)"
    notes += [f"{said}. To change that, choose the time column or none (--time).", *doubts]
    if (unknown := np.isnan(times)).any():
        first = f"The first is in {cells.location(int(unknown.argmax())).lower()}."
        notes.append(
            f"Kept {count(int(unknown.sum()), 'edge')} with no time in the graph, but not among "
            f"its events. {problem or first}"
        )
    return replace(parsed, times=times, ends=ends)


def to_events(
    given: EdgeTimes,
    sources: Ints,
    targets: Ints,
    weights: Floats | None,
    kept: Bools,
    notes: list[str],
) -> TimedEdges | None:
    """The `kept` edges that have a time, in order of time. A note gives their span."""
    order = np.flatnonzero(kept & ~np.isnan(given.times))
    if not len(order):
        return None
    order = order[np.argsort(given.times[order], kind="stable")]
    events = TimedEdges(
        given.times[order],
        sources[order].astype(np.int32),
        targets[order].astype(np.int32),
        None if weights is None or np.all(weights[order] == 1) else weights[order],
        None if given.ends is None else given.ends[order],
        given.dated,
        given.seconds_per_unit,
        given.wrote_dates,
        given.zone,
    )
    if events.seconds_per_unit is None and _has_nights(events.times):
        events = replace(events, seconds_per_unit=1.0)
        notes.append("The times were taken for seconds, since they then show days and nights.")
    first, last = (events.screen_text(time, whole=True) for time in events.span)
    notes.append(f"The graph is the sum of {count(len(order), 'event')}, from {first} to {last}.")
    return events


def _has_nights(times: Floats) -> bool:
    """Whether, read as seconds, they span days and are quiet for the same six hours of each."""
    distinct = np.unique(times)
    if len(distinct) < _FEWEST_FOR_NIGHTS or not 0 <= distinct[0] < distinct[-1] - DAY:
        return False
    hours = np.bincount((distinct % DAY // 3600).astype(np.int64), minlength=24)
    quietest = min(np.roll(hours, -first)[:6].sum() for first in range(24))
    return bool(quietest < 0.1 * len(distinct) and np.count_nonzero(hours) >= 6)
