import json
import re
from typing import get_args

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from junitparser import Error, Failure, JUnitXml, Skipped
from markdown_it import MarkdownIt

from grader.core.errors import UsageError
from grader.core.report import Frame, Report
from grader.reporting.formats.markdown import markdown
from grader.reporting.formats.registry import Format, render
from tests.reporting.ci_log import parse_workflow_commands
from tests.reporting.old_reports import failed, graded, passed, saying, ungraded

PIECES = [
    *("::", ":", "#", "##[", "[", "error]", "add-mask::", "\n", "\r", " ", "\t", "\xa0", "\u3000"),
    *("%0A", ",", "\0", "\ud800", "\x1b[2J", "\x85", "```", "<b>", "]]>", "![x](y)", "x" * 70),
]
awkward = st.lists(st.sampled_from(PIECES), max_size=12).map("".join)
MIXED = graded(
    passed(),
    failed(),
    failed("decompress.text", 5, status="skipped", message="Not run.", counterexample=None),
    failed("decompress.secret", 5, hidden=True, example={"call": "decompress('SECRET')"}),
    notes=("A note.",),
).for_student()


def cases(report, folder=""):
    return [c for s in JUnitXml.fromstring(render(report, "junit", folder).encode()) for c in s]


@settings(max_examples=60)
@given(awkward)
@example("\n::add-mask::x\n  ::stop-commands::x\nsay ##[error]x ###[group]")
def test_no_format_lets_a_student_command_the_runner(text):
    for report in saying(text), ungraded("rejected", text):
        for format in set(get_args(Format)) - {"github"}:
            assert parse_workflow_commands(render(report, format)) == []
        ours = parse_workflow_commands(render(report, "github"))
        assert {name for name, _, _ in ours} <= {"error", "notice"}
        assert all(set(properties) <= {"file", "line", "title"} for _, properties, _ in ours)
        assert len(ours) == (4 if report.checks else 1)


@settings(max_examples=60)
@given(awkward)
def test_defusing_loses_nothing_and_breaks_no_file(text):
    report = saying(text)
    assert Report.model_validate_json(render(report, "json")) == report
    assert (cases(report)[0].system_out or "") == report.notes[0]
    assert json.loads(render(report, "gradescope"))["output"].endswith(report.notes[0])
    assert json.loads(render(report, "classroom50"))["score"] == 0


@settings(max_examples=60)
@given(awkward)
def test_a_students_text_is_never_markup_in_the_summary(text):
    def tags(text):
        page = MarkdownIt("commonmark").enable("table").render(markdown(saying(text)))
        return re.findall(r"<\w+", page)

    assert tags(text) == tags("plain")


@pytest.mark.parametrize("format", get_args(Format))
def test_hidden_inputs_are_in_no_format(format):
    assert "SECRET" not in render(MIXED, format)


def test_annotations_point_at_the_students_line():
    place = Frame(file="a,b: 100%.py", line=3)
    (name, properties, message), _ = parse_workflow_commands(
        render(graded(failed(location=place)), "github", "hw")
    )
    assert (name, properties["file"], properties["line"]) == ("error", "hw/a,b: 100%.py", "3")
    assert "\nTry       compress('ab')\n" in message


def test_annotations_and_summary_stay_within_githubs_limits():
    long = {"call": "\n".join(["%" * 3000] * 9)}
    checks = [failed(f"t{n}.c", example=long, message=f"Fault {n}.") for n in range(50)]
    report = graded(*checks, notes=[f"Note {n}." for n in range(30)])
    log = render(report, "github")
    assert [name for name, _, _ in parse_workflow_commands(log)] == ["error"] * 10 + ["notice"] * 10
    assert parse_workflow_commands(log)[-1][2].startswith("Score: 0/450")
    assert max(len(line.split("::")[2]) for line in log.splitlines() if line[:2] == "::") <= 4096
    assert 800_000 < len(markdown(report).encode()) < 1 << 20


def test_junit_has_what_gitlab_reads():
    found = cases(MIXED, "hw")
    assert [(c.classname, c.name, [type(r) for r in c.result]) for c in found] == [
        ("compress", "empty", []),
        ("compress", "joined", [Failure]),
        ("decompress", "text", [Skipped]),
        ("decompress", "secret", [Failure]),
    ]
    assert "compress('ab')" in found[1].result[0].text
    assert 'file="hw/huffman.py"' in render(MIXED, "junit", "hw")


@pytest.mark.parametrize(("status", "kind"), [("rejected", Failure), ("error", Error)])
def test_junit_without_a_grade_is_not_green(status, kind):
    [case] = cases(ungraded(status))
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


def test_our_fault_does_not_pass_for_a_zero():
    results = json.loads(render(ungraded("error"), "gradescope"))
    assert "not a grade" in results["output"]
    assert results["extra_data"]["status"] == "error"
    assert "hidden" in [test.get("visibility") for test in results["tests"]]  # hides the total
    result = json.loads(render(ungraded("error"), "classroom50"))
    assert (result["score"], result["max-score"]) == (0, 0)


def test_a_rejected_submission_is_told_why():
    assert "The cause." in json.loads(render(ungraded("rejected"), "gradescope"))["output"]
    result = json.loads(render(ungraded("rejected"), "classroom50"))
    assert (result["score"], result["max-score"]) == (0, 100)
    assert "The cause." in result["tests"][0]["message"]


@pytest.mark.parametrize(
    ("points", "scores"), [((3, 7), (3, 10)), ((2.5, 7.5), (25, 100)), ((0.33, 1), (33, 133))]
)
def test_classroom50_has_integers_in_the_true_proportion(points, scores):
    report = graded(passed(points=points[0]), failed(points=points[1]))
    result = json.loads(render(report, "classroom50"))
    for key, total in zip(("score", "max-score"), scores, strict=True):
        assert result[key] == total == sum(test[key] for test in result["tests"])
        assert {type(row[key]) for row in (result, *result["tests"])} == {int}


def test_classroom50_takes_its_fields_from_the_runner(monkeypatch):
    given = {"CLASSROOM": "cs1", "ASSIGNMENT": "hw4", "SUBMISSION_TAG": "submit/1", "OWNER": "a"}
    for name, value in (given | {"COMMIT_URL": "c", "RELEASE_URL": "r", "REVIEW_URL": ""}).items():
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
