"""Compare an answer with a task's `returns`, so that a check only sees the type it expects."""

from collections.abc import Callable
from functools import cache
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin

from grader.assignment.check_api.failure import WrongAnswer
from grader.core.errors import AssignmentError
from sandboxes.guest.wire import Handle

_ACCEPTED_TYPES: dict[Any, frozenset[type]] = {
    **{kind: frozenset({kind}) for kind in (str, bytes, int, bool, dict, NoneType)},
    **dict.fromkeys((list, tuple), frozenset({list, tuple})),
    **dict.fromkeys((set, frozenset), frozenset({set, frozenset})),
    float: frozenset({int, float}),
}


class WrongType(WrongAnswer):
    """The answer has the wrong type. The message is a sentence without the function's name."""


def require_type(value: object, annotation: Any) -> None:
    """Raise WrongType unless the value has the type that the annotation describes."""
    if type_matcher(annotation)(value):
        return
    expected = annotation.__name__ if isinstance(annotation, type) else str(annotation)
    expected = expected.replace("typing.", "")
    actual = type_name(value)
    if type(value) in _ACCEPTED_TYPES.get(get_origin(annotation), ()):
        actual = f"a {actual} with items of the wrong type"
    hint = " Is a `return` missing?" if value is None else ""
    raise WrongType(f"must return {expected}, but it returned {actual}.{hint}")


def type_name(value: object) -> str:
    """Return the name of the type that the value had in the sandbox."""
    if isinstance(value, Handle):
        return value.type_name
    return "None" if value is None else type(value).__name__


@cache
def type_matcher(annotation: Any) -> Callable[[Any], bool]:
    """Return a test for a type such as `dict[str, int]`. Lists and tuples are interchangeable."""
    origin, parts = get_origin(annotation), get_args(annotation)
    if annotation in (Any, object):
        return lambda _: True
    if annotation in _ACCEPTED_TYPES:
        return lambda value: type(value) in _ACCEPTED_TYPES[annotation]
    if origin in (Union, UnionType):
        options = [type_matcher(part) for part in parts]
        return lambda value: any(option(value) for option in options)
    if origin not in _ACCEPTED_TYPES:
        raise AssignmentError(
            f"returns={annotation!r} is not a type of plain data, such as list[int]."
        )
    outer = _ACCEPTED_TYPES[origin]
    if origin is dict:
        keys_match, values_match = _items_matcher(parts[0]), _items_matcher(parts[1])
        return lambda value: (
            type(value) is dict and keys_match(value) and values_match(value.values())
        )
    if origin is tuple and parts[-1] is not ...:
        fields = [type_matcher(part) for part in parts]
        return lambda value: (
            type(value) in outer
            and len(value) == len(fields)
            and all(field(item) for field, item in zip(fields, value, strict=True))
        )
    items_match = _items_matcher(parts[0])
    return lambda value: type(value) in outer and items_match(value)


def _items_matcher(annotation: Any) -> Callable[[Any], bool]:
    if annotation in _ACCEPTED_TYPES:
        return lambda items: _ACCEPTED_TYPES[annotation].issuperset(map(type, items))
    matches = type_matcher(annotation)
    return lambda items: all(map(matches, items))
