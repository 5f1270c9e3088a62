"""An assignment's deadline and limits, and what staff grant one student. Both are stored."""

from datetime import datetime, timedelta
from decimal import Decimal
from functools import cached_property, lru_cache
from typing import Annotated, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    WithJsonSchema,
    model_validator,
)

from grader.core.report import Points, escape_unprintable
from grader.course.late import Extension, LatePolicy
from grader.course.overrides import read_extension
from grader.course.times import instant
from grader.service.errors import explain

Line = Annotated[
    str, Field(max_length=500), AfterValidator(lambda text: escape_unprintable(text.strip()))
]
_Number = WithJsonSchema({"type": "number", "minimum": 0})
_Percent = Annotated[Points, Field(ge=0, le=100, decimal_places=6), _Number]


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Rules(_Stored):
    """When, and how often, students may hand in. The penalties are those of a late policy."""

    open: bool = Field(True, description="Whether students see the assignment.")
    deadline: Line | None = Field(None, examples=["2026-10-12 17:00"])
    zone: Line = Field("UTC", examples=["Europe/Berlin"])
    grace_minutes: int = Field(0, ge=0, le=527_040)
    percent_per_day: _Percent | None = None
    flat_percent: _Percent | None = None
    max_percent: _Percent = Decimal(100)
    percent_of: Literal["score", "maximum"] = "score"
    late_days: int | None = Field(
        None,
        ge=0,
        le=366,
        description="How long late work is taken. By default for ever if there is a penalty, "
        "and otherwise not at all.",
    )
    attempts: int | None = Field(None, ge=1, le=1_000_000)
    counts: Literal["best", "latest"] = "best"

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if not self.deadline and (self._penalised or self.grace_minutes or self.late_days):
            raise ValueError("a late penalty, grace_minutes and late_days need a deadline")
        try:
            _ = self.policy
        except ValidationError as error:
            raise ValueError(explain(error.errors())) from None
        return self

    @property
    def _penalised(self) -> bool:
        return self.percent_per_day is not None or self.flat_percent is not None

    @cached_property
    def policy(self) -> LatePolicy | None:
        if not self.deadline:
            return None
        keys = {key: getattr(self, key) for key in LatePolicy.model_fields if key != "version"}
        return _policy(**keys if self._penalised else keys | {"flat_percent": 0})

    def local(self, when: datetime) -> datetime:
        """On the clocks by which the deadline is given."""
        return when.astimezone(self.policy.zone) if self.policy else when

    def due(self, extension: Extension | None) -> datetime | None:
        return self.policy.due(extension) if self.policy and extension != "waived" else None

    def closes(self, extension: Extension | None) -> datetime | None:
        """The last moment at which work is taken, if there is one."""
        due = self.due(extension)
        if due is None or (self.late_days is None and self._penalised):
            return None
        last = instant(due + timedelta(days=self.late_days or 0))
        return (last + timedelta(minutes=self.grace_minutes)).astimezone(due.tzinfo)


@lru_cache(maxsize=256)
def _policy(**keys: object) -> LatePolicy:
    """Kept, because checking a zone's name reads every zone's file."""
    return LatePolicy.model_validate(keys)


class Terms(_Stored):
    """What staff have decided for one student."""

    score: Annotated[Points, Field(ge=0, decimal_places=6), _Number] | None = Field(
        None, description="The final score. No late penalty is taken from it."
    )
    reason: Line = Field("", description="The student sees it.")
    extension: Line | None = Field(None, examples=["2 days", "2026-10-14 17:00", "waived"])
    extra_attempts: int = Field(0, ge=0, le=1_000_000)

    @model_validator(mode="after")
    def _readable(self) -> Self:
        _ = self.extra_time
        return self

    @property
    def extra_time(self) -> Extension | None:
        return read_extension(self.extension) if self.extension else None
