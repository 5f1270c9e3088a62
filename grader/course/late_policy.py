"""The late policy: its file format, and the penalty that it gives a submission."""

import re
import tomllib
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    WithJsonSchema,
    field_validator,
    model_validator,
)

from grader.core.errors import UsageError, did_you_mean
from grader.core.report import Points
from grader.course.invalid_values import describe_invalid_value
from grader.course.text_file import TextFile
from grader.course.times import parse_datetime, to_utc, to_zone
from grader.course.zones import check_zone_name

Extension = datetime | timedelta | Literal["waived"]
"""A new deadline, extra time, or no deadline at all."""

_Percent = Annotated[Points, Field(ge=0, le=100), WithJsonSchema({"type": "number", "minimum": 0})]
_DAY = timedelta(days=1)
_MINUTES_IN_A_YEAR = 366 * 24 * 60


@dataclass(frozen=True)
class Lateness:
    """How late a submission is, and the penalty for that. The default is on time."""

    label: str = ""
    """For example "2 days late". It is the `lateness` column of grades.csv."""
    percent: Decimal = Decimal(0)
    review_note: str = ""
    """Why staff must decide on the penalty, if the policy cannot."""


class LatePenalty(BaseModel):
    """The penalty settings that a batch's policy file and the service's rules share."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    grace_minutes: int = Field(0, ge=0, le=_MINUTES_IN_A_YEAR)
    percent_per_day: _Percent | None = None
    max_percent: _Percent = Decimal(100)
    flat_percent: _Percent | None = None
    percent_of: Literal["score", "maximum"] = "score"

    @property
    def has_penalty(self) -> bool:
        return self.percent_per_day is not None or self.flat_percent is not None


class _PolicyVersion(BaseModel):
    """A separate base class, so that a policy's version is validated before its other keys."""

    version: int = 1

    @field_validator("version")
    @classmethod
    def _check_version(cls, version: int) -> int:
        if version > 1:
            raise ValueError("This policy is for a newer release. Upgrade huffman-grader.")
        return version


class LatePolicy(LatePenalty, _PolicyVersion):
    """A deadline, and the penalty for missing it. The fields are the keys of the policy file."""

    deadline: datetime | None = None
    zone: ZoneInfo | None = None

    @field_validator("deadline", mode="before")
    @classmethod
    def _parse_deadline(cls, value: object) -> datetime:
        return value if isinstance(value, datetime) else parse_datetime(str(value).strip())

    @field_validator("zone", mode="before")
    @classmethod
    def _check_zone(cls, value: object) -> str:
        name = str(value).strip()
        check_zone_name(name)
        return name

    @model_validator(mode="after")
    def _check_consistency(self) -> Self:
        if not self.has_penalty:
            raise ValueError("The policy sets no penalty. Add percent_per_day or flat_percent.")
        if self.deadline is None and (self.percent_per_day is not None or self.grace_minutes):
            raise ValueError(
                "percent_per_day and grace_minutes need a deadline. Add a line such as "
                'deadline = "2026-10-12 17:00".'
            )
        if self.deadline and not self.zone:
            raise ValueError('A deadline needs a zone. Add a line such as zone = "Europe/Berlin".')
        if self.deadline and not self.deadline.tzinfo:
            readings = (self.deadline.replace(tzinfo=self.zone, fold=fold) for fold in (0, 1))
            if len({reading.utcoffset() for reading in readings}) > 1:
                raise ValueError(
                    "The deadline is ambiguous, because the clocks change at that time. "
                    "Add a UTC offset to it, such as +01:00."
                )
        return self

    def due_time(self, extension: datetime | timedelta | None = None) -> datetime | None:
        """Return the later of the deadline and the extension, in the policy's time zone."""
        return max(self.due_times(extension), key=to_utc, default=None)

    def due_times(self, extension: datetime | timedelta | None) -> list[datetime]:
        """Return the class's deadline and the end of any extension. The student gets the better.

        Days must be counted from both. When the clocks change, a day after the later time can end
        before a day after the earlier one.
        """
        if self.deadline is None or self.zone is None:
            return []
        usual = to_zone(self.deadline, self.zone)
        if extension is None:
            return [usual]
        if isinstance(extension, datetime):
            return [usual, to_zone(extension, self.zone)]
        return [usual, add_local_time(usual, extension)]

    def ends_before_deadline(
        self, extension: Extension | None, margin: timedelta = timedelta()
    ) -> bool:
        """Return whether the extension ends more than `margin` before the class's deadline."""
        if not isinstance(extension, datetime) or self.deadline is None:
            return False
        usual, extended = map(to_utc, self.due_times(extension))
        return usual - extended > margin

    def check_extension(self, extension: Extension | None, margin: timedelta = timedelta()) -> None:
        """Raise UsageError if the extension ends more than `margin` before the deadline."""
        if self.ends_before_deadline(extension, margin):
            raise UsageError(
                f"The extension ends before the deadline, {self.due_time():%Y-%m-%d %H:%M}. "
                "Give a later date."
            )

    def assess(
        self, submitted_at: datetime | None, marked_late: bool | None, extension: Extension | None
    ) -> Lateness:
        """Return how late a submission is, by its time or else by the course site's late mark.

        `marked_late` is None if the site does not mark late submissions.
        """
        if extension == "waived":
            return Lateness("waived")
        if submitted_at and self.zone and (due_times := self.due_times(extension)):
            return self._assess_by_time(to_zone(submitted_at, self.zone), due_times)
        if marked_late is None and submitted_at:
            return _undecided("unknown", "the late policy has no deadline")
        if marked_late is None:
            return _undecided("unknown", "the download has no submission time")
        if not marked_late:
            return Lateness()
        if extension is not None:
            cause = "the download has no submission time to compare with the extension"
            return _undecided("late", cause)
        if self.flat_percent is None:
            cause = "the download has no submission time, and the policy has no flat_percent"
            return _undecided("late", cause)
        return Lateness("late", min(self.flat_percent, self.max_percent))

    def apply_penalty(self, lateness: Lateness, score: Decimal, maximum: Decimal) -> Decimal:
        """Return the score minus the penalty. It is not rounded, and is never below zero."""
        base = score if self.percent_of == "score" else maximum
        return max(Decimal(0), score - base * lateness.percent / 100)

    def _assess_by_time(self, submitted_at: datetime, due_times: list[datetime]) -> Lateness:
        after_grace = to_utc(submitted_at) - timedelta(minutes=self.grace_minutes)
        days = min(_count_days_late(after_grace, due) for due in due_times)
        if not days:
            return Lateness()
        if self.percent_per_day is None:
            percent = self.flat_percent or Decimal(0)
        else:
            percent = self.percent_per_day * days
        label = "1 day late" if days == 1 else f"{days} days late"
        return Lateness(label, min(percent, self.max_percent))


