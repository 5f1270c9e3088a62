"""Known answers: their headers, what they must get, and which ones a course inherits."""

import pytest

from grader.assignment.load import load_assignment
from grader.core.errors import AssignmentError
from grader.engine.validation.inherit import gather
from grader.engine.validation.known_answers import read_known_answers
from grader.engine.validation.validate import validate
from tests.assignment.folders import CHECKS, MODEL, base, course, write
from tests.commands import run as grader

SQUARE = "def double(n): return n * n\n"
SQUARES = f"# base: model\n# fails: double.right\n# mistake: squares\n{SQUARE}"
PLUS = "def negate(n): return n\n"
BANK = {
    "starter/answer.py": "",
    "answers/right/adds.py": "# base: model\nfrom operator import add\ndouble = lambda n: add(n,n)",
    "answers/wrong/squares.py": SQUARES,
    "answers/wrong/plus.py": f"# base: model\n# fails: negate\n{PLUS}",
}


def run(folder, *seeds):
    return validate(load_assignment(folder), seeds, mutants=False)


def test_answers_that_get_what_they_should(tmp_path):
    files = BANK | {
        "answers/wrong/knock_on.py": f"{SQUARES}def negate(n): return n - double(n)",
        "answers/wrong/folder/answer.py": "# base: model\nfrom other import negate",
        "answers/wrong/folder/other.py": f"# Note: a slip.\r\n# fails: negate\r\n{PLUS}".encode(
            "utf-16"
        ),
    }
    findings = run(base(tmp_path, files))
    assert findings.problems == []
    assert findings.tested == ["Known answers, under seed 0: 1 model, 1 starter, 1 right, 4 wrong."]


@pytest.mark.parametrize(
    ("name", "source", "problem"),
    [
        ("answers/model/answer.py", MODEL + PLUS, "answers/model loses negate.right"),
        ("answers/right/a.py", MODEL + PLUS, "answers/right/a.py loses negate.right"),
        ("starter/answer.py", "def negate(n): return -n", "starter earns points for negate.right"),
        ("answers/wrong/a.py", f"# fails: negate\n{MODEL}", "passes negate, which it should fail"),
        ("answers/wrong/a.py", SQUARES + PLUS, "also loses negate.right"),
        ("answers/wrong/a.py", SQUARES.replace("n * n", "n"), "is not diagnosed as squares"),
        ("answers/wrong/a.py", SQUARES.replace("# mistake", "#"), "is diagnosed as squares"),
    ],
)
def test_surprises(tmp_path, name, source, problem):
    assert problem in run(base(tmp_path, {name: source})).problems[0]


def test_a_check_that_crashes_is_a_problem(tmp_path):
    crashing = CHECKS.replace('"""It negates."""', '"""It negates."""\n    1 / (answer != n)')
    files = {"checks.py": crashing, "answers/wrong/plus.py": BANK["answers/wrong/plus.py"]}
    assert "has the status error" in run(base(tmp_path, files)).problems[0]


def test_a_verdict_that_hangs_on_luck_names_its_seeds(tmp_path):
    test = """
        import random, pytest
        @pytest.mark.points(1, task="negate")
        def test_luck(student):
            "Lucky."
            assert student.negate(1) < 0 < random.random() - 0.5
    """
    assignment = load_assignment(base(tmp_path, {"test_luck.py": test}))
    (problem,) = validate(assignment, [0, 1, 2], jobs=2, mutants=False).problems
    assert problem.startswith("answers/model (seed 1) loses negate.luck")


