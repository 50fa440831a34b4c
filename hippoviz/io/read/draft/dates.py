"""Dates and times of day as people write them.

A text's shape is the text with every digit made a 0. A column has few shapes, so each is matched
once, and the digits of all its texts are then taken from their places as arrays.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from hippoviz.arrays import Floats, Ints
from hippoviz.graph.time_words import DAY
from hippoviz.io.source.phrases import quote

_ZEROS = str.maketrans("123456789\xa0\u202f", "000000000  ")
_LONGEST = 60
# In English, German, French and Spanish. Any start of a name will do, if it fits just one month.
_MONTHS = (
    "january januar janvier enero",
    "february februar février febrero",
    "march märz mrz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august août agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember décembre diciembre",
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +)?"
_NAME, _DAY = r"(?P<name>[^\W\d_]{3,10})\.?", r"(?P<day>00?)(?:st|nd|rd|th|er|\.)?"
_CLOCK = (
    r"(?P<hour>00?)(?:[:.h]?(?P<minute>00)(?:[:.]?(?P<second>00)(?:[.,](?P<part>0{1,9})0*)?)?)?"
    r"(?: ?(?P<half>[ap])\.?m\.?)?"
    r"(?: ?(?P<utc>z|utc|gmt))?(?: ?(?P<sign>[+-])(?P<hours>00?)(?::?(?P<minutes>00))?)?"
    r"(?: [a-z]{2,4}t)?"  # a zone's name is not unique, so its clock is taken as it is
)
_THEN_CLOCK = rf"(?:(?:t|_|:|,? +(?:at |- )?){_CLOCK})?"
_DATES = (
    r"(?P<year>0000)[-/.年](?P<month>00?)[-/.月](?P<day>00?)日?",
    r"(?P<year>0000)(?P<month>00)(?P<day>00)(?=[t_ ]00:?00)",
    r"(?P<first>00?)(?P<mark>[-/.]) ?(?P<middle>00?)(?P=mark) ?(?P<year>0000|00)",
    rf"{_DAY}(?:[-/ ]| of | de )?{_NAME}(?:[-/ ]|, | de )?(?P<year>0000|00)",
    rf"{_NAME}[-/ ]{_DAY}(?:[-/ ]|, ?)(?P<year>0000|00)",
    rf"(?P<year>0000)[-/ ]{_NAME}[-/ ](?P<day>00?)",
)
_PATTERNS = [
    re.compile(pattern, re.IGNORECASE)
    for pattern in (
        *(_WEEKDAY + date + _THEN_CLOCK for date in _DATES),
        rf"{_WEEKDAY}{_NAME} +{_DAY} {_CLOCK} (?P<year>0000)",  # as C and Twitter write it
        r"(?P<year>0000)[-/](?P<month>00)",
        rf"{_NAME}[- ](?P<year>0000)",
        rf"(?=00?:00){_CLOCK}",
    )
]
_NUMBERS = "year month day first middle hour minute second part hours minutes"


class Dates(NamedTuple):
    seconds: Floats  # NaN where a text is no date
    dated: bool  # False for times of day alone, which count from midnight
    zone: str


def is_date(text: str) -> bool:
    """Whether a text has the shape of a date or of a time of day."""
    return len(text) <= _LONGEST and _match(text.translate(_ZEROS)) is not None


def is_time_of_day(text: str) -> bool:
    match = _match(text.translate(_ZEROS)) if len(text) <= _LONGEST else None
    return match is not None and "year" not in match.re.groupindex


def to_dates(texts: Sequence[str], day_first: bool | None, notes: list[str]) -> Dates:
    """The texts should be in the file's order, which can tell the day from the month."""
    fields = _fields(texts)
    dated = bool(2 * fields["dated"].sum() >= fields["matched"].sum())
    hour, half = fields["hour"], fields["half"]
    valid = (fields["matched"] > 0) & (fields["dated"] == dated)
    valid &= (fields["minute"] < 60) & (fields["second"] <= 60) & ((half == 0) | (hour <= 12))
    valid &= (hour <= 24) | (not dated)
    hour = np.where(half > 0, hour % 12 + 12 * (half - 1), hour)
    seconds = hour * 3600 + fields["minute"] * 60 + fields["second"] + fields["part"] / 1e9
    if dated:
        seconds += DAY * _days(texts, fields, day_first, notes)
    seconds[~valid] = np.nan
    zoned = np.flatnonzero((fields["sign"] != 0) & np.isfinite(seconds))
    if not len(zoned):
        return Dates(seconds, dated, "")
    offsets = (fields["sign"] * (fields["hours"] * 60 + fields["minutes"]))[zoned]
    own = int(offsets[np.argmin(seconds[zoned] - 60 * offsets)])
    zone = f"{'-' if own < 0 else '+'}{abs(own) // 60:02}:{abs(own) % 60:02}"
    if np.any(offsets != own):
        seconds[zoned] += 60 * (own - offsets)
        notes.append(f"The times have several offsets from UTC. All are now on the first, {zone}.")
    return Dates(seconds, dated, zone)


