"""Explain in plain words why pydantic refused a value that staff gave."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

_NOT_A_NUMBER = "{value} is not a number. Write only the number, such as 10 or 2.5."
_NOT_A_WHOLE_NUMBER = "{value} is not a whole number. Write only the number, such as 3."
_NOT_TRUE_OR_FALSE = "{value} is not allowed. Use true or false."
_SENTENCES = {
    **dict.fromkeys(("decimal_parsing", "decimal_type", "finite_number"), _NOT_A_NUMBER),
    **dict.fromkeys(("int_parsing", "int_type", "int_from_float"), _NOT_A_WHOLE_NUMBER),
    **dict.fromkeys(("bool_parsing", "bool_type"), _NOT_TRUE_OR_FALSE),
    "int_parsing_size": "This number is too large.",
    "greater_than_equal": "{value} is too small. The smallest value is {ge}.",
    "less_than_equal": "{value} is too large. The largest value is {le}.",
    "decimal_max_places": "{value} has more than {decimal_places} decimal places.",
    "literal_error": "{value} is not allowed. Use {expected}.",
    "string_type": "This value must be text, in quotes.",
    "string_too_long": "This text is longer than {max_length} characters.",
    "missing": "This value is missing.",
    "extra_forbidden": "There is no field with this name.",
}
_MAX_SHOWN_LENGTH = 40


def describe_invalid_value(problem: Mapping[str, Any]) -> str:
    """Return the cause of one of a ValidationError's `errors()`, without the field's name."""
    if sentence := _SENTENCES.get(problem["type"]):
        return sentence.format(value=_show(problem["input"]), **problem.get("ctx", {}))
    cause: str = problem["msg"].removeprefix("Value error, ")
    return cause if cause.endswith((".", "?")) else f"{cause}."


def _show(value: object) -> str:
    text = repr(value) if isinstance(value, str) else str(value)
    if isinstance(value, str | int | float | Decimal) and len(text) <= _MAX_SHOWN_LENGTH:
        return text
    return "This value"
