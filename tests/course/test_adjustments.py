from datetime import datetime

import pytest

from grader.core.errors import UsageError
from grader.core.submission import Person, Receipt
from tests.course.classes import CANVAS, LIST, MOODLE, columns, load, receipt, run
from tests.reporting.reports import scored_report, ungraded_report

# Berlin's clocks go back on the night after this deadline.
POLICY = """\
deadline = 2026-10-24 12:00:00
zone = "Europe/Berlin"
grace_minutes = 10
percent_per_day = 10
max_percent = 35
"""


def late(folder, when, policy=POLICY, score=80, **options):
    handed_in = receipt("a", submitted_at=datetime.fromisoformat(when))
    [row] = run(folder, [handed_in], [scored_report("a", score)], late_policy=policy, **options)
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
def test_each_day_begun_costs_up_to_the_cap(tmp_path, when, expected):
    assert late(tmp_path, when) == expected


def test_a_short_day_in_spring_is_a_day(tmp_path):
    policy = POLICY.replace("10-24", "03-28")
    assert late(tmp_path, "2026-03-29 12:11", policy)[1] == "2 days late"


def test_arithmetic_is_exact_and_never_below_zero(tmp_path):
    policy = POLICY.replace("day = 10", "day = 0.1")
    assert late(tmp_path, "2026-10-27 09:00", policy, "33.3")[0] == "33.2001"
    policy = POLICY + 'percent_of = "maximum"'
    assert late(tmp_path, "2026-10-25 09:00", policy)[0] == "70"
    assert late(tmp_path, "2026-10-25 09:00", policy, 5)[0] == "0"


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
    assert late(tmp_path, "2026-10-26 18:00", overrides=overrides)[0] == score


def test_a_site_that_only_says_late(tmp_path):
    receipts = [receipt(id, "canvas", late=id != "a") for id in "abcd"] + [receipt("e")]
    reports = [scored_report(id, 80) for id in "abcde"]
    overrides = "id,extension\nc,waived\nd,2 days\n"
    rows = run(tmp_path, receipts, reports, late_policy="flat_percent = 25", overrides=overrides)
    doubt = "Lateness could not be judged"
    assert columns(rows, "score", "late_penalty", "attention") == [
        ("80", "", ""),
        ("60", "20", ""),
        ("80", "", ""),
        ("80", "", doubt),
        ("80", "", doubt),
    ]
    rows = run(tmp_path, receipts, reports, late_policy=POLICY)
    assert columns(rows[:2], "score", "attention") == [("80", ""), ("80", doubt)]


def test_moodle_times_come_from_the_worksheet(tmp_path):
    receipts = [receipt(id, "moodle", "", id) for id in ("11", "12")]
    policy = POLICY.replace("10-24", "10-10")
    rows = run(
        tmp_path,
        receipts,
        [scored_report("11"), scored_report("12")],
        roster=MOODLE,
        late_policy=policy,
    )
    assert columns(rows[:2], "score") == [("100",), ("80",)]


def test_an_override_is_final_is_shown_and_leaves_the_stored_report_alone(tmp_path):
    receipts = [receipt("0071", late=True), receipt("0072"), receipt("late", late=True)]
    reports = [scored_report("0071", 40), ungraded_report("0072"), scored_report("late", 50)]
    overrides = "ID;Score;Reason\n71;72,5;Regraded\nstudent-b@example.org;0;\n0073;100;On paper\n"
    options = {"roster": LIST, "overrides": overrides, "late_policy": "flat_percent = 10"}
    rows = run(tmp_path, receipts, reports, **options)
    assert columns(rows, "status", "score", "raw_score", "reason", "attention") == [
        ("graded", "72.5", "40", "Regraded", ""),
        ("rejected", "0", "", "", ""),
        ("graded", "45", "50", "", "Not on the roster"),
        ("missing", "100", "", "On paper", ""),
    ]
    out = tmp_path / "out"
    assert (out / "reports/0071.json").read_text("utf-8") == reports[0].model_dump_json()
    page = (out / "feedback/0071.html").read_text("utf-8")
    assert all(text in page for text in ("<strong>72.5<", "earned 40 of 100", "Regraded"))
    assert "costs 10%: 5 points" in (out / "feedback/late.html").read_text("utf-8")


def test_one_members_override_is_neither_given_nor_shown_to_the_group(tmp_path):
    pair = [Receipt("pair", "gradescope", (Person("", ("1",)), Person("", ("2",))))]
    rows = run(
        tmp_path, pair, [scored_report("pair", 80)], overrides="id,score,reason\n2,95,Illness\n"
    )
    assert columns(rows, "score") == [("80",), ("95",)]
    assert "Illness" not in (tmp_path / "out/feedback/pair.html").read_text("utf-8")
    rows = run(tmp_path, pair, [scored_report("pair", 80)], overrides="id,score\npair,95\n")
    assert columns(rows, "score") == [("95",), ("95",)]


def test_a_group_that_goes_by_one_members_address(tmp_path):
    pair = [Receipt("a@x", "gradescope", (Person("", ("1", "a@x")), Person("", ("2", "b@x"))))]
    with pytest.raises(UsageError, match="could mean more than one student"):
        load(tmp_path, pair, overrides="id,score\na@x,95\n")
    pair = [Receipt("a@x", "gradescope", (Person("", ("a@x",)), Person("", ("b@x",))))]
    rows = run(tmp_path, pair, [scored_report("a@x", 80)], overrides="id,score\na@x,95\n")
    assert columns(rows, "score") == [("95",), ("80",)]


@pytest.mark.parametrize(
    ("overrides", "cause"),
    [
        ("id,score\nstudent-x,5\n", "line 2: no submission or student .* Did you mean"),
        ("id,score\n1002,5\n", "line 2: '1002' could mean more than one student"),
        ("id,score\na,5\n\nstudent-a,6\n", "line 4: .*already has an override .*line 2"),
        ("id,score\na,101\n", "line 2: the score 101 is above the maximum of 100"),
        *((f"id,score\na,{bad}\n", "line 2: the score") for bad in ("-5", "+5", "NaN", "5%")),
        ("id,score\na,72,5\n", "line 2: there are more cells"),
        ("id,score,reason\na,72,5\n", "line 2: .*decimal comma"),
        ("id,score\n,5\n", "line 2: the id is missing"),
        ("id,score,reason\na,,Ill\n", "line 2: 'a' has neither"),
        ("id,score,extention\na,5,\n", "line 1: .*Did you mean 'extension'"),
        ("id,score,score\na,5,6\n", "line 1: two columns"),
        ("name,score\na,5\n", "line 1: the header needs id"),
        ("id,extension\na,11/12/2026\n", "line 2: .*day or the month first"),
        ("id,extension\na,2026-02-30\n", "line 2: .*not a date"),
        ("id,extension\na,9999-12-31\n", "line 2: .*not a date"),
        ("id,extension\na,46321\n", "line 2: .*over a year"),
        ("id,extension\na,2025-10-26\n", "line 2: .*before the deadline"),
    ],
)
def test_mistakes_in_overrides(tmp_path, overrides, cause):
    receipts = [receipt("a", "canvas", "astudent", "1001")]
    with pytest.raises(UsageError, match=cause):
        load(tmp_path, receipts, roster=CANVAS, overrides=overrides, late_policy=POLICY)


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
def test_mistakes_in_the_policy(tmp_path, old, new, cause):
    with pytest.raises(UsageError, match=cause):
        load(tmp_path, [], late_policy=POLICY.replace(old, new))
