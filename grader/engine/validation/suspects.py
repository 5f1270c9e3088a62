"""Guesses which task will notice a change to a function, so that it is tried first."""

import ast
from collections.abc import Iterable

from grader.assignment.model import Assignment
from grader.engine.validation.known_answers import Files


def likeliest_tasks(assignment: Assignment, files: Files) -> dict[str, list[str]]:
    """For each top-level definition, every task, those with the shortest way to it first."""
    mentions = _mentions(files[name] for name in files if name.endswith(".py"))
    adapted = _mentions(assignment.adapters)
    distances: dict[str, dict[str, int]] = {}
    for task in assignment.tasks:
        found = distances.setdefault(task, {})
        level, steps = {task}, 0
        while level:
            level |= {assignment.functions.get(name, name).partition(".")[0] for name in level}
            found |= dict.fromkeys(level, steps)
            nexts = (mentions.get(name, set()) | adapted.get(name, set()) for name in level)
            level, steps = set().union(*nexts) - found.keys(), steps + 1
    return {
        name: sorted(distances, key=lambda task: distances[task].get(name, len(mentions) + 9))
        for name in mentions
    }


def _mentions(sources: Iterable[str | bytes]) -> dict[str, set[str]]:
    mentions: dict[str, set[str]] = {}
    for node in (node for source in sources for node in ast.parse(source).body):
        if isinstance(node, (ast.FunctionDef, ast.ClassDef)):
            names = (getattr(n, "id", None) or getattr(n, "attr", "") for n in ast.walk(node))
            mentions.setdefault(node.name, set()).update(names)
    return mentions