def add_local_time(when: datetime, duration: timedelta) -> datetime:
    """Add time on the local clock, so that a day later is the same hour when the clocks change."""
    # Addition alone forgets which of two repeated hours is meant, and can go back an hour.
    return (when + duration).replace(fold=when.fold)


def _count_days_late(submitted_at: datetime, due: datetime) -> int:
    """Count the local days that have begun since `due`. `submitted_at` must be in UTC."""
    if submitted_at <= to_utc(due):
        return 0
    days = max(1, (submitted_at - to_utc(due)) // _DAY)
    while submitted_at > to_utc(add_local_time(due, days * _DAY)):
        days += 1
    return days


def _undecided(label: str, cause: str) -> Lateness:
    return Lateness(label, review_note=f"No late penalty was applied: {cause}.")


def parse_policy(file: TextFile) -> LatePolicy:
    """Parse a late policy file, or raise UsageError with the line and the cause."""
    # Text that was pasted from a web page or a word processor may have no-break spaces.
    lines = file.text.replace("\xa0", " ").splitlines()
    try:
        keys = tomllib.loads("\n".join([*lines, ""]), parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        raise UsageError(
            f"{file.name} is not valid TOML: {error}. Each line should look like "
            'deadline = "2026-10-12 17:00" or percent_per_day = 2.5, with straight quotes.'
        ) from None
    try:
        return LatePolicy.model_validate(keys)
    except ValidationError as error:
        raise UsageError(_describe_error(error, file.name, lines)) from None


def _describe_error(error: ValidationError, file_name: str, lines: list[str]) -> str:
    """Describe the first problem that pydantic found, with its key and line if it has them."""
    problem = error.errors()[0]
    cause = describe_invalid_value(problem)
    if not problem["loc"]:
        return f"{file_name}: {cause}"
    key = str(problem["loc"][0])
    if problem["type"] == "extra_forbidden":
        known = LatePolicy.model_fields
        hint = did_you_mean(key, known) or f" The keys are: {', '.join(known)}."
        cause = f"A late policy has no such key.{hint}"
    for number, line in enumerate(lines, 1):
        if re.match(rf"\W*{re.escape(key)}\b", line):
            return f"{file_name}, line {number}: {key}: {cause}"
    return f"{file_name}: {key}: {cause}"
