"""Overrides: the scores and extensions that staff set, and the file that lists them."""

import re
from datetime import timedelta
from decimal import Decimal
from difflib import get_close_matches
from typing import NamedTuple, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from grader.core.report import Points
from grader.course.late_policy import Extension
from grader.course.spreadsheet import Row, Spreadsheet, heading, number, read_sheet
from grader.course.text_file import TextFile
from grader.course.times import parse_datetime

_ID = ("id", "submission", "studentid")
_FIELDS = ("score", "reason", "extension")
_DURATION = re.compile(r"([\d.,]+) ?(d|days?|h|hours?|)", re.IGNORECASE)


class StudentOverride(BaseModel):
    """What staff have decided for one student, in an overrides file or in the service.

    The service stores it as JSON, so the field names must not change.
    """

    model_config = ConfigDict(frozen=True, extra="forbid")

    score: Points | None = Field(None, ge=0)
    """The final score. No late penalty is taken from it."""
    reason: str = ""
    extension: str | None = None
    """The extension as staff wrote it. `extra_time` is its parsed form."""
    extra_attempts: int = Field(0, ge=0, le=1_000_000)
    """Only the service limits attempts, so an overrides file has no column for this."""

    @model_validator(mode="after")
    def _check_extension(self) -> Self:
        if self.extension:
            parse_extension(self.extension)
        return self

    @property
    def extra_time(self) -> Extension | None:
        return parse_extension(self.extension) if self.extension else None


class OverrideEntry(NamedTuple):
    """One row of an overrides file."""

    id: str
    """A submission's id, which covers everyone on that submission, or any id of one student."""
    override: StudentOverride
    location: str
    """The file and the line, for error messages."""


def parse_overrides(file: TextFile, max_score: Decimal) -> tuple[OverrideEntry, ...]:
    """Read an overrides file, or raise UsageError with the line and the cause."""
    sheet = read_sheet(file, (*_ID, *_FIELDS), "the columns id, score, reason and extension")
    _check_header(sheet)
    id = sheet.column(*_ID)
    score, reason, extension = map(sheet.column, _FIELDS)
    overrides = []
    for row in sheet.rows:
        if not row[id]:
            raise sheet.fault(row, "the id is missing.")
        if row[id].startswith("#") and not (row[score] or row[extension]):
            continue
        if not (row[score] or row[extension]):
            raise sheet.fault(row, f"{row[id]!r} has neither a score nor an extension.")
        if sheet.separator == "," and row[score].isdigit() and _split(row, score, reason):
            raise sheet.fault(row, "the score seems to have a decimal comma. Use a point.")
        try:
            points = _score(row[score], max_score) if row[score] else None
            if row[extension]:
                parse_extension(row[extension])
        except ValueError as error:
            raise sheet.fault(row, error) from None
        source = f"{file.name}, line {row.line}"
        override = StudentOverride(
            score=points, reason=row[reason], extension=row[extension] or None
        )
        overrides.append(OverrideEntry(row[id].lstrip("'"), override, source))
    return tuple(overrides)


def _check_header(sheet: Spreadsheet) -> None:
    # Other columns are welcome, but to pass over a misspelt one would cost a student points.
    for cell in sheet.header.cells:
        near = get_close_matches(heading(cell), _FIELDS, n=1, cutoff=0.75)
        if near and near[0] != heading(cell) and not sheet.columns(near[0]):
            raise sheet.fault(sheet.header, f"unknown column {cell!r}. Did you mean {near[0]!r}?")
    for name in (*_ID, *_FIELDS):
        if len(sheet.columns(name)) > 1:
            raise sheet.fault(sheet.header, f"two columns are headed {name!r}.")
    if not sheet.columns(*_ID) or not sheet.columns("score", "extension"):
        raise sheet.fault(sheet.header, "the header needs id, and score or extension.")


def _split(row: Row, score: int | None, reason: int | None) -> bool:
    """Whether an unquoted 72,5 has become a score of 72 and a reason of 5."""
    return reason == (score or 0) + 1 and row[reason].isdigit() and len(row[reason]) <= 2


def _score(text: str, max_score: Decimal) -> Decimal:
    try:
        score = number(text)
    except ValueError as error:
        raise ValueError(f"the score {error} Give the final points.") from None
    if score > max_score:
        raise ValueError(f"the score {text} is above the maximum of {max_score.normalize():f}.")
    return score


def parse_extension(text: str) -> Extension:
    if text.casefold() == "waived":
        return "waived"
    try:
        if not (match := _DURATION.fullmatch(text)) or text.count(".") > 1:
            return parse_datetime(text)
        hours = number(match[1]) * (1 if match[2].lower().startswith("h") else 24)
    except ValueError as error:
        raise ValueError(
            f"the extension {error} It may also be '2 days', '36 hours' or 'waived'."
        ) from None
    if hours > 366 * 24:
        raise ValueError(f"the extension {text!r} is over a year. Is it a date saved as a number?")
    return timedelta(seconds=int(hours * 3600))
