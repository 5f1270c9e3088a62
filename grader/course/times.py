"""Parse dates and times in the forms that staff and spreadsheet programs write."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime, time, tzinfo

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_TIME_OF_DAY = re.compile(
    r"(?:,? |T)(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d))? ?(?P<half>[ap]m)?$",
    re.IGNORECASE,
)
_END_OF_DAY = time(23, 59, 59)


def parse_datetime(text: str) -> datetime:
    """Parse a date and time. The result is naive unless the text has a UTC offset.

    A date without a time means the end of that day. Raise ValueError if the text is not a date in
    the years 2000 to 2999, or if its day and month could be swapped.
    """
    if re.match(r"2\d{3}-\d\d-\d\d[T ]\d\d:", text):
        with suppress(ValueError):
            return datetime.fromisoformat(text)
    clock = _TIME_OF_DAY.search(text)
    parts = _split_date(text[: clock.start()] if clock else text)
    if parts and 2000 <= parts[0] <= 2999:
        with suppress(ValueError):
            return datetime.combine(date(*parts), _parse_time(clock) if clock else _END_OF_DAY)
    raise ValueError(f"{text!r} is not a date and time such as 2026-10-12 17:00.")


def to_zone(when: datetime, zone: tzinfo) -> datetime:
    """Convert a time to a time zone. A naive time is assumed to be in that zone already."""
    return when.astimezone(zone) if when.tzinfo else when.replace(tzinfo=zone)


def to_utc(when: datetime) -> datetime:
    """Convert a time to UTC, so that it can be compared with another.

    Python compares two times in the same zone without their offsets, which gives the wrong result
    when the clocks change between them.
    """
    return when.astimezone(UTC)


def _parse_time(clock: re.Match[str]) -> time:
    hour = int(clock["hour"])
    if clock["half"] and hour <= 12:
        hour %= 12
        if clock["half"].lower() == "pm":
            hour += 12
    return time(hour, int(clock["minute"]), int(clock["second"] or 0))


def _split_date(text: str) -> tuple[int, int, int] | None:
    """Return the year, month and day, or None if the text has no known form."""
    if match := re.fullmatch(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", text):
        return int(match[1]), int(match[2]), int(match[3])
    if match := re.fullmatch(r"(\d\d?)([-/.])(\d\d?)\2(\d{4})", text):
        first, separator, second, year = int(match[1]), match[2], int(match[3]), int(match[4])
        # With dots, the day always comes first.
        if separator != "." and first != second and max(first, second) <= 12:
            raise ValueError(
                f"{text!r} could have the day or the month first. Write it as year-month-day."
            )
        return (year, second, first) if second <= 12 else (year, first, second)
    for pattern in (r"(?P<day>\d\d?)[ -](?P<month>[a-z]+)", r"(?P<month>[a-z]+) (?P<day>\d\d?)"):
        match = re.fullmatch(rf"(?:[a-z]+day,? )?{pattern},?[ -](?P<year>\d{{4}})", text.lower())
        if match and match["month"][:3] in _MONTHS:
            return int(match["year"]), _MONTHS.index(match["month"][:3]) + 1, int(match["day"])
    return None
