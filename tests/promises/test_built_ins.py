"""The built-ins keep their check ids, points, mistake names, rules and importable tasks.

Courses name all of these in their own folders. built-ins.txt may gain lines, but never loses one.
"""

from importlib import import_module
from pathlib import Path

from grader import Task
from grader.assignment.discovery import discover_checks
from grader.assignment.layers import built_ins
from grader.assignment.load import load_assignment
from grader.core.report import as_number

PROMISED = Path(__file__).with_name("built-ins.txt").read_text(encoding="utf-8").splitlines()


def describe(name, package):
    assignment = load_assignment(name)
    yield f"{name} total {as_number(assignment.max_score)}"
    for check in assignment.checks:
        yield f"{name} check {check.id} {as_number(check.points)}"
    for check in discover_checks(list(assignment.layers)).checks:
        if check.when and not check.when(assignment.rules):
            yield f"{name} check {check.id} {as_number(check.points)} under other rules"
    for mistake in assignment.mistakes:
        yield f"{name} mistake {mistake.task.name} {mistake.name}"
    for key, default in assignment.rules.model_dump(mode="json").items():
        yield f"{name} rule {key} {default!a}"
    for variable, value in vars(import_module(f"{package}.tasks")).items():
        if isinstance(value, Task):
            yield f"{name} import {package}.tasks.{variable}"


def describe_all():
    ours = {name: package for name, package in built_ins().items() if "test_suites." in package}
    return {line for name, package in ours.items() for line in describe(name, package)}


def test_nothing_is_lost_changed_or_added_by_accident():
    lines = describe_all()
    assert sorted(set(PROMISED) - lines) == [], "Courses rely on these."
    assert sorted(lines - set(PROMISED)) == [], "If these are to stay, add them to built-ins.txt."
