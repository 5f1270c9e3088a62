"""A tiny course, and submissions to it. Everything marked STAFF-ONLY must stay out of a kit."""

import json
import textwrap

from grader.distribution.packing.files import write_files

SEED = 918273645546

TINY_COURSE = {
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
"""An assignment folder that is quick to grade, because it has no generated cases."""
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
CORRECT = "def double(n): return n * 2\ndef negate(n): return -n\n"
WRONG = "def double(n): return n + 1\ndef negate(n): return -n\n"
TUNED = "def double(n): return {1: 2, 2: 4}.get(n, 0)\ndef negate(n): return -n\n"
"""A submission that passes the public checks and fails the hidden one."""


def write_texts(folder, files):
    """Write dedented text files into a folder, and return the folder."""
    texts = {name: textwrap.dedent(text).lstrip("\n") for name, text in files.items()}
    write_files(folder, {name: text.encode() for name, text in texts.items()})
    return folder


def read_verdicts(report_json):
    """Return the status and the score of each public check, by its id."""
    report = json.loads(report_json)
    assert report["status"] == "graded", report["notes"]
    return {
        check["id"]: (check["status"], check["score"])
        for check in report["checks"]
        if not check["hidden"]
    }
