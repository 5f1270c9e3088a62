"""Dates and times as staff and their spreadsheets write them."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, tzinfo

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_CLOCK = re.compile(r"(?:,? |T)(\d\d?):(\d\d)(?::(\d\d))? ?([ap]m)?$", re.IGNORECASE)
_END_OF_DAY = time(23, 59, 59)


def parse_datetime(text: str) -> datetime:
    """A date and time, naive unless it has an offset. A date alone means the end of that day.

    Raises ValueError, also where day and month could be either way round.
    """
    if re.match(r"2\d{3}-\d\d-\d\d[T ]\d\d:", text):
        with suppress(ValueError):
            return datetime.fromisoformat(text)
    clock = _CLOCK.search(text)
    day = _day(text[: clock.start()] if clock else text)
    with suppress(ValueError):
        if day and day[0] // 1000 == 2:
            return datetime.combine(date(*day), _time(clock) if clock else _END_OF_DAY)
    raise ValueError(f"{text!r} is not a date and time such as 2026-10-12 17:00.")


def to_zone(when: datetime, zone: tzinfo) -> datetime:
    """The time on the zone's clocks. A naive time is taken to be that already."""
    return when.astimezone(zone) if when.tzinfo else when.replace(tzinfo=zone)


def to_utc(when: datetime) -> datetime:
    """For comparing: Python compares two times of one zone by their clock faces alone."""
    return when.astimezone(UTC)


def _time(clock: re.Match[str]) -> time:
    hour, half = int(clock[1]), (clock[4] or "").lower()
    if half and hour <= 12:
        hour = hour % 12 + (12 if half == "pm" else 0)
    return time(hour, int(clock[2]), int(clock[3] or 0))


def _day(text: str) -> tuple[int, int, int] | None:
    if match := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", text):
        return int(match[1]), int(match[2]), int(match[3])
    if match := re.fullmatch(r"(\d\d?)([-/.])(\d\d?)\2(\d{4})", text):
        day, month = int(match[1]), int(match[3])
        if match[2] != "." and day != month and max(day, month) <= 12:
            raise ValueError(
                f"{text!r} could have the day or the month first. Write it as year-month-day."
            )
        return (int(match[4]), month, day) if month <= 12 else (int(match[4]), day, month)
    for pattern in (r"(?P<day>\d\d?)[ -](?P<month>[a-z]+)", r"(?P<month>[a-z]+) (?P<day>\d\d?)"):
        match = re.fullmatch(rf"(?:[a-z]+day,? )?{pattern},?[ -](?P<year>\d{{4}})", text.lower())
        if match and match["month"][:3] in _MONTHS:
            return int(match["year"]), _MONTHS.index(match["month"][:3]) + 1, int(match["day"])
    return None
