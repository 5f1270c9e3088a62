"""Find the time zone of a Moodle worksheet, which the file does not name.

Its times are in the zone of whoever downloaded it. Status says how long after the due date each
submission came, so only some zones put that due date at the late policy's deadline.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from grader.course.moodle.status import MoodleStatus
from grader.course.times import to_utc, to_zone
from grader.course.translated_dates import find_time_unit

_MINUTE = timedelta(minutes=1)
# Moodle writes a duration in its largest unit and the next one, and drops the rest.
_UNIT_PAIRS = {
    "year": (timedelta(days=365), timedelta(days=1)),
    "day": (timedelta(days=1), timedelta(hours=1)),
    "hour": (timedelta(hours=1), _MINUTE),
    "minute": (_MINUTE, timedelta(seconds=1)),
    "second": (timedelta(seconds=1), timedelta()),
}
_MAX_DAYS_MOVED = 366


@dataclass(frozen=True)
class WorksheetZones:
    """The zones that a worksheet's times could be in."""

    zones: Sequence[tzinfo]
    due_date: datetime | None = None
    """Moodle's due date for the class, if the worksheet confirms it."""


def find_zones(statuses: Sequence[MoodleStatus], deadline: datetime) -> WorksheetZones:
    """Return the zones that agree with the worksheet. The deadline is in the policy's zone."""
    deadline = deadline.replace(second=0, microsecond=0)  # The worksheet shows no seconds.
    if due_dates := list_due_dates(statuses):
        return _find_by_due_dates(statuses, due_dates, deadline)
    # A row with a deadline of its own reads the same in every zone.
    usable = [
        status
        for status in statuses
        if status.state and not (status.extension or status.due_date or status.unreadable)
    ]
    return _find_by_status(usable, deadline)


def list_due_dates(statuses: Sequence[MoodleStatus]) -> list[datetime]:
    """Return the different due dates in order, or none if most of the class has no due date."""
    due_dates = [status.due_date for status in statuses if status.due_date]
    return sorted(set(due_dates), key=to_utc) if 2 * len(due_dates) >= len(statuses) else []


def _find_by_due_dates(
    statuses: Sequence[MoodleStatus], due_dates: list[datetime], deadline: datetime
) -> WorksheetZones:
    all_zones = _list_distinct_zones(statuses, deadline)
    # A student's own due date is usually later than the class's, so the earliest is tried first.
    for due_date in due_dates:
        zones = [
            zone
            for zone in all_zones
            if abs(to_utc(to_zone(due_date, zone)) - to_utc(deadline)) <= _margin(deadline, zone)
        ]
        if zones:
            return WorksheetZones(zones[:1] if deadline.tzinfo in zones else zones, deadline)
    if due_dates[0].time() == deadline.time():
        return WorksheetZones(all_zones[:1], to_zone(due_dates[0], all_zones[0]))
    return WorksheetZones(all_zones)


def _find_by_status(statuses: list[MoodleStatus], deadline: datetime) -> WorksheetZones:
    all_zones = _list_distinct_zones(statuses, deadline)
    # A worksheet in which nobody is late would look the same with a much later due date.
    is_anyone_late = any(status.late_text for status in statuses)
    confirmed = deadline if is_anyone_late else None
    if _fits(statuses, deadline, all_zones[0]):
        return WorksheetZones(all_zones[:1], confirmed)
    if zones := [zone for zone in all_zones if _fits(statuses, deadline, zone)]:
        return WorksheetZones(zones, confirmed)
    if is_anyone_late:
        # Staff may have moved the deadline by whole days, in the policy only.
        for days in sorted(range(-_MAX_DAYS_MOVED, _MAX_DAYS_MOVED + 1), key=abs):
            due_date = deadline + timedelta(days=days)
            if _fits(statuses, due_date, all_zones[0]):
                return WorksheetZones(all_zones[:1], due_date)
    return WorksheetZones(all_zones)


def _list_distinct_zones(statuses: Sequence[MoodleStatus], deadline: datetime) -> list[tzinfo]:
    """Return one zone for each way to read the worksheet's times. The policy's zone is first."""
    assert deadline.tzinfo is not None
    times = [status.submitted_at.replace(tzinfo=None) for status in statuses if status.submitted_at]
    samples = deadline, min(times, default=deadline), max(times, default=deadline)
    zones: dict[object, tzinfo] = {}
    for zone in (deadline.tzinfo, *_load_zones()):
        zones.setdefault(tuple(when.replace(tzinfo=zone).utcoffset() for when in samples), zone)
    return list(zones.values())


@cache
def _load_zones() -> list[ZoneInfo]:
    return [ZoneInfo(name) for name in sorted(available_timezones())]


def _fits(statuses: Sequence[MoodleStatus], due_date: datetime, zone: tzinfo) -> bool:
    """Return whether Moodle could have written these rows for this due date and this zone."""
    for status in statuses:
        if status.submitted_at:
            delay = to_utc(to_zone(status.submitted_at, zone)) - to_utc(due_date)
            if not _describes(status.late_text, delay, _margin(due_date, zone)):
                return False
    return True


def _margin(deadline: datetime, zone: tzinfo) -> timedelta:
    """Return how far Moodle's due date may be from the deadline, for this zone to fit.

    Staff write midnight as 23:59 or as 00:00. Another zone must fit exactly, or a deadline that
    was moved from 17:00 to 23:59 would be taken for a zone that is seven hours away.
    """
    return _MINUTE if zone == deadline.tzinfo else timedelta()


def _describes(late_text: str, delay: timedelta, margin: timedelta) -> bool:
    """Return whether Moodle could have written this for work that is late by `delay`."""
    if not late_text:
        return delay <= margin
    (first, word), *rest = re.findall(r"(\d{1,3}) ?([^\d\s.']*)", late_text)
    second = rest[0][0] if rest else 0
    known = find_time_unit(word)
    for unit in [known] if known else ("year", "day", "hour", "minute"):
        large, small = _UNIT_PAIRS[unit]
        least = int(first) * large + int(second) * small
        # The delay has lost its seconds, so it may be up to a minute short.
        if least - _MINUTE - margin < delay < least + small + margin:
            return True
    return False
