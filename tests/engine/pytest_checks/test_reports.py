"""What pytest tests put in the Report."""

import os
import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import settings

from grader.assignment.load import load_assignment
from tests.assignment.folders import MODEL, course
from tests.engine.pytest_checks.suites import IMPORTS, graded, one, suite

GIVEN = "@given(xs=st.lists(st.integers()))"
SUMS = one("assert student.f(xs) == sum(xs)", "student, xs", GIVEN)


def test_a_loss_is_shrunk_and_shown(tmp_path):
    source = "def f(xs):\n    print('saw', xs)\n    return sum(x for x in xs if x < 100)"
    (check,) = graded(suite(tmp_path, SUMS), source).checks
    shown = check.counterexample
    assert (check.id, check.title, check.score, check.location.line) == ("f.it", "It works.", 0, 1)
    assert (shown.call, shown.expected, shown.actual) == ("f([100])", "100", "0")
    assert shown.printed == "saw [100]\n"


def test_an_exception_has_the_students_frames(tmp_path):
    source = "def g(xs):\n    assert xs\ndef f(xs):\n    return g(xs)"
    (check,) = graded(suite(tmp_path, SUMS), source).checks
    assert [(f.line, f.function) for f in check.counterexample.traceback] == [(4, "f"), (2, "g")]
    assert check.message == "f raised AssertionError at answer.py, line 2."


def test_kept_state_is_named(tmp_path):
    source = "def f(xs, seen=[]):\n    seen.append(1)\n    return sum(xs) + (len(seen) > 1)"
    (check,) = graded(suite(tmp_path, SUMS), source).checks
    assert "keeps state between calls" in check.message
    assert check.counterexample.call == "f([])\nf([0])"


def test_shrinking_is_bounded(tmp_path, monkeypatch):
    monkeypatch.setattr("grader.engine.pytest_checks.examples.MAX_SHRINK_EXAMPLES", 0)
    (check,) = graded(suite(tmp_path, SUMS), "def f(xs): return sum(xs) * (len(xs) < 3)").checks
    assert check.status == "failed"
    assert check.counterexample.call not in ("f([0, 0, 1])", "f([0, 0, 0])")


def test_fixtures_examples_and_drawn_data(tmp_path):
    conftest = "import pytest\n@pytest.fixture\ndef box(student):\n    return student.Box(5)"
    body = "n = data.draw(st.integers(0, 99))\nassume(n)\nassert box.plus(n, times=k) == 5 + n * k"
    drawn = one(body, "box, k, data", "@pytest.mark.parametrize('k', [1, 2])\n@given(st.data())")
    explicit = one(
        "assert box.plus(n) == 5 + n", "box, n", "@example(777)\n@given(st.just(1))", "explicit"
    )
    source = """
        class Box:
            def __init__(self, n): self.n = n
            def plus(self, n, times=1): return self.n + n % 100
    """
    report = graded(suite(tmp_path, drawn, explicit, files={"conftest.py": conftest}), source)
    assert [check.counterexample.call for check in report.checks] == [
        "box = Box(5)\nbox.plus(1, times=2)",
        "box = Box(5)\nbox.plus(777)",
    ]


@pytest.mark.parametrize(
    ("body", "message", "expected"),
    [
        ("assert 2 == student.f(), 'Not two.'", "Not two.", "2"),
        ("assert student.f() > 1", "The answer is wrong.", "student.f() > 1"),
        ("assert -student.f() == 2", "wrong", "-student.f() == 2, but that is -1 == 2"),
        ("with pytest.raises(KeyError): student.f()", "should have raised", "raises KeyError"),
        ("student.f(); pytest.fail('No.')", "No.", "an answer"),
        ("from grader import expect; expect(student.f(), equals=3)", "wrong", "3"),
    ],
)
def test_ways_to_fail(tmp_path, body, message, expected):
    (check,) = graded(suite(tmp_path, one(body)), "def f(): return 1").checks
    assert message in check.message
    assert (check.counterexample.expected, check.counterexample.actual) == (expected, "1")


@pytest.mark.parametrize("given", [False, True])
@pytest.mark.parametrize(
    "body",
    [
        "student.f(); 1 / 0",
        "student.f(); pytest.skip()",
        "student.f(); pytest.xfail()",
        "student.f(); pytest.exit('no', 0)",
        "student.f(); raise SystemExit(0)",
        "return student.f() == 2",
        "student.f(object())",
        "pass",
    ],
)
def test_a_faulty_test_is_our_fault(tmp_path, body, given):
    test = one(body, "student, n", "@given(st.just(1))") if given else one(body)
    report = graded(suite(tmp_path, test), "def f(*_): return 1")
    assert (report.status, report.score) == ("error", None)


def test_a_file_that_does_not_load_fails_every_test(tmp_path):
    catching = one("with pytest.raises(Exception): student.f()", name="catching")
    report = graded(suite(tmp_path, SUMS, catching), "def f(:")
    assert report.score == 0
    assert all("Syntax error" in check.message for check in report.checks)


def test_the_seed_alone_decides_the_examples(tmp_path):
    test = one("assert student.f(n) < 10**6", "student, n", "@seed(1)\n@given(st.integers())")
    folder = suite(tmp_path, test)
    source = "seen = []\ndef f(n):\n    seen.append(n)\n    if len(seen) == 30: raise OSError(seen)"
    with ThreadPoolExecutor(3) as pool:
        reports = pool.map(lambda seed: graded(folder, f"{source}\n    return 0", seed), [4, 4, 5])
        first, again, other = (report.checks for report in reports)
    assert first[0].status == "failed"
    assert first == again != other


def test_nothing_outside_reaches_in_or_is_changed(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("PYTEST_ADDOPTS", "-k nothing")
    monkeypatch.setenv("PYTEST_PLUGINS", "no_such_plugin")
    monkeypatch.chdir(tmp_path)
    (tmp_path / "conftest.py").write_text("raise OSError")
    files = {"pytest.ini": "[pytest]\npython_functions = none"}
    slow = "@settings(deadline=0.001)\n" + GIVEN
    test = one("print(xs)\nassert student.f(xs) == sum(xs)", "student, xs", slow)
    folder = suite(tmp_path / "a [b]::c", test, files=files)

    def surroundings():
        return dict(os.environ), random.getstate(), settings.default, sorted(tmp_path.rglob("*"))

    before = surroundings()
    assert graded(folder, "f = sum").passed
    assert surroundings() == before
    assert capsys.readouterr().out == ""


def test_both_styles_share_tasks_and_settings(tmp_path):
    def file(task, name):
        return IMPORTS + one("assert student.negate(0) == 1", name=name).replace("'f'", f"'{task}'")

    files = {"test_a.py": file("negate", "zero"), "test_hidden_b.py": file("extra", "secret")}
    folder = course(tmp_path, "functions.negate = 'minus'\npoints.negate = 10", files)
    assert load_assignment(folder).hidden == {"extra.secret"}
    source = MODEL.replace("negate", "minus")
    report = graded(folder, source)
    assert [(check.id, check.score, check.max_score) for check in report.checks[2:]] == [
        ("negate.right", 8, 8),
        ("negate.zero", 0, 2),
        ("pipeline.chain", 3, 3),
        ("extra.secret", 0, 1),
    ]
    assert report.checks[3].counterexample.call == "minus(0)"
    assert report.for_student().checks[-1].counterexample is None
    quick = graded(folder, source, feedback=False, only=["extra"])
    assert [(check.id, check.status) for check in quick.checks] == [("extra.secret", "failed")]
