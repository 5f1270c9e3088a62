"""Checks an answer against a task's `returns`, so that no check meets a type it did not expect."""

from collections.abc import Callable
from functools import cache
from types import NoneType, UnionType
from typing import Any, Union, get_args, get_origin

from grader.assignment.check_api.failure import Failure
from grader.core.errors import AssignmentError
from sandboxes.guest.wire import Handle

_ACCEPTED: dict[Any, frozenset[type]] = {
    **{kind: frozenset({kind}) for kind in (str, bytes, int, bool, dict, NoneType)},
    **dict.fromkeys((list, tuple), frozenset({list, tuple})),
    **dict.fromkeys((set, frozenset), frozenset({set, frozenset})),
    float: frozenset({int, float}),
}


class WrongType(Failure):
    """Its message completes a sentence that begins with the function's name."""


def require_type(value: object, shape: Any) -> None:
    """Raise a Failure that names the type that was wanted and the one that came."""
    if type_matcher(shape)(value):
        return
    wanted = shape.__name__ if isinstance(shape, type) else str(shape).replace("typing.", "")
    came = type_name(value)
    if type(value) in _ACCEPTED.get(get_origin(shape), ()):
        came = f"a {came} with other things in it"
    hint = " Is a `return` missing?" if value is None else ""
    raise WrongType(f"must return {wanted}, but it returned {came}.{hint}")


def type_name(value: object) -> str:
    """The name of the type that the value had in the sandbox."""
    if isinstance(value, Handle):
        return value.type_name
    return "None" if value is None else type(value).__name__


@cache
def type_matcher(shape: Any) -> Callable[[Any], bool]:
    """A test for a type such as `dict[str, int]`. Lists and tuples count as each other."""
    origin, parts = get_origin(shape), get_args(shape)
    if shape in (Any, object):
        return lambda _: True
    if shape in _ACCEPTED:
        return lambda value: type(value) in _ACCEPTED[shape]
    if origin in (Union, UnionType):
        options = [type_matcher(part) for part in parts]
        return lambda value: any(option(value) for option in options)
    if origin not in _ACCEPTED:
        raise AssignmentError(f"returns={shape!r} is not a type of plain data, like list[int].")
    outer = _ACCEPTED[origin]
    if origin is dict:
        keys, values = _each(parts[0]), _each(parts[1])
        return lambda value: type(value) is dict and keys(value) and values(value.values())
    if origin is tuple and parts[-1] is not ...:
        fields = [type_matcher(part) for part in parts]
        return lambda value: (
            type(value) in outer
            and len(value) == len(fields)
            and all(field(item) for field, item in zip(fields, value, strict=True))
        )
    items = _each(parts[0])
    return lambda value: type(value) in outer and items(value)


def _each(shape: Any) -> Callable[[Any], bool]:
    if shape in _ACCEPTED:
        return lambda items: _ACCEPTED[shape].issuperset(map(type, items))
    matches = type_matcher(shape)
    return lambda items: all(map(matches, items))
