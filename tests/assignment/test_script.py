"""What a script's checks may do with its answers."""

from grader import grade
from tests.assignment.folders import SUBMIT, write

CONSUMING = '''
from grader import Task, call


def _list(answers, n):
    answers.items = yield call("listed", n, returns=list)


listed = Task("listed", cases=[(1,)], script=_list)


@listed.check(points=1)
def last(n, answers):
    """The number comes last."""
    assert answers.items.pop() == n
'''


def test_a_check_that_changes_its_answer_still_gives_a_grade(tmp_path):
    folder = write(tmp_path / "hw", {"assignment.toml": SUBMIT, "checks.py": CONSUMING})
    work = write(tmp_path / "work", {"answer.py": "def listed(n): return [-n]"})
    report = grade(folder, work)
    assert (report.status, report.score) == ("graded", 0)
    assert report.checks[0].counterexample.call == "listed(1)"
