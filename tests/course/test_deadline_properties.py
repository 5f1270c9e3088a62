"""Properties of deadlines and extensions, on generated policies near a change of the clocks."""

from datetime import UTC, datetime, timedelta
from decimal import Decimal

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from grader.course.late_policy import LatePolicy
from grader.course.overrides import parse_extension
from tests.course.deadlines import CLOCK_CHANGES, extensions_near, penalties, times_near

pytestmark = pytest.mark.system  # these are long sweeps


@st.composite
def cases(draw):
    """Return a policy's keys, an extension as staff write it, and a submission time."""
    zone, change = draw(st.sampled_from(CLOCK_CHANGES))
    keys = {"deadline": draw(times_near(change)), "zone": zone, **draw(penalties)}
    return keys, draw(extensions_near(change)), draw(times_near(change))


def berlin_case(deadline, extension, submitted_at):
    keys = {"deadline": deadline, "zone": "Europe/Berlin", "percent_per_day": 10}
    return keys, extension, datetime.fromisoformat(submitted_at)


@settings(max_examples=100)
@given(cases())
# In these two, the extension is later, but its next day ends earlier than the deadline's does.
@example(berlin_case("2026-10-25 02:45+02:00", "2026-10-25 02:15+01:00", "2026-10-26 02:30+01:00"))
@example(berlin_case("2026-03-28 02:30+01:00", "0.5 hours", "2026-03-29 03:15+02:00"))
def test_an_extension_never_makes_a_deadline_earlier_or_a_score_lower(case):
    keys, text, submitted_at = case
    policy, extension = LatePolicy(**keys), parse_extension(text)
    # Canvas gives a late mark in place of a time.
    for time, marked_late in (submitted_at, None), (None, True):
        usual, extended = (
            policy.apply_penalty(policy.assess(time, marked_late, given), Decimal(80), Decimal(100))
            for given in (None, extension)
        )
        assert 0 <= usual <= extended <= 80
    if extension != "waived":
        assert policy.due_time(extension).astimezone(UTC) >= policy.deadline


@given(cases())
@example(berlin_case("2026-10-25 02:30+01:00", "", "2026-10-25 02:15+01:00"))
def test_work_is_late_exactly_when_it_arrives_after_the_deadline_and_the_grace_period(case):
    keys, _, submitted_at = case
    policy = LatePolicy(**keys)
    is_late = submitted_at - policy.deadline > timedelta(minutes=policy.grace_minutes)
    assert bool(policy.assess(submitted_at, None, None).label) == is_late
