"""The late policy: reading it, and what it makes of one submission's time."""

import re
import tomllib
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo, available_timezones

from pydantic import BaseModel, ConfigDict, Field, ValidationError, field_validator, model_validator

from grader.core.errors import UsageError, did_you_mean
from grader.course.text_file import TextFile
from grader.course.times import instant, moment, placed

Extension = datetime | timedelta | Literal["waived"]
_Percent = Annotated[Decimal, Field(ge=0, le=100)]
_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Lateness:
    """How late a submission is, in words, and what that costs. The default is on time."""

    words: str = ""
    percent: Decimal = Decimal(0)
    doubt: str = ""
    """Why a human must decide, if the policy cannot."""


class LatePolicy(BaseModel):
    """The keys of the policy file."""

    model_config = ConfigDict(frozen=True, extra="forbid")

    version: int = 1
    deadline: datetime | None = None
    zone: ZoneInfo | None = None
    grace_minutes: Annotated[int, Field(ge=0, le=527_040)] = 0
    percent_per_day: _Percent | None = None
    max_percent: _Percent = Decimal(100)
    flat_percent: _Percent | None = None
    percent_of: Literal["score", "maximum"] = "score"

    @field_validator("version")
    @classmethod
    def _known_version(cls, version: int) -> int:
        if version > 1:
            raise ValueError("this policy is for a newer release. Upgrade huffman-grader.")
        return version

    @field_validator("deadline", mode="before")
    @classmethod
    def _read_deadline(cls, value: object) -> datetime:
        return value if isinstance(value, datetime) else moment(str(value).strip())

    @field_validator("zone", mode="before")
    @classmethod
    def _read_zone(cls, value: object) -> str:
        name, names = str(value).strip(), available_timezones()
        if name not in names:
            raise ValueError(
                f"{name!r} is not a time zone such as 'Europe/Berlin'.{did_you_mean(name, names)}"
            )
        return name

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.percent_per_day is None and self.flat_percent is None:
            raise ValueError("it sets no penalty. Add percent_per_day or flat_percent.")
        if self.deadline is None and (self.percent_per_day is not None or self.grace_minutes):
            raise ValueError("percent_per_day and grace_minutes need a deadline.")
        if self.deadline and not self.zone:
            raise ValueError('a deadline needs a zone, such as zone = "Europe/Berlin".')
        if self.deadline and not self.deadline.tzinfo:
            folds = (self.deadline.replace(tzinfo=self.zone, fold=fold) for fold in (0, 1))
            if len({when.utcoffset() for when in folds}) > 1:
                raise ValueError("the clocks change at the deadline. Give it an offset (+01:00).")
        return self

    def due(self, extension: datetime | timedelta | None = None) -> datetime | None:
        """The deadline on the zone's clocks, after any extension."""
        if self.deadline is None or self.zone is None:
            return None
        if isinstance(extension, datetime):
            return placed(extension, self.zone)
        return placed(self.deadline, self.zone) + (extension or timedelta())

    def fault_in(self, extension: Extension | None) -> str:
        """Why the extension cannot be meant, if it cannot, as the end of a sentence about it."""
        if isinstance(extension, datetime):
            usual, extended = self.due(), self.due(extension)
            if usual and extended and instant(extended) < instant(usual):
                return f"ends before the deadline, {usual:%Y-%m-%d %H:%M}."
        return ""

    def judge(self, when: datetime | None, late: bool | None, extra: Extension | None) -> Lateness:
        """By the time if there is one, else by the site's flag (None if the site has none)."""
        if extra == "waived":
            return Lateness("waived")
        if when and self.zone and (due := self.due(extra)):
            return self._timed(placed(when, self.zone), due)
        if late is None and when:
            return Lateness("unknown", doubt="The policy has no deadline, so nothing was taken.")
        if late is None:
            return Lateness("unknown", doubt="The download gives no time, so nothing was taken.")
        if not late:
            return Lateness()
        if extra is not None:
            doubt = "Marked late, with no time to hold against the extension, so nothing was taken."
            return Lateness("late", doubt=doubt)
        if self.flat_percent is None:
            doubt = "Marked late with no time, and there is no flat_percent, so nothing was taken."
            return Lateness("late", doubt=doubt)
        return Lateness("late", min(self.flat_percent, self.max_percent))

    def after(self, lateness: Lateness, score: Decimal, maximum: Decimal) -> Decimal:
        """The score less the penalty, exactly."""
        base = score if self.percent_of == "score" else maximum
        return max(Decimal(0), score - base * lateness.percent / 100)

    def _timed(self, when: datetime, due: datetime) -> Lateness:
        counted = instant(when) - timedelta(minutes=self.grace_minutes)
        if counted <= instant(due):
            return Lateness()
        # Days go by the zone's clocks, so that each ends at the deadline's hour all year round.
        days = max(1, (counted - instant(due)) // _DAY)
        while counted > instant(due + days * _DAY):
            days += 1
        daily = self.percent_per_day
        percent = (self.flat_percent or Decimal(0)) if daily is None else daily * days
        return Lateness(f"{days} day{'s' * (days > 1)} late", min(percent, self.max_percent))


def parse_policy(file: TextFile) -> LatePolicy:
    """Read a policy file, or raise UsageError with the line and the cause."""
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
    except ValidationError as invalid:
        fault = invalid.errors()[0]
    cause = fault["msg"].removeprefix("Value error, ").rstrip(".") + "."
    if not fault["loc"]:
        raise UsageError(f"{file.name}: {cause}")
    key = str(fault["loc"][0])
    if fault["type"] == "extra_forbidden":
        known = LatePolicy.model_fields
        cause = "no such key." + (did_you_mean(key, known) or f" Use {', '.join(known)}.")
    start = re.compile(rf"\W*{re.escape(key)}\b")
    line = next((f", line {n}" for n, text in enumerate(lines, 1) if start.match(text)), "")
    raise UsageError(f"{file.name}{line}: {key}: {cause.replace('?.', '?')}")
