"""Each mistake is refused at load, with its place and a cure."""

import pytest

from grader.assignment.load import load_assignment
from grader.core.errors import AssignmentError
from tests.assignment.folders import CHECKS, SUBMIT, base, course, write


def refusal(folder):
    with pytest.raises(AssignmentError) as caught:
        load_assignment(folder)
    return str(caught.value)


SETTINGS = [
    ('titel = "x"', "unknown key titel. Did you mean 'title'?"),
    ("call_seconds = 1", "call_seconds belongs under [limits]"),
    ("title = Huffman", "line 2, column 9). Text needs straight double quotes"),
    ("seed\xa0= 1", "no-break space"),
    ("seed = 1\nseed = 2", "Give each key and each [table] once"),
    ("format = 2", "format 2 needs a newer huffman-grader"),
    ("format = 0", "format: it should be 1"),
    ('name = "a/b"', "name: 'a/b' is not letters"),
    ("notice = 3", "notice: it should be a valid string. It is 3"),
    ("seed = -1", "seed: it should be greater than or equal to 0"),
    ('image = ""', "image: '' is not the name of an image"),
    ("program = true", "program: a whole program needs an adapter.py"),
    ('submit = "a.py"', 'submit: it should be a valid list. Write it in brackets: ["a.py"]'),
    ('submit = ["../a.py"]', "submit: '../a.py' is not a file name without a folder"),
    ('submit = ["answer"]', "submit: no file ends in .py"),
    ('files = "a.py"', "files: it should be a table. Write its entries under [files]"),
    ('files."answr.py" = "a.py"', "Did you mean 'answer.py'?"),
    ('files."hw.py" = "answer.py"', "The old name goes on the left"),
    ('files."answer.py" = "a.c"', "'a.c' must end in .py"),
    ('submit = ["a.py", "b.py"]\nfiles."a.py" = "B.py"', "two files would have the same name"),
    ('functions.duble = "x"', "functions: no check calls 'duble'. Did you mean 'double'?"),
    ('functions.twice = "double"', "goes on the left"),
    ('functions.pipeline = "run"', "no check calls 'pipeline'. They call: double, negate"),
    ('functions.double = "twice()"', "functions.double: 'twice()' is not a Python name"),
    ("tasks = []", "tasks: no check is left"),
    ('tasks = ["duble"]', "tasks: there is no task 'duble'. Did you mean 'double'?"),
    ('tasks = ["twice"]\nfunctions.double = "twice"', "Tasks keep their names"),
    ('tasks = ["double", "pipeline"]', "tasks: pipeline calls negate, which is left out"),
    ('[points]\ntasks = ["double"]', "tasks stands under [points]. Move it above"),
    ("[limits]\nseed = 1", "seed stands under [limits]. Move it above"),
    ("points.double.negativ = 1", "Did you mean 'double.negative'?"),
    ("points.double = -1", "points.double: Points must be a number from 0"),
    ("points.double = nan", "points.double: Points must be a number from 0"),
    ("points.double = 0.001", "at most two decimals"),
    ('points.double = "5"', "points.double: it should be a valid number. It is '5'"),
    ("points.double = 0.01", "too few to share"),
    ("points.'*' = 0", "no check is left"),
    ("[points]\ndouble = 5\n'double.right' = 5", "own points come to 5"),
    ('tasks = ["double"]\npoints.negate = 5', "points.negate: these points could never be earned"),
    ('hidden = ["*.empty"]', "hidden: there is no task or check '*.empty'"),
    ("limits.memory = 1", "unknown key limits.memory. Did you mean 'memory_mb'?"),
    ("limits.call_seconds = 0", "limits.call_seconds: it should be greater than 0"),
    ("limits.call_seconds = 60", "total_seconds is 30. Set both"),
    ('imports.banned = ["heapqq"]', "Did you mean 'heapq'?"),
    ('imports.banned = ["collections.counter"]', "Did you mean 'collections.Counter'?"),
    ('imports.allowed = ["heapq"]', 'add banned = ["*"]'),
    ('imports = { allowed = ["numpy"], banned = ["numpy"] }', "both allowed and banned"),
    ('rules.empty = "skip"', "unknown key rules.empty. This assignment has none"),
]


