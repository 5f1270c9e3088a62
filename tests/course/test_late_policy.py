"""Late penalties, extensions and the policy file."""

from datetime import datetime

import pytest

from grader.core.errors import UsageError
from tests.course.helpers import (
    MOODLE,
    POLICY,
    load_class,
    make_receipt,
    select_columns,
    write_outputs,
)
from tests.reporting.reports import scored_report


def grade_submitted_at(folder, when, policy=POLICY, score=80, **options):
    """Return the final score and the lateness of a submission made at this time."""
    receipt = make_receipt("a", submitted_at=datetime.fromisoformat(when))
    [row] = write_outputs(
        folder, [receipt], [scored_report("a", score)], late_policy=policy, **options
    )
    return row["score"], row["lateness"]


@pytest.mark.parametrize(
    ("when", "expected"),
    [
        ("2026-10-24 12:10:00", ("80", "")),
        ("2026-10-24 12:10:01", ("72", "1 day late")),
        ("2026-10-24 10:10:00+00:00", ("80", "")),
        ("2026-10-24 06:11:00-04:00", ("72", "1 day late")),
        ("2026-10-25 12:10:00", ("72", "1 day late")),
        ("2026-10-25 12:10:01", ("64", "2 days late")),
        ("2026-11-03 12:00:00", ("52", "10 days late")),
    ],
)
def test_each_started_day_adds_a_penalty_up_to_the_maximum(tmp_path, when, expected):
    assert grade_submitted_at(tmp_path, when) == expected


def test_the_23_hour_day_in_spring_counts_as_one_day(tmp_path):
    policy = POLICY.replace("10-24", "03-28")
    assert grade_submitted_at(tmp_path, "2026-03-29 12:11", policy)[1] == "2 days late"


def test_arithmetic_is_exact_and_never_below_zero(tmp_path):
    policy = POLICY.replace("day = 10", "day = 0.1")
    assert grade_submitted_at(tmp_path, "2026-10-27 09:00", policy, "33.3")[0] == "33.2001"
    policy = POLICY + 'percent_of = "maximum"'
    assert grade_submitted_at(tmp_path, "2026-10-25 09:00", policy)[0] == "70"
    assert grade_submitted_at(tmp_path, "2026-10-25 09:00", policy, 5)[0] == "0"


@pytest.mark.parametrize(
    ("extension", "score"),
    [
        *((text, "80") for text in ("3", "3 days", "72h", "Waived", "2026-10-26", "26.10.2026")),
        *((text, "80") for text in ("10/26/2026 6:00 PM", "26/10/2026 18:00", "26 Oct 2026")),
        *((text, "72") for text in ("2 days", '"1,5"', "2026-10-26 17:00", "2026-10-26T16:00Z")),
        ("1 day", "64"),
    ],
)
def test_an_extension_moves_the_deadline(tmp_path, extension, score):
    overrides = f"id,extension\na,{extension}\n"
    assert grade_submitted_at(tmp_path, "2026-10-26 18:00", overrides=overrides)[0] == score


def test_a_late_mark_without_a_time_costs_the_flat_penalty_or_is_flagged(tmp_path):
    receipts = [make_receipt(id, "canvas", late=id != "a") for id in "abcd"] + [make_receipt("e")]
    reports = [scored_report(id, 80) for id in "abcde"]
    overrides = "id,extension\nc,waived\nd,2 days\n"
    rows = write_outputs(
        tmp_path, receipts, reports, late_policy="flat_percent = 25", overrides=overrides
    )
    flag = "Lateness could not be judged"
    assert select_columns(rows, "score", "late_penalty", "attention") == [
        ("80", "", ""),
        ("60", "20", ""),
        ("80", "", ""),
        ("80", "", flag),
        ("80", "", flag),
    ]
    rows = write_outputs(tmp_path, receipts, reports, late_policy=POLICY)
    assert select_columns(rows[:2], "score", "attention") == [("80", ""), ("80", flag)]


def test_moodle_times_come_from_the_worksheet(tmp_path):
    receipts = [make_receipt(id, "moodle", "", id) for id in ("11", "12")]
    policy = POLICY.replace("10-24", "10-10")
    rows = write_outputs(
        tmp_path,
        receipts,
        [scored_report("11"), scored_report("12")],
        roster=MOODLE,
        late_policy=policy,
    )
    assert select_columns(rows[:2], "score") == [("100",), ("80",)]


def test_a_policy_file_has_no_limit_on_decimal_places(tmp_path):
    policy = POLICY.replace("day = 10", "day = 0.0000001")
    assert grade_submitted_at(tmp_path, "2026-10-25 09:00", policy, 100)[0] == "99.9999999"


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("Berlin", "Berlim", "line 2: zone: .*Did you mean 'Europe/Berlin'"),
        ("grace_minutes", "grace_minute", "line 3: .*Did you mean 'grace_minutes'"),
        ("day = 10", "day = 110", "line 4: percent_per_day: .*100"),
        ("day = 10", "day = nan", "line 4: percent_per_day"),
        ("day = 10", "day = 10%", "not valid TOML.*line 4"),
        ("2026-10-24 12:00:00", '"Friday"', "line 1: deadline: 'Friday' is not a date"),
        ("24 12:00", "25 02:30", "the clocks change"),
        ("zone", "#", "needs a zone"),
        ("deadline", "#", "need a deadline"),
        ("percent_per_day", "#", "sets no penalty"),
        ("deadline", "novelty = 1\nversion = 2\ndeadline", "line 2: version: .*newer release"),
    ],
)
def test_a_bad_policy_is_refused_with_the_cause(tmp_path, old, new, cause):
    with pytest.raises(UsageError, match=cause):
        load_class(tmp_path, [], late_policy=POLICY.replace(old, new))