@pytest.mark.parametrize(
    ("name", "source", "message"),
    [
        (
            "wrong/a.py",
            "# fails: double.rigt",
            "line 1: fails: unknown name 'double.rigt'. Did you",
        ),
        ("wrong/a.py", "# fails: double\n# mistake: x", "line 2: mistake: unknown name 'x'"),
        ("wrong/a.py", "# base: starter", "base: unknown name 'starter'"),
        ("wrong/a.py", "# Fail: double", "Did you mean 'fails'?"),
        ("wrong/a.py", "", "say in its first lines what it fails"),
        ("wrong/a.c", "// fails: double", "cannot stand for answer.py"),
        ("right/a.py", "# fails: double", "a right answer fails nothing"),
        ("right/a/other.py", "", "has no answer.py"),
        ("rigth/a.py", "", "Did you mean 'right'?"),
    ],
)
def test_mistakes_in_the_bank(tmp_path, name, source, message):
    with pytest.raises(AssignmentError) as caught:
        run(base(tmp_path, {f"answers/{name}": source}))
    assert message in str(caught.value)


def test_headers_in_c(tmp_path):
    files = {
        "adapter.py": "def double(student, n): return n",
        "answers/model/a.c": "int a;",
        "answers/wrong/slip.c": "// base: model\n// fails: double, negate\n#include <x.h>",
    }
    _, wrong = read_known_answers(
        load_assignment(course(tmp_path, 'submit = ["a.c"]\nprogram = true', files))
    )
    assert wrong.fails == ("double", "negate")
    assert wrong.files["a.c"].startswith(b"int a;\n")


def test_a_course_inherits_through_renames_and_bans(tmp_path):
    settings = "files.answer.py = 'b.py'\nfunctions.double = 'twice'\nimports.banned = ['operator']"
    findings = run(course(tmp_path, settings, parent=BANK))
    assert findings.problems == []
    assert "1 right, 2 wrong" in findings.tested[0]
    assert "Your own names" in findings.untested[0]


def test_a_starter_with_the_old_names(tmp_path):
    folder = course(tmp_path, "functions.double = 'twice'", {"starter/answer.py": SQUARE})
    assert run(folder).problems == ["starter defines double, but students must now write twice."]


def test_answers_about_dropped_checks_are_left_out(tmp_path):
    findings = run(course(tmp_path, "tasks = ['double']", parent=BANK))
    assert findings.problems == []
    assert findings.untested[0].startswith("1 wrong answers of base")


def test_a_stricter_course_needs_its_own_model(tmp_path):
    test = """
        import pytest
        @pytest.mark.points(1, task="more")
        def test_it(student):
            "More."
            assert student.MORE
    """
    folder = course(tmp_path, "", {"test_more.py": test}, BANK)
    (problem,) = run(folder).problems
    assert problem.startswith("base: answers/model loses more.it")
    findings = run(write(folder, {"answers/model/answer.py": f"{MODEL}MORE = 1"}))
    assert findings.problems == []
    assert "Your check more.it refuses 2 inherited right answers." in findings.tested


@pytest.mark.parametrize(
    ("files", "why"),
    [
        ({"adapter.py": "def char_count(student, text): return {}"}, "adapter.py"),
        ({"assignment.toml": 'extends = "huffman-tuples"\nrules.empty = "skip"'}, "rules differ"),
    ],
)
def test_nothing_is_inherited_past_an_adapter_or_a_rule(tmp_path, files, why):
    bank = gather(
        load_assignment(write(tmp_path, {"assignment.toml": 'extends = "huffman-tuples"'} | files))
    )
    assert bank.answers == []
    assert why in bank.untested[0]


def test_exit_codes(tmp_path):
    folder = base(tmp_path, BANK)
    valid = grader("validate", folder, "--seeds", "3-4", "--jobs", "1", "--no-mutants")
    assert (valid.returncode, valid.stdout.splitlines()[-1]) == (0, "base is valid.")
    assert "under 2 seeds" in valid.stdout
    assert grader("validate", folder, "--seeds", "5-1").returncode == 2
    adapted = course(tmp_path, "", {"adapter.py": "def double(student, n): return n"})
    invalid = grader("validate", adapted, "--jobs", "1")
    assert invalid.returncode == 1
    assert "Nothing shows that full marks can be earned" in invalid.stdout
