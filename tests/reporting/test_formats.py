import json
import re
from typing import get_args

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from junitparser import Error, Failure, JUnitXml, Skipped
from markdown_it import MarkdownIt

from grader.core.errors import UsageError
from grader.core.report import Drawing, Frame, Node, Report
from grader.reporting.formats.github import render_summary
from grader.reporting.formats.registry import Format, render
from tests.reporting.ci_log import parse_workflow_commands
from tests.reporting.reports import graded_report, make_check, ungraded_report, wrong_bits

PIECES = [
    *("::", ":", "#", "##[", "[", "error]", "add-mask::", "\n", "\r", " ", "\t", "\xa0", "\u3000"),
    *("%0A", ",", "\0", "\ud800", "\x1b[2J", "\x85", "```", "<b>", "]]>", "![x](y)", "x" * 70),
]
tricky_text = st.lists(st.sampled_from(PIECES), max_size=12).map("".join)
MIXED = graded_report(
    "student-a",
    make_check("compress.empty", 1),
    wrong_bits(),
    make_check("decompress.text", 5, "skipped", message="Not run."),
    wrong_bits("decompress.secret", 5, hidden=True, example={"call": "decompress('SECRET')"}),
    notes=("A note.",),
).for_student()


def junit_cases(report, folder=""):
    suites = JUnitXml.fromstring(render(report, "junit", folder).encode())
    return [case for suite in suites for case in suite]


def report_quoting(text):
    """Return a report with the text in every field that a student can control."""
    frame = Frame(file=text, line=1, function=text, source=text)
    example = dict.fromkeys(("call", "expected", "actual", "printed"), text)
    example |= {"traceback": (frame,), "drawings": (Drawing(caption=text, root=Node(label=text)),)}
    return graded_report(
        text,
        wrong_bits(example=example, message=text, location=frame),
        wrong_bits("decompress.text", example=example | {"differs_at": 0}, message=text),
        notes=(text,),
    )


@settings(max_examples=60)
@given(tricky_text)
@example("\n::add-mask::x\n  ::stop-commands::x\nsay ##[error]x ###[group]")
def test_no_format_lets_a_student_inject_ci_commands(text):
    for report in report_quoting(text), ungraded_report("student-a", "rejected", text):
        for format in set(get_args(Format)) - {"github"}:
            assert parse_workflow_commands(render(report, format)) == []
        commands = parse_workflow_commands(render(report, "github"))
        assert {name for name, _, _ in commands} <= {"error", "notice"}
        assert all(set(properties) <= {"file", "line", "title"} for _, properties, _ in commands)
        assert len(commands) == (4 if report.checks else 1)


@settings(max_examples=60)
@given(tricky_text)
def test_escaping_keeps_the_text_and_the_files_stay_valid(text):
    report = report_quoting(text)
    assert Report.model_validate_json(render(report, "json")) == report
    assert (junit_cases(report)[0].system_out or "") == report.notes[0]
    assert json.loads(render(report, "gradescope"))["output"].endswith(report.notes[0])
    assert json.loads(render(report, "classroom50"))["score"] == 0


@settings(max_examples=60)
@given(tricky_text)
def test_a_students_text_is_never_markup_in_the_summary(text):
    def tags(text):
        page = MarkdownIt("commonmark").enable("table").render(render_summary(report_quoting(text)))
        return re.findall(r"<\w+", page)

    assert tags(text) == tags("plain")


@pytest.mark.parametrize("format", get_args(Format))
def test_hidden_inputs_are_in_no_format(format):
    assert "SECRET" not in render(MIXED, format)


def test_annotations_point_at_the_students_line():
    location = Frame(file="a,b: 100%.py", line=3)
    (name, properties, message), _ = parse_workflow_commands(
        render(graded_report("student-a", wrong_bits(location=location)), "github", "hw")
    )
    assert (name, properties["file"], properties["line"]) == ("error", "hw/a,b: 100%.py", "3")
    assert "\nTry       compress('ab')\n" in message


def test_annotations_and_summary_stay_within_githubs_limits():
    long = {"call": "\n".join(["%" * 3000] * 9)}
    checks = [wrong_bits(f"t{n}.c", example=long, message=f"Error {n}.") for n in range(50)]
    report = graded_report("student-a", *checks, notes=[f"Note {n}." for n in range(30)])
    log = render(report, "github")
    assert [name for name, _, _ in parse_workflow_commands(log)] == ["error"] * 10 + ["notice"] * 10
    assert parse_workflow_commands(log)[-1][2].startswith("Score: 0/450")
    assert max(len(line.split("::")[2]) for line in log.splitlines() if line[:2] == "::") <= 4096
    assert 800_000 < len(render_summary(report).encode()) < 1 << 20


