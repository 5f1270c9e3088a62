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


TWO_STACKS = """
from grader import Task, call


def _fill(answers):
    answers.stack = yield call("Stack")
    other = yield call("Stack")
    for n in range(150):
        yield call("append", n, on=other)
    answers.deleted = yield call("__delitem__", 0, on=other)
    yield call("absorb", other, on=answers.stack)
    answers.size = yield call("__len__", on=answers.stack)


Stack = Task("Stack", cases=[()], script=_fill)


@Stack.check(points=1)
def size(answers):
    "It has all of the items."
    assert answers.size == 149
"""
FAULTY_STACK = """
class Stack:
    def __init__(self): self.items = []
    def append(self, item): self.items.append(item)
    def absorb(self, other): self.items += other.items[1:]
    def __delitem__(self, index): del self.items[index]
    def __len__(self): return len(self.items)
"""


def test_a_long_script_with_several_objects_can_be_pasted(tmp_path):
    folder = write(tmp_path / "hw", {"assignment.toml": SUBMIT, "checks.py": TWO_STACKS})
    report = grade(folder, write(tmp_path / "work", {"answer.py": FAULTY_STACK}))
    example = report.checks[0].counterexample
    *statements, last = example.call.split("\n")
    names = {}
    exec(FAULTY_STACK + "\n".join(statements), names)
    assert str(eval(last, names)) == example.actual == "148"
