"""The check API's helpers for values, return types and points."""

from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from grader import Task, expect
from grader.assignment.check_api.points import as_points, split_points
from grader.assignment.check_api.return_types import type_matcher
from grader.assignment.check_api.values import to_literal, values_equal
from grader.core.errors import AssignmentError

runs = st.lists(st.tuples(st.text(max_size=3), st.integers(1, 40)), max_size=4).map(
    lambda parts: "".join(part * times for part, times in parts)
)
plain = st.recursive(
    st.none() | st.integers() | st.floats(allow_nan=False) | runs | runs.map(str.encode),
    lambda inner: st.lists(inner) | st.lists(inner).map(tuple) | st.dictionaries(runs, inner),
    max_leaves=5,
)


@given(plain | st.sets(st.integers()) | st.frozensets(st.integers()), st.booleans())
def test_a_literal_is_ascii_python_for_the_value(value, brief):
    text = to_literal(value, brief)
    assert text.isascii()
    assert eval(text) == value


def test_lists_equal_tuples_and_floats_have_a_tolerance():
    assert values_equal({"a": [(1, 0.1 + 0.2)]}, {"a": ([1, 0.3],)})
    assert not values_equal(1.0, 1.00000001)
    assert not values_equal(10**9, 10**9 + 1)
    assert not values_equal(10**400, 1.0)
    assert not values_equal(float("nan"), 1.0)
    assert not values_equal("ab", ["a", "b"])


def test_expect_lines_up_dicts_so_that_order_is_no_difference():
    with pytest.raises(AssertionError) as caught:
        expect({"b": 2, "a": 1}, equals={"a": 1, "b": 3})
    assert caught.value.actual == "{'a': 1, 'b': 2}"


@pytest.mark.parametrize(
    ("annotation", "good", "bad"),
    [
        (int, 1, True),
        (float, 1, "1"),
        (list[int], (1, 2), [1, "2"]),
        (tuple[str, int], ["a", 1], ("a", 1, 2)),
        (dict[str, list[int]], {"a": [1]}, {"a": [[1]]}),
        (list[str | tuple[int, int]], ["a", [1, 2]], ["a", [1]]),
        (str | None, None, b""),
    ],
)
def test_a_return_type_accepts_only_matching_values(annotation, good, bad):
    assert type_matcher(annotation)(good)
    assert not type_matcher(annotation)(bad)


@given(st.integers(100, 100_000), st.lists(st.integers(1, 20), min_size=1, max_size=5))
def test_shared_points_add_up_exactly(hundredths, weights):
    total = Decimal(hundredths) / 100
    parts = split_points(total, list(map(Decimal, weights)))
    assert sum(parts) == total
    assert all(as_points(part) > 0 for part in parts)


@pytest.mark.parametrize("number", [-1, 0.001, float("inf"), float("nan"), "5", True])
def test_impossible_points_are_refused(number):
    with pytest.raises(AssignmentError, match="Points must be a number from 0"):
        as_points(number)


def test_a_check_without_a_docstring_is_refused():
    with pytest.raises(AssignmentError, match="docstring"):
        Task("f", cases=[(1,)]).check(points=1)(lambda x, answer: None)
