"""Making mutants, killing them, and recording those that are right too."""

from contextlib import closing

import pytest

from grader.assignment.load import load_assignment
from grader.core.errors import AssignmentError
from grader.engine.validation.equivalents import entry_for, read_equivalents
from grader.engine.validation.mutants import make_mutants
from grader.engine.validation.runner import ValidationRunner
from grader.engine.validation.suspects import likeliest_tasks
from grader.engine.validation.validate import validate
from tests.assignment.folders import MODEL, SUBMIT, base, write

PLACE = "answers/equivalent.toml"


def mutants(source):
    return make_mutants({"answer.py": source.encode()})


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("f(a < b)", {"pass", "f(a <= b)", "f(a >= b)"}),
        ("f(a * b * c)", {"pass", "f(a * b + c)", "f((a + b) * c)"}),
        ("f(a and not b)", {"pass", "f(a or not b)", "f(a)", "f(not b)", "f(a and b)"}),
        ("f('é', 1, x)  # 2", {"pass", "f('', 1, x)", "f('é', 2, x)", "f('é', 0, x)"}),
        ("x = a, b", {"pass", "x = b, a"}),
        ("min(sorted(a))", {"pass", "max(sorted(a))", "min(list(a))"}),
        ("if a:\n    pass", {"if True:", "if False:"}),
        ("def f(a: T[1]):\n    'Doc.'\n    assert a > 1\n    raise E('x')", {"pass"}),
        ("if __name__ == '__main__':\n    f(1)", set()),
    ],
)
def test_operators(source, expected):
    assert {mutant.key.now for mutant in mutants(source)} == expected


def test_keys_are_distinct_survive_edits_and_can_be_recorded(tmp_path):
    source = "class A:\n    def f(s):\n        g('\\\\', \"'\", 1)\n        g('\\\\', \"'\", 1)\n"
    keys = [mutant.key for mutant in mutants(source)]
    assert len(set(keys)) == len(keys) == 10
    edited = "def h():\n    return 1\n" + source.replace("1)\n", "1)  # why\n\n")
    assert set(keys) < {mutant.key for mutant in mutants(edited)}
    entries = "\n".join(entry_for(key).replace('reason = ""', 'reason = "x"') for key in keys)
    assert read_equivalents(write(tmp_path, {PLACE: entries}) / PLACE) == set(keys)


def test_a_survivor_fails_until_it_is_recorded_and_a_stale_entry_fails_again(tmp_path):
    model = MODEL.replace("return -n", "return -int(+n)")
    folder = base(tmp_path, {"answers/model/answer.py": model})
    (problem,) = validate(load_assignment(folder)).problems
    assert "- return -int(+n)\n+ return -int(n)" in problem
    entry = problem[problem.index("[[mutant]]") :]
    with pytest.raises(AssignmentError, match=r"mutant\[1\].reason"):
        validate(load_assignment(write(folder, {PLACE: entry})))
    entry = entry.replace('""', '"A plus changes no number."')
    assert validate(load_assignment(write(folder, {PLACE: entry}))).problems == []
    untrue = entry.replace("-int(n)", "int(+n)")
    stale = entry.replace("negate", "gone")
    write(folder, {PLACE: f"{entry}\n{untrue}\n{stale}"})
    killed, missing = validate(load_assignment(folder)).problems
    assert "calls this right, but it fails negate.right" in killed
    assert "stale entry" in missing


def test_a_loop_is_killed_and_a_slow_mutant_is_not(tmp_path, monkeypatch):
    monkeypatch.setattr("grader.engine.validation.runner.PATIENCE", 0)
    settings = SUBMIT + "limits = { call_seconds = 3000, total_seconds = 3000 }"
    assignment = load_assignment(base(tmp_path, {"assignment.toml": settings}))
    looping = b"def double(n):\n    while True: pass"
    slow = b"""
from time import process_time
def double(n):
    end = process_time() + 0.5 * (n == 39)
    while process_time() < end: pass
    return 2 * n"""
    model = {"answer.py": MODEL.encode()}
    with closing(ValidationRunner(assignment, "auto")) as bench:
        assert bench.hunt(0, model, {"answer.py": looping}, ["double"]).score == 0
        assert bench.hunt(0, model, {"answer.py": slow}, ["double"]) is None


def test_the_likeliest_task_comes_first(tmp_path):
    settings = SUBMIT + "functions.negate = 'minus'"
    assignment = load_assignment(base(tmp_path, {"assignment.toml": settings}))
    source = b"def double(n): return minus(minus(n))\ndef minus(n): flip(n)\ndef flip(n): pass"
    order = likeliest_tasks(assignment, {"answer.py": source})
    assert order["flip"] == order["minus"] == ["negate", "double", "pipeline"]
    assert order["double"][0] == "double"
