"""Assignments as staff write them, and the command line as anyone runs it."""

import json
import os
import subprocess
import sys
import textwrap

import pytest

from grader.assignment.load import load_assignment
from grader.distribution.kit.build import build_kit
from grader.distribution.packing.files import write_folder

SEED = 918273645546

TINY = {
    "assignment.toml": f"""
        name = "tiny"
        submit = ["work.py"]
        seed = {SEED}  # STAFF-ONLY remark
        """,
    "tasks.py": """
        from grader import Task
        double = Task("double", cases=[(1,), (2,)])
        negate = Task("negate", cases=[(1,), (2,)])
        """,
    "checks.py": '''
        from grader import expect
        from .tasks import double, negate

        @double.check(points=4)
        def twice(n, answer):
            """It is twice as much."""
            expect(answer, equals=2 * n)

        @negate.check(points=3)
        def opposite(n, answer):
            """It is the opposite."""
            expect(answer, equals=-n)
        ''',
    "hidden_checks.py": '''
        from grader import expect
        from .tasks import double

        @double.check(points=3, cases=[(777001,)])
        def staff_only_large(n, answer):
            """STAFF-ONLY sentence."""
            expect(answer, equals=2 * n)
        ''',
    "handout.md": "Write `double` and `negate`.",
    "starter/work.py": """
        def double(n):
            raise NotImplementedError

        def negate(n):
            raise NotImplementedError
        """,
    "answers/model/work.py": """
        def double(n):
            total = n + n  # STAFF-ONLY answer
            return total

        def negate(n):
            return -n
        """,
    "notes.txt": "STAFF-ONLY notes",
    "solution.py": "# STAFF-ONLY draft",
}
"""Quick to grade, as it draws no cases."""
STAFF_TESTS = {
    "test_public.py": '''
        import pytest

        @pytest.mark.points(1, task="negate")
        def test_zero(student):
            """Zero stays zero."""
            assert student.negate(0) == 0
        ''',
    "test_hidden.py": '''
        import pytest

        @pytest.mark.points(1, task="negate")
        def test_nine(student):
            """STAFF-ONLY sentence."""
            assert student.negate(9) == -9
        ''',
}
RIGHT = "def double(n): return n * 2\ndef negate(n): return -n\n"
WRONG = "def double(n): return n + 1\ndef negate(n): return -n\n"
TUNED = "def double(n): return {1: 2, 2: 4}.get(n, 0)\ndef negate(n): return -n\n"


def write(folder, files):
    texts = {name: textwrap.dedent(text).lstrip("\n") for name, text in files.items()}
    write_folder(folder, {name: text.encode() for name, text in texts.items()})
    return folder


def environment(**more):
    """Without what a CI run of these tests, or the terminal that they run in, would add."""
    foreign = ("GITHUB_", "PYTEST_", "NO_COLOR", "FORCE_COLOR", "COLUMNS")
    kept = {name: value for name, value in os.environ.items() if not name.startswith(foreign)}
    return kept | {name: str(value) for name, value in more.items()}


def run(*command, cwd=None, **variables):
    return subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=environment(**{"PYTHONIOENCODING": "utf-8"} | variables),
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )


def grader(*arguments, **options):
    return run(sys.executable, "-P", "-m", "grader", *arguments, **options)


def verdicts(report):
    report = json.loads(report)
    assert report["status"] == "graded", report["notes"]
    return {c["id"]: (c["status"], c["score"]) for c in report["checks"] if not c["hidden"]}


@pytest.fixture
def course(tmp_path):
    return write(tmp_path / "course", TINY)


@pytest.fixture(scope="session")
def kit_files(tmp_path_factory):
    return build_kit(load_assignment(write(tmp_path_factory.mktemp("course"), TINY)))


@pytest.fixture
def kit(kit_files, tmp_path):
    write_folder(tmp_path / "my kit é", kit_files)
    return tmp_path / "my kit é"
