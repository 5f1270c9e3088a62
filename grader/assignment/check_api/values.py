"""Comparing plain data, and writing it as Python."""

import math
from itertools import groupby
from typing import Any

TOLERANCE = 1e-9
_SEQUENCES = (list, tuple)


def values_equal(actual: Any, expected: Any) -> bool:
    """Equality in which a list and a tuple are alike, and floats may differ by the tolerance."""
    if actual == expected:
        return True
    if isinstance(actual, _SEQUENCES) and isinstance(expected, _SEQUENCES):
        return len(actual) == len(expected) and all(map(values_equal, actual, expected))
    if isinstance(actual, dict) and isinstance(expected, dict):
        return actual.keys() == expected.keys() and all(
            values_equal(actual[k], expected[k]) for k in actual
        )
    if {type(actual), type(expected)} in ({float}, {int, float}):
        try:
            return math.isclose(actual, expected, rel_tol=TOLERANCE)
        except OverflowError:
            return False
    return False


def to_literal(value: Any, brief: bool = False) -> str:
    """Python for the value, in ASCII, so that look-alike and invisible characters show.

    With `brief`, long repetitive strings are written as products, to keep a call short to paste.
    """
    if isinstance(value, dict):
        pairs = [
            f"{to_literal(key, brief)}: {to_literal(item, brief)}" for key, item in value.items()
        ]
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, (list, tuple, set, frozenset)):
        items = [to_literal(item, brief) for item in value]
        if isinstance(value, list):
            return f"[{', '.join(items)}]"
        if isinstance(value, tuple):
            return f"({', '.join(items)}{',' * (len(items) == 1)})"
        braces = "{" + ", ".join(sorted(items)) + "}" if items else "set()"
        return f"frozenset({braces})" if isinstance(value, frozenset) else braces
    if isinstance(value, float) and not math.isfinite(value):
        return f"float('{value}')"
    if brief and isinstance(value, (str, bytes)) and len(value) > 60:
        return min(ascii(value), _as_period(value), _as_runs(value), key=len)
    return ascii(value)


def _as_period(text: Any) -> str:
    start = text[:30]
    for period in (n for n in range(1, min(len(text) // 2, 400)) if text.startswith(start, n)):
        times, rest = divmod(len(text), period)
        if text[:period] * times == text[: len(text) - rest]:
            return f"{text[:period]!a} * {times}" + (f" + {text[-rest:]!a}" if rest else "")
    return ascii(text)


def _as_runs(text: Any) -> str:
    parts, plain, place = [], 0, 0
    for _, run in groupby(text):
        length = len(list(run))
        if length > 12:
            parts += [ascii(text[plain:place])] * (plain < place)
            parts.append(f"{text[place : place + 1]!a} * {length}")
            plain = place + length
        place += length
    return " + ".join(parts + [ascii(text[plain:])] * (plain < place))


def ordered_like(actual: Any, expected: Any) -> Any:
    """A dict with its keys in the other's order, so that the first difference is a real one."""
    if isinstance(actual, dict) and isinstance(expected, dict):
        return {key: actual[key] for key in expected if key in actual} | actual
    if isinstance(actual, _SEQUENCES) and isinstance(expected, _SEQUENCES):
        return type(expected)([*map(ordered_like, actual, expected), *actual[len(expected) :]])
    return actual
