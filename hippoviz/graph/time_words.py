"""Times as text, for the screen and for files. A date is the seconds since 1970 began."""

from datetime import datetime, timedelta

import numpy as np

DAY = 86_400
_FEW_MINUTES = 20 * 60  # a shorter span is shown with its seconds
# Not `strftime`, whose names follow the machine's language.
_WEEKDAYS = "Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"
_MONTHS = "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"
_EPOCH = datetime(1970, 1, 1)
_EARLIEST, _LATEST = -62_135_596_800, 253_402_300_799  # the years 1 to 9999


def exact_number(time: float) -> str:
    """With no exponent, and without the noise that adding up steps such as 0.1 leaves."""
    if float(time).is_integer():
        return str(int(time))
    return np.format_float_positional(time, precision=15, fractional=False, trim="-")


def short_number(time: float) -> str:
    """A number of four digits may be a year, so only longer ones get commas."""
    return f"{time:,.0f}" if abs(time) >= 10_000 else f"{time:.6g}"


def time_of_day(seconds: float, span: float) -> str:
    minutes, rest = divmod(round(seconds, 6), 60)
    text = f"{int(minutes // 60):02}:{int(minutes % 60):02}"
    return text if span >= _FEW_MINUTES else f"{text}:{rest:09.6f}".rstrip("0").rstrip(".")


def day_and_time(seconds: float, first: float, last: float) -> str:
    """For times that count from 0 and have no date, such as "08:40 on day 2"."""
    day, clock = f"day {int(seconds // DAY) + 1:,}", time_of_day(seconds % DAY, last - first)
    if last < DAY:
        return clock
    return day if last - first > 60 * DAY else f"{clock} on {day}"


def short_date(seconds: float, first: float, last: float, *, days: bool, whole: bool) -> str:
    """Only the parts that tell the times from `first` to `last` apart. `days` omits the clock."""
    moment, span = _moment(seconds), last - first
    date = f"{moment.day} {_MONTHS[moment.month - 1]}"
    clock = time_of_day(seconds // 1 % DAY, span)
    if days or span > 60 * DAY:
        return f"{date} {moment.year}"
    if whole:
        return f"{date} {moment.year} {clock}"
    return clock if first // DAY == last // DAY else f"{_WEEKDAYS[moment.weekday()]} {date} {clock}"


def iso_date(seconds: float, zone: str, *, days: bool) -> str:
    moment = _moment(seconds)
    if days and not zone and not seconds % DAY:
        return moment.date().isoformat()
    return moment.isoformat() + zone


def _moment(seconds: float) -> datetime:
    return _EPOCH + timedelta(seconds=min(max(float(seconds), _EARLIEST), _LATEST))