def test_junit_has_what_gitlab_reads():
    found = junit_cases(MIXED, "hw")
    assert [(c.classname, c.name, [type(r) for r in c.result]) for c in found] == [
        ("compress", "empty", []),
        ("compress", "joined", [Failure]),
        ("decompress", "text", [Skipped]),
        ("decompress", "secret", [Failure]),
    ]
    assert "compress('ab')" in found[1].result[0].text
    assert 'file="hw/huffman.py"' in render(MIXED, "junit", "hw")


@pytest.mark.parametrize(("status", "kind"), [("rejected", Failure), ("error", Error)])
def test_junit_without_a_grade_has_a_failing_case(status, kind):
    [case] = junit_cases(ungraded_report("student-a", status, "The cause."))
    assert type(case.result[0]) is kind
    assert "The cause." in case.result[0].text


def test_gradescope_maps_hidden_checks_to_visibility(monkeypatch):
    results = json.loads(render(MIXED, "gradescope"))
    assert (results["score"], sum(test["max_score"] for test in results["tests"])) == (1, 20)
    assert [t["visibility"] for t in results["tests"]] == ["visible"] * 3 + ["after_published"]
    assert [t["status"] for t in results["tests"]] == ["passed"] + ["failed"] * 3
    assert {v for k, v in results.items() if k.endswith("_format")} == {"text"}
    assert results["output"].startswith("Public checks: 1/15.")
    monkeypatch.setenv("GRADER_HIDDEN_VISIBILITY", "after_due_date")
    assert json.loads(render(MIXED, "gradescope"))["tests"][3]["visibility"] == "after_due_date"
    monkeypatch.setenv("GRADER_HIDDEN_VISIBILITY", "never")
    with pytest.raises(UsageError, match="must be one of"):
        render(MIXED, "gradescope")


def test_an_internal_error_does_not_look_like_a_zero():
    results = json.loads(render(ungraded_report("student-a", "error", "The cause."), "gradescope"))
    assert "not a grade" in results["output"]
    assert results["extra_data"]["status"] == "error"
    assert "hidden" in [test.get("visibility") for test in results["tests"]]  # hides the total
    result = json.loads(render(ungraded_report("student-a", "error", "The cause."), "classroom50"))
    assert (result["score"], result["max-score"]) == (0, 0)


def test_a_rejected_submission_shows_the_reason():
    assert (
        "The cause."
        in json.loads(render(ungraded_report("student-a", "rejected", "The cause."), "gradescope"))[
            "output"
        ]
    )
    result = json.loads(
        render(ungraded_report("student-a", "rejected", "The cause."), "classroom50")
    )
    assert (result["score"], result["max-score"]) == (0, 100)
    assert "The cause." in result["tests"][0]["message"]


@pytest.mark.parametrize(
    ("points", "scores"), [((3, 7), (3, 10)), ((2.5, 7.5), (25, 100)), ((0.33, 1), (33, 133))]
)
def test_classroom50_scales_points_to_integers_without_rounding(points, scores):
    report = graded_report("student-a", make_check(points=points[0]), wrong_bits(points=points[1]))
    result = json.loads(render(report, "classroom50"))
    for key, total in zip(("score", "max-score"), scores, strict=True):
        assert result[key] == total == sum(test[key] for test in result["tests"])
        assert {type(row[key]) for row in (result, *result["tests"])} == {int}


def test_classroom50_takes_its_fields_from_the_runner(monkeypatch):
    variables = {
        "CLASSROOM": "cs1",
        "ASSIGNMENT": "hw4",
        "SUBMISSION_TAG": "submit/1",
        "OWNER": "a",
    }
    for name, value in (
        variables | {"COMMIT_URL": "c", "RELEASE_URL": "r", "REVIEW_URL": ""}
    ).items():
        monkeypatch.setenv(name, value)
    result = json.loads(render(MIXED, "classroom50"))
    for key in ("datetime", "graded_at"):
        assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ", result.pop(key))
    assert result | {"tests": None} == {
        "schema": "classroom50/result/v1",
        "classroom": "cs1",
        "assignment": "hw4",
        "assignment_type": "individual",
        "owner": "a",
        "submission": "submit/1",
        "commit": "c",
        "release": "r",
        "review": "c",
        "score": 1,
        "max-score": 20,
        "tests": None,
    }
