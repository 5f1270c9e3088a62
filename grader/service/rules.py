"""An assignment's deadline, late penalty and limit on attempts, as the service stores them."""

from datetime import datetime, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, TypeAdapter, field_validator, model_validator

from grader.core.report import escape_unprintable
from grader.course.late_policy import Extension, LatePenalty, LatePolicy, add_local_time
from grader.course.times import to_utc

ShortText = Annotated[
    str, Field(max_length=500), AfterValidator(lambda text: escape_unprintable(text.strip()))
]
MAX_DECIMAL_PLACES = 6

_SHORT_DECIMAL: TypeAdapter[Decimal] = TypeAdapter(
    Annotated[Decimal, Field(decimal_places=MAX_DECIMAL_PLACES)]
)


def check_number_text(value: object) -> object:
    """Refuse text that would be read as another number, such as "+5" for "5 more", or "7_5"."""
    if not isinstance(value, str):
        return value
    if "_" in value:
        raise ValueError("A number cannot contain _. Write only the number, such as 10 or 2.5.")
    if value.strip().startswith(("+", "-")):
        raise ValueError(
            "Write the new value itself, without + or -. It replaces the old value, and is not "
            "added to it."
        )
    return value


class Rules(LatePenalty):
    """When and how often students may submit, and the penalty for late work."""

    open: bool = Field(True, description="Whether students see the assignment.")
    deadline: ShortText | None = Field(None, examples=["2026-10-12 17:00"])
    zone: ShortText = Field("UTC", examples=["Europe/Berlin"])
    late_days: int | None = Field(
        None,
        ge=0,
        le=366,
        description="For how many days late work is accepted. By default there is no limit if "
        "there is a late penalty, and late work is refused if there is no penalty.",
    )
    attempts: int | None = Field(None, ge=1, le=1_000_000)
    counts: Literal["best", "latest"] = "best"

    _check_numbers = field_validator(
        *("grace_minutes", "late_days", "attempts"),
        *("percent_per_day", "max_percent", "flat_percent"),
        mode="before",
    )(check_number_text)

    @field_validator("percent_per_day", "max_percent", "flat_percent")
    @classmethod
    def _limit_decimal_places(cls, percent: Decimal | None) -> Decimal | None:
        return None if percent is None else _SHORT_DECIMAL.validate_python(percent)

    @model_validator(mode="after")
    def _check_consistency(self) -> Self:
        if not self.deadline and (self.has_penalty or self.grace_minutes or self.late_days):
            raise ValueError("The settings for late work need a deadline. Add one, or remove them.")
        _ = self.policy  # Its errors name the fields, which are also fields of this class.
        return self

    @cached_property
    def policy(self) -> LatePolicy | None:
        """The late policy that these rules describe, or None if there is no deadline."""
        if not self.deadline:
            return None
        penalty = {name: getattr(self, name) for name in LatePenalty.model_fields}
        if not self.has_penalty:
            penalty["flat_percent"] = 0  # A LatePolicy must name a penalty.
        return LatePolicy.model_validate({"deadline": self.deadline, "zone": self.zone, **penalty})

    def to_local_time(self, when: datetime) -> datetime:
        """Convert a time to the time zone of the deadline."""
        return when.astimezone(self.policy.zone) if self.policy else when

    def due_time(self, extension: Extension | None) -> datetime | None:
        """Return the deadline after any extension, or None if there is no deadline."""
        return self.policy.due_time(extension) if self.policy and extension != "waived" else None

    def closing_time(self, extension: Extension | None) -> datetime | None:
        """Return the last time at which a submission is accepted, or None if there is no limit."""
        if not self.policy or extension == "waived":
            return None
        if self.late_days is None and self.has_penalty:
            return None
        late_time = timedelta(days=self.late_days or 0)
        due_times = self.policy.due_times(extension)
        last = max(to_utc(add_local_time(due, late_time)) for due in due_times)
        return self.to_local_time(last + timedelta(minutes=self.grace_minutes))
