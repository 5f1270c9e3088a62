"""Write small assignment folders for tests."""

from textwrap import dedent

SUBMIT = 'submit = ["answer.py"]\n'
CHECKS = '''
from grader import Task, call, expect

double = Task("double", cases=[(n,) for n in range(40)], model=lambda n: 2 * n, returns=int)
negate = Task("negate", cases=[(1,), (-5,)], model=lambda n: -n, returns=int)


def _double_then_negate(answers, n):
    answers.result = yield call("negate", (yield call("double", n)))


pipeline = Task("pipeline", cases=[(3,)], script=_double_then_negate)


@double.check(points=6, name="right")
def doubled(n, answer, expected):
    """It doubles."""
    expect(answer, equals=expected)


@double.check(points=2, cases=[(-1,)])
def negative(n, answer, expected):
    """It doubles a negative number."""
    expect(answer, equals=expected)


@negate.check(points=4, name="right")
def negated(n, answer, expected):
    """It negates."""
    expect(answer, equals=expected)


@pipeline.check(points=3)
def chain(n, answers):
    """They work together."""
    expect(answers.result, equals=-2 * n)


@double.mistake("squares")
def squares(n, answer):
    """That is the square."""
    return answer == n * n
'''
MODEL = "def double(n):\n    return 2 * n\n\n\ndef negate(n):\n    return -n\n"


def write(folder, files):
    """Write text or bytes to each relative path, and return the folder. Text is dedented."""
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else dedent(content).encode())
    return folder


def write_base(tmp_path, files=None):
    """Write an assignment named `base` that extends nothing. `files` adds or replaces files."""
    own = {"assignment.toml": SUBMIT, "checks.py": CHECKS, "answers/model/answer.py": MODEL}
    return write(tmp_path / "base", own | (files or {}))


def write_course(tmp_path, settings="", files=None, parent=None):
    """Write an assignment named `course` that extends `base`. `parent` holds files for `base`."""
    write_base(tmp_path, parent)
    own = {"assignment.toml": f'extends = "../base"\n{settings}'}
    return write(tmp_path / "course", own | (files or {}))