@pytest.mark.parametrize(("settings", "message"), SETTINGS)
def test_settings(tmp_path, settings, message):
    folder = course(tmp_path, settings)
    said = refusal(folder)
    assert said.startswith(str(folder / "assignment.toml"))
    assert message in said


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "nothing is to be handed in"),
        (SUBMIT, "has no checks"),
        ('extends = "huffman_tuples"', "Did you mean 'huffman-tuples'?"),
        ('extends = "."', "extends itself"),
        ('extends = "a\\u0000"', "extends: 'a\\x00' is no name"),
        ('extends = ".."', "has no assignment.toml"),
        ('extends = "huffman-tuples"\nrules.empty = "rases"', "Did you mean 'raises'?"),
        ('extends = "huffman-tuples"\nrules.end_marker = "e"', "rules: excluded and end_marker"),
        ('\ntitle = "Zwölf"'.encode("cp1252"), "line 2: save this file as UTF-8"),
    ],
)
def test_whole_files(tmp_path, content, message):
    assert message in refusal(write(tmp_path, {"assignment.toml": content}))


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("def double(student, n)\n    pass", "line 1: expected ':'"),
        ("def duble(student, n): return n", "line 1: no check calls duble. Did you mean 'double'?"),
        ("def walk(tree): return tree", "A helper's name begins with an underscore"),
        ("def double(n): return n", "the first parameter of double must be `student`"),
        ("def double(student): return 1", "takes 0 arguments after `student`, but is given 1"),
        ("def double(student, n): student.twice(n)", "Is a `return` missing?"),
        ("def double(student, n):\n    return twice(n)", "line 2: twice is not defined"),
        ("import answer\ndef double(student, n): return n", "line 1: answer cannot be imported"),
        ("def _helper(): pass", "it adapts nothing"),
        ("def double(student, n): return 1\n" * 2, "line 2: double replaces the one on line 1"),
    ],
)
def test_adapters(tmp_path, source, message):
    said = refusal(course(tmp_path, "", {"adapter.py": source}))
    assert "adapter.py, line" in said
    assert message in said


def check(decorator="@double.check(points=1)", head="more(n, answer)", body="assert answer"):
    return f'{decorator}\ndef {head}:\n    """More."""\n    {body}\n'


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (check(decorator=""), "more is never used. Is @the_task.check(...) missing?"),
        (check(decorator="@double.check"), "say what the check is worth"),
        (check(decorator="@double.check(points=0)"), "double.more would never run"),
        (check(decorator="@double.check(points=-1)"), "Points must be a number from 0"),
        (check(decorator="@double.check(points=1, name='right')"), "two checks are named"),
        (check(decorator="@double.check(points=1, when=lambda r: r.x)"), "AttributeError"),
        (check(decorator="@Task('double').check(points=1)"), "two tasks are named double"),
        (check(head="more(answer)"), "takes its 1 argument, then the student's answer"),
        (check(head="doubled(n, answer)"), "doubled replaces the one on line"),
        (check(body="return answer == 2 * n"), "returning False fails nobody"),
        (check(body="expcet(answer, equals=1)"), "expcet is not defined. Did you mean 'expect'?"),
        (check().replace('"""More."""', "pass"), "needs a docstring"),
        ("double.leaves_arguments_alone(points=1)", "thrown away. Assign it to a name"),
        ("import helpers", "Import a file of this folder as `from . import helpers`"),
        ("raise SystemExit", "SystemExit"),
        ("1 / 0", "ZeroDivisionError"),
    ],
)
def test_checks(tmp_path, source, message):
    said = refusal(base(tmp_path, {"checks.py": CHECKS + source, "helpers.py": ""}))
    assert "checks.py, line" in said
    assert message in said


def test_a_new_task_that_the_list_forgets(tmp_path):
    folder = base(tmp_path, {"assignment.toml": SUBMIT + 'tasks = ["double"]'})
    assert "negate.right would never run. Add negate to `tasks`" in refusal(folder)


@pytest.mark.parametrize(
    ("name", "cure"),
    [
        ("adaptor.py", "Did you mean adapter.py?"),
        ("adapter.py.txt", "Did you mean adapter.py?"),
        ("check.py", "Did you mean checks.py?"),
        ("hidden-checks.py", "Did you mean hidden_checks.py?"),
        ("tests.py", "named like test_order.py"),
        ("order_test.py", "named like test_order.py"),
        ("tests/test_order.py", "Move its tests up"),
    ],
)
def test_a_file_that_would_never_be_read(tmp_path, name, cure):
    assert cure in refusal(course(tmp_path, "", {name: ""}))


def test_a_helper_may_have_any_name(tmp_path):
    folder = base(tmp_path, {"checks.py": f"{CHECKS}\nfrom .check import X", "check.py": "X = 1"})
    assert load_assignment(folder).max_score == 15
