"""Reads adapter.py, and refuses the mistakes that would otherwise cost every student points.

An adapter runs only in the sandbox, so all that can be done here is to look at its source.
"""

import ast
import sys
from collections.abc import Collection, Iterator
from pathlib import Path

from grader.assignment.file_io import parse_python, read_text
from grader.core.errors import AssignmentError, did_you_mean


class Adapter:
    """One adapter.py."""

    def __init__(self, path: Path) -> None:
        self.path, self.source, self.tree = path, read_text(path), parse_python(path)
        self.functions = {
            node.name: node
            for node in self.tree.body
            if isinstance(node, ast.FunctionDef) and not node.name.startswith("_")
        }
        """The public ones, which stand in for the student's."""

    @property
    def uses(self) -> set[str]:
        """The names that it reads from `student`."""
        return {
            node.attr
            for node in ast.walk(self.tree)
            if isinstance(node, ast.Attribute)
            and isinstance(node.value, ast.Name)
            and node.value.id == "student"
        }

    def verify(self, called: Collection[str], packages: Collection[str]) -> None:
        """`called` is every name that the layer above may ask for."""
        for name, node in self.functions.items():
            if name not in called:
                hint = did_you_mean(name, called) or " A helper's name begins with an underscore."
                raise self._error(node.lineno, f"no check calls {name}.{hint}")
            if _positional(node)[:1] != ["student"]:
                raise self._error(node.lineno, f"the first parameter of {name} must be `student`.")
        for line, module in self._imports():
            if module not in sys.stdlib_module_names and module not in packages:
                hint = "Reach the student's code through `student`, or list a package under"
                raise self._error(line, f"{module} cannot be imported. {hint} imports.allowed.")
        if not self.functions:
            example = f"def {min(called)}(student, ...)"
            raise self._error(1, f"it adapts nothing. Write a function such as `{example}`.")

    def verify_call(self, name: str, count: int) -> None:
        """Refuse a function that cannot take `student` and this many arguments, and answer."""
        node = self.functions[name]
        most = len(_positional(node)) - 1
        if count < most - len(node.args.defaults) or (count > most and not node.args.vararg):
            problem = f"{name} takes {most} arguments after `student`, but is given {count}."
            raise self._error(node.lineno, problem)
        if not any(isinstance(inner, ast.Return) for inner in ast.walk(node)):
            raise self._error(node.lineno, f"{name} gives no answer. Is a `return` missing?")

    def _imports(self) -> Iterator[tuple[int, str]]:
        """Only those at the top level: a function may import one of the student's modules."""
        for node in self.tree.body:
            if isinstance(node, ast.Import):
                yield from ((node.lineno, alias.name.partition(".")[0]) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.lineno, "." * node.level + (node.module or "").partition(".")[0]

    def _error(self, line: int, problem: str) -> AssignmentError:
        return AssignmentError(f"{self.path}, line {line}: {problem}")


def _positional(node: ast.FunctionDef) -> list[str]:
    return [argument.arg for argument in (*node.args.posonlyargs, *node.args.args)]
