"""Plain data as one line of JSON, in both directions.

None, bools, numbers, strings, lists and dicts with string keys are ordinary JSON. Every other value
is an object with one tag for a key. There are no references, so a decoded value is a tree no larger
than its line, and cannot be cyclic or exponentially shared.
"""

import binascii
import json
import marshal
import numbers
from collections.abc import Callable, Mapping, MappingView, Set
from typing import Any

MAX_BYTES = 4 << 20
MAX_ITEMS = 250_000
MAX_DEPTH = 320
MAX_DIGITS = 4_000
MAX_KEYS = 20_000
"""In a set, or in a dict with keys other than strings: their hashes can be made to collide."""

_MARSHAL_VERSION = 2
"""The last without references, so that equal values pack alike and share nothing."""
_STRINGS = frozenset({str})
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


def encode(
    value: object, to_handle: Callable[[object], Handle] = _no_handles, room: int = MAX_ITEMS
) -> bytes:
    """The value as a line, without its line end. Subclasses cross as the plain type."""
    try:
        text = _quote(value) if type(value) is str else _write(value, 0, [room, to_handle])
        # Not escaped to ASCII, or two lone surrogates would come back as one character.
        return text.encode("utf-8", "surrogatepass")
    except WireError:
        raise
    except ValueError as error:
        raise WireError(_TOO_LONG) from error


def _write(value: Any, depth: int, state: list[Any]) -> str:
    """`state` is the room left for items, and `to_handle`. Every answer comes here."""
    kind = type(value)
    if kind is str:
        return _quote(value)
    if kind is not tuple and kind is not list and kind is not dict:
        return _write_other(value, depth, state)
    state[0] -= len(value) + 1
    if depth >= MAX_DEPTH or state[0] < 0:
        raise WireError(_TOO_DEEP if depth >= MAX_DEPTH else _TOO_MANY)
    depth += 1
    if kind is dict:
        return _write_dict(value, depth, state)
    if len(value) == 2:  # worth its own lines: trees are made of pairs
        first, second = value
        first = _quote(first) if type(first) is str else _write(first, depth, state)
        second = _quote(second) if type(second) is str else _write(second, depth, state)
        items = f"{first},{second}"
    elif _SCALARS.issuperset(map(type, value)):
        items = _flat(value)[1:-1]
    else:
        items = ",".join([_write(item, depth, state) for item in value])
    return f'{{"$tuple":[{items}]}}' if kind is tuple else f"[{items}]"


def _write_dict(value: dict[Any, Any], depth: int, state: list[Any]) -> str:
    if not _STRINGS.issuperset(map(type, value)) or (
        len(value) == 1 and value.keys() <= _TAGS.keys()
    ):
        return f'{{"$dict":{_write([*value, *value.values()], depth - 1, state)}}}'
    if _SCALARS.issuperset(map(type, value.values())):
        return _flat(value)
    pairs = []
    for key, item in value.items():  # a comprehension would cost a third stack frame a level
        pairs.append(f"{_quote(key)}:{_write(item, depth, state)}")
    return f"{{{','.join(pairs)}}}"


def _write_other(value: Any, depth: int, state: list[Any]) -> str:
    if isinstance(value, (str, int, float)) or value is None:
        return _flat(value)
    if isinstance(value, (bytes, bytearray)):
        return f'{{"$bytes":"{binascii.b2a_base64(value, newline=False).decode()}"}}'
    for likes, plain in _LOOK_ALIKES:
        if isinstance(value, likes):
            return _write(plain(value), depth, state)
    if isinstance(value, Set):
        tag = "$frozenset" if isinstance(value, frozenset) else "$set"
        return f'{{"{tag}":{_write(list(value), depth, state)}}}'
    handle = value if isinstance(value, Handle) else state[1](value)
    return _flat({"$handle": [handle.number, handle.type_name, handle.text]})


_LOOK_ALIKES: tuple[tuple[Any, Any], ...] = (
    (tuple, tuple),
    ((list, MappingView), list),
    (Mapping, dict),
    (numbers.Integral, int),
    (numbers.Real, float),
)
_quote = json.encoder.encode_basestring
# What JSONEncoder makes anew for each value, which costs more than encoding a small one.
_flat_parts = json.encoder.c_make_encoder(  # type: ignore[attr-defined]
    None, None, _quote, None, ":", ",", False, False, True
)


def _flat(value: object) -> str:
    return "".join(_flat_parts(value, 0))


def pack(args: list[Any]) -> bytes:
    """Arguments in a form that is much quicker to write and read, or ValueError if not plain.

    It is marshal's, so it only ever travels into a sandbox: the host unpacks only what it packed.
    """
    return binascii.b2a_hex(marshal.dumps(args, _MARSHAL_VERSION))  # thrice as quick as base64


def unpack(packed: bytes) -> list[Any]:
    args: list[Any] = marshal.loads(binascii.a2b_hex(packed))
    return args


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
        if len(value) != 1:
            return value
        if type(content := value.get("$tuple")) is list:
            return tuple(content)
        ((key, content),) = value.items()
        if key not in tags:
            return value
        if type(content) is not (str if key == "$bytes" else list):
            raise TypeError(key)
        return tags[key](content)

    scan_tagged, scan_plain = (
        json.JSONDecoder(object_hook=hook, **options).scan_once  # type: ignore[attr-defined]
        for hook in (untag, None)
    )

    def parse(line: bytes) -> Any:
        text = line.decode("utf-8", "surrogatepass")
        try:
            value, end = (scan_tagged if '{"$' in text else scan_plain)(text, 0)
        except StopIteration:
            raise ValueError("a value is missing") from None
        if end != len(text):
            raise ValueError("data after the value")
        return value

    return parse


_parse_short = parser()
_parse_long = parser(parse_int=_integer)


def decode(line: bytes) -> Any:
    """Read a line of any origin in bounded time and memory, or raise WireError."""
    size = len(line)
    if size > MAX_BYTES:
        raise WireError(TOO_LARGE)
    if size > MAX_ITEMS and weight(line) > 4 * MAX_ITEMS:
        raise WireError(_TOO_MANY)
    try:
        value = (_parse_long if size > MAX_DIGITS else _parse_short)(line)
    except WireError:
        raise
    except RecursionError as error:
        raise WireError(_TOO_DEEP) from error
    except (ValueError, TypeError) as error:
        raise WireError(MALFORMED) from error
    if size > 2 * MAX_DEPTH and line.count(b"[") + line.count(b"{") > MAX_DEPTH:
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
