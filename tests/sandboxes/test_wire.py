"""The wire format keeps plain data intact, and rejects values that could exhaust the host."""

import collections
import fractions
import math
import types

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sandboxes.guest import wire

texts = st.text(st.characters() | st.characters(categories=["Cs"])) | st.sampled_from(
    ["$tuple", "$dict", "$handle", "\ud83d\ude00"]
)
scalars = (
    st.none() | st.booleans() | st.integers() | st.floats(allow_nan=False) | texts | st.binary()
)
keys = st.recursive(scalars, lambda inner: st.tuples(inner, inner), max_leaves=3)
values = st.recursive(
    keys | st.sets(st.integers(0, 7)) | st.frozensets(st.integers(0, 7)),
    lambda inner: st.lists(inner) | st.lists(inner).map(tuple) | st.dictionaries(keys, inner),
    max_leaves=10,
)


def make_nested_tuple(depth):
    value = "x"
    for _ in range(depth):
        value = (value,)
    return value


@given(values)
def test_plain_data_round_trips_as_one_line(value):
    line = wire.encode(value)
    assert b"\n" not in line
    assert b"\r" not in line
    assert repr(wire.decode(line)) == repr(value)


@pytest.mark.parametrize(
    ("value", "plain"),
    [
        (collections.Counter("aab"), {"a": 2, "b": 1}),
        (types.MappingProxyType({1: 2}), {1: 2}),
        (collections.namedtuple("Node", "left right")("a", "b"), ("a", "b")),
        ({"a": 1}.items(), [("a", 1)]),
        (bytearray(b"a"), b"a"),
        (fractions.Fraction(1, 4), 0.25),
        (math.inf, math.inf),
    ],
)
def test_similar_types_are_sent_as_the_plain_type(value, plain):
    assert repr(wire.decode(wire.encode(value))) == repr(plain)


def test_nesting_is_allowed_up_to_the_depth_limit():
    assert wire.decode(wire.encode(make_nested_tuple(wire.MAX_DEPTH))) == make_nested_tuple(
        wire.MAX_DEPTH
    )
    with pytest.raises(wire.WireError, match="nested"):
        wire.encode(make_nested_tuple(wire.MAX_DEPTH + 1))


def test_cyclic_shared_and_huge_values_are_rejected():
    cyclic = []
    cyclic.append(cyclic)
    shared = "x"
    for _ in range(60):
        shared = [shared, shared]
    for value, cause in [(cyclic, "contains itself"), (shared, "items"), (10**5000, "digits")]:
        with pytest.raises(wire.WireError, match=cause):
            wire.encode(value)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        (b"[" * 400 + b"]" * 400, "nested"),
        (b"[" * 200_000, "nested"),
        (b"9" * 4100, "digits"),
        (b"[" + b"[]," * 600_000 + b"0]", "items"),
        (b'"' + b"x" * wire.MAX_BYTES + b'"', "larger"),
        (wire.encode({n * (2**61 - 1) for n in range(200)}), "keys"),
        (b'{"$set":[[]]}', "format"),
        (b'{"$tuple":5}', "format"),
        (b'{"$dict":[1]}', "format"),
        (b'{"$handle":[1,2,3]}', "format"),
        (b"\xff", "format"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_forged_lines_are_rejected(line, cause):
    with pytest.raises(wire.WireError, match=cause):
        wire.decode(line)
