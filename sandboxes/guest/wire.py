"""Plain data as one line of JSON, in both directions.

None, bools, numbers, strings, lists and dicts with string keys are ordinary JSON. Every other value
is an object with one tag for a key. There are no references, so a decoded value is a tree no larger
than its line, and cannot be cyclic or exponentially shared.
"""

import binascii
import json
import numbers
from collections.abc import Callable, Mapping, MappingView, Set
from typing import Any

MAX_BYTES = 4 << 20
MAX_ITEMS = 250_000
MAX_DEPTH = 320
MAX_DIGITS = 4_000
MAX_KEYS = 20_000
"""In a set, or in a dict with keys other than strings: their hashes can be made to collide."""

_SCALARS = frozenset({str, int, float, bool, type(None)})
MALFORMED = "it is not in the protocol's form"
TOO_LARGE = f"it is larger than {MAX_BYTES >> 20} MB"
_TOO_DEEP = f"it contains itself, or is nested more than {MAX_DEPTH} deep"
_TOO_MANY = f"it has more than {MAX_ITEMS:,} items"
_TOO_LONG = f"it holds a number of more than {MAX_DIGITS:,} digits"


class WireError(ValueError):
    """A value cannot cross. The message completes "cannot be read: ..."."""


class Handle:
    """Stands for an object that stays in the sandbox."""

    __slots__ = ("number", "text", "type_name")

    def __init__(self, number: int, type_name: str, text: str) -> None:
        if (type(number), type(type_name), type(text)) != (int, str, str):
            raise TypeError("malformed handle")
        self.number, self.type_name, self.text = number, type_name[:100], text[:300]

    def __repr__(self) -> str:
        return self.text


def _no_handles(value: object) -> Handle:
    raise WireError(f"a {type(value).__name__} is not plain data")


_dumps = json.JSONEncoder(ensure_ascii=False, check_circular=False, separators=(",", ":")).encode


def encode(value: object, to_handle: Callable[[object], Handle] = _no_handles) -> bytes:
    """The value as a line, without its line end. Subclasses cross as the plain type."""
    try:
        # With ensure_ascii, two lone surrogates would come back as one character.
        return _dumps(_Packer(to_handle).pack(value, 0)).encode("utf-8", "surrogatepass")
    except WireError:
        raise
    except ValueError as error:
        raise WireError(_TOO_LONG) from error


class _Packer:
    def __init__(self, to_handle: Callable[[object], Handle]) -> None:
        self.to_handle = to_handle
        self.room = MAX_ITEMS

    def pack(self, value: Any, depth: int) -> object:
        if isinstance(value, (str, int, float)) or value is None:
            return value
        if isinstance(value, tuple):
            return {"$tuple": self.each(value, depth)}
        if isinstance(value, list):
            return self.each(value, depth)
        if isinstance(value, (dict, Mapping)):
            return self.mapping(value, depth)
        if isinstance(value, (bytes, bytearray)):
            return {"$bytes": binascii.b2a_base64(value, newline=False).decode()}
        if isinstance(value, MappingView):
            return self.each(list(value), depth)  # type: ignore[call-overload]
        if isinstance(value, Set):
            return {
                "$frozenset" if isinstance(value, frozenset) else "$set": self.each(value, depth)
            }
        if isinstance(value, numbers.Integral):
            return int(value)
        if isinstance(value, numbers.Real):
            return float(value)
        handle = value if isinstance(value, Handle) else self.to_handle(value)
        return {"$handle": [handle.number, handle.type_name, handle.text]}

    def each(self, items: Any, depth: int) -> list[object]:
        self.room -= len(items) + 1
        if depth >= MAX_DEPTH:
            raise WireError(_TOO_DEEP)
        if self.room < 0:
            raise WireError(_TOO_MANY)
        return [item if type(item) in _SCALARS else self.pack(item, depth + 1) for item in items]

    def mapping(self, value: Mapping[object, object], depth: int) -> object:
        values = self.each(value.values(), depth)
        if set(map(type, value)) <= {str} and not (len(value) == 1 and next(iter(value)) in _TAGS):
            return dict(zip(value, values, strict=False))
        return {"$dict": [*self.each(value.keys(), depth), *values]}


def _keys(keys: list[Any]) -> list[Any]:
    if len(keys) > MAX_KEYS or len(keys) - len(set(map(hash, keys))) > 100:
        raise WireError("it has too many keys")
    return keys


def _dict(items: list[Any]) -> dict[object, object]:
    half = len(items) // 2
    return dict(zip(_keys(items[:half]), items[half:], strict=True))


_TAGS: dict[Any, Callable[[Any], object]] = {
    "$tuple": tuple,
    "$dict": _dict,
    "$set": lambda items: set(_keys(items)),
    "$frozenset": lambda items: frozenset(_keys(items)),
    "$bytes": binascii.a2b_base64,
    "$handle": lambda fields: Handle(*fields),
}


def _integer(digits: str) -> int:
    if len(digits) > MAX_DIGITS:
        raise WireError(_TOO_LONG)
    return int(digits)


def parser(
    from_handle: Callable[[Handle], object] | None = None, **options: Any
) -> Callable[[bytes], Any]:
    """A function that reads a line from a trusted writer, under no limits."""
    tags = dict(_TAGS)
    if from_handle:
        tags["$handle"] = lambda fields: from_handle(Handle(*fields))

    def untag(value: dict[str, Any]) -> object:
        if len(value) == 1:
            ((key, content),) = value.items()
            if key in tags:
                if type(content) is not (str if key == "$bytes" else list):
                    raise TypeError(key)
                return tags[key](content)
        return value

    parse = json.JSONDecoder(object_hook=untag, **options).decode
    return lambda line: parse(line.decode("utf-8", "surrogatepass"))


_parse_short = parser()
_parse_long = parser(parse_int=_integer)


def decode(line: bytes) -> Any:
    """Read a line of any origin in bounded time and memory, or raise WireError."""
    if len(line) > MAX_BYTES:
        raise WireError(TOO_LARGE)
    if len(line) > MAX_ITEMS and weight(line) > 4 * MAX_ITEMS:
        raise WireError(_TOO_MANY)
    try:
        value = (_parse_long if len(line) > MAX_DIGITS else _parse_short)(line)
    except WireError:
        raise
    except RecursionError as error:
        raise WireError(_TOO_DEEP) from error
    except (ValueError, TypeError) as error:
        raise WireError(MALFORMED) from error
    if len(line) > 2 * MAX_DEPTH and line.count(b"[") + line.count(b"{") > MAX_DEPTH:
        _check_depth(value)
    return value


def weight(data: bytes) -> int:
    """An upper bound on the number of values that decoding would make."""
    return 1 + sum(map(data.count, (b",", b"[", b"{", b":")))


def _check_depth(value: object) -> None:
    level: list[Any] = [value]
    for _ in range(MAX_DEPTH + 1):
        level = [
            item
            for parent in level
            if type(parent) in (list, tuple, dict, set, frozenset)
            for item in ((*parent, *parent.values()) if type(parent) is dict else parent)
        ]
        if not level:
            return
    raise WireError(_TOO_DEEP)
