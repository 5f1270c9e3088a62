"""The labels of the staff's form fields, and form errors that use those labels."""

from collections.abc import Mapping
from typing import TypeVar

from pydantic import BaseModel, ValidationError

from grader.core.errors import UsageError
from grader.service.errors import describe_validation_error

FIELD_LABELS = {
    "open": "Students can see this assignment",
    "deadline": "Deadline",
    "zone": "Time zone",
    "grace_minutes": "Grace period in minutes",
    "attempts": "Attempts",
    "counts": "Which score counts",
    "percent_per_day": "Penalty per day (%)",
    "flat_percent": "Or a flat penalty (%)",
    "max_percent": "Largest penalty (%)",
    "percent_of": "The penalty is a percentage of",
    "late_days": "Days to accept late work",
    "score": "Final score",
    "extension": "Extension",
    "extra_attempts": "Extra attempts",
    "reason": "Reason",
    "url": "Address",
    "branch": "Branch",
    "name": "Name",
    "seed": "Seed",
}

_Model = TypeVar("_Model", bound=BaseModel)


def parse_form(model: type[_Model], fields: Mapping[str, object]) -> _Model:
    """Validate the fields that the model has, and ignore the others, such as the CSRF token."""
    known = {name: value for name, value in fields.items() if name in model.model_fields}
    try:
        return model.model_validate(known)
    except ValidationError as error:
        raise UsageError(describe_validation_error(error.errors(), FIELD_LABELS)) from None