def days_since_1970(year: Ints, month: Ints, day: Ints) -> Floats:
    """NaN where there is no such day."""
    months = (year.astype(np.int64) - 1970) * 12 + month - 1
    low = int(months.min())
    starts = np.arange(low, months.max() + 2).astype("datetime64[M]").astype("datetime64[D]")
    first, following = (starts.astype(np.int64)[months - low + later] for later in (0, 1))
    valid = (year > 0) & (month >= 1) & (month <= 12) & (day >= 1) & (day <= following - first)
    return np.where(valid, first + day - 1, np.nan)


@lru_cache(maxsize=4096)
def _match(shape: str) -> re.Match[str] | None:
    for pattern in _PATTERNS:
        match = pattern.fullmatch(shape)
        if match and ("name" not in pattern.groupindex or _month(match["name"])):
            return match
    return None


def _month(name: str) -> int:
    """The month's number, or 0."""
    fits = [n for n, names in enumerate(_MONTHS, 1) if f" {name.lower()}" in f" {names}"]
    return fits[0] if len(fits) == 1 else 0


def _fields(texts: Sequence[str]) -> dict[str, Ints]:
    """Each part of a date, as an array with an entry for each text. A missing part is 0."""
    joined = "\0".join(texts) + "\0"
    data = np.frombuffer(joined.encode("ascii", "replace"), dtype=np.uint8)
    starts = np.append(0, np.flatnonzero(data == 0)[:-1] + 1)
    shapes = joined.translate(_ZEROS).split("\0")[:-1]
    numbers = {shape: number for number, shape in enumerate(dict.fromkeys(shapes))}
    codes = np.fromiter(map(numbers.__getitem__, shapes), np.int32, len(shapes))
    order, bounds = np.argsort(codes, kind="stable"), np.append(0, np.bincount(codes).cumsum())
    fields: dict[str, Ints] = defaultdict(lambda: np.zeros(len(texts), dtype=np.int32))
    for shape, number in numbers.items():
        if len(shape) > _LONGEST or not (match := _match(shape)):
            continue
        which = order[bounds[number] : bounds[number + 1]]
        given, places = match.groupdict(""), starts[which]
        values: dict[str, Ints | int] = {"matched": 1, "dated": "year" in given, "day": 1}
        for name in filter(given.get, _NUMBERS.split()):
            value = np.zeros(len(which), dtype=np.int32)
            for place in range(*match.span(name)):
                value = value * 10 + (data[places + place] - ord("0"))
            if name == "year" and len(given[name]) == 2:
                value += np.where(value < 69, 2000, 1900)
            values[name] = value * 10 ** (9 - len(given[name])) if name == "part" else value
        if "name" in given:
            values["month"] = _month(given["name"])
        if given.get("half"):
            values["half"] = 1 if given["half"] in "aA" else 2
        if given.get("sign") or given.get("utc"):
            values["sign"] = -1 if given["sign"] == "-" else 1
        values["slashed"] = given.get("mark") == "/"
        for name, found in values.items():
            fields[name][which] = found
    return fields


def _days(
    texts: Sequence[str], fields: dict[str, Ints], day_first: bool | None, notes: list[str]
) -> Floats:
    first, middle = fields["first"], fields["middle"]
    either = first > 0

    def read(day: Ints, month: Ints) -> Floats:
        month, day = np.where(either, month, fields["month"]), np.where(either, day, fields["day"])
        return days_since_1970(fields["year"], month, day)

    by_day = read(first, middle)
    if day_first or not either.any():
        return by_day
    by_month = read(middle, first)
    if day_first is False:
        return by_month
    faults = [int(np.isnan(days[either]).sum()) for days in (by_day, by_month)]
    if faults[0] != faults[1] or np.array_equal(by_day, by_month, equal_nan=True):
        return by_day if faults[0] <= faults[1] else by_month
    # Both readings give real dates. The one whose rows follow each other more closely is likelier.
    jumps = [np.nansum(np.abs(np.diff(days))) for days in (by_day, by_month)]
    slashed = fields["slashed"].any()
    day_first = not slashed or (
        jumps[0] < jumps[1] if jumps[0] != jumps[1] else not fields["half"].any()
    )
    taken, other = ("day", "month") if day_first else ("month", "day")
    example = texts[int(np.argmax(either & (first != middle)))]
    notes.append(
        f"Dates such as {quote(example)} could have the day or the month first, and were read with "
        f"the {taken} first. If that is wrong, say that the {other} is first (--{other}-first)."
    )
    return by_day if day_first else by_month
