"""Reads adapter.py, and refuses the mistakes that would otherwise cost every student points.

An adapter runs only in the sandbox, so all that can be done here is to look at its source.
"""

import ast
import builtins
import symtable
import sys
from collections.abc import Collection, Iterator
from pathlib import Path

from grader.assignment.config import read_text
from grader.errors import AssignmentError, did_you_mean


class Adapter:
    """One adapter.py."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.source = read_text(path)
        try:
            self.tree = ast.parse(self.source, str(path))
            compile(self.tree, str(path), "exec", dont_inherit=True)
        except SyntaxError as error:
            raise self._error(error.lineno, f"{error.msg}.") from error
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

    def verify(self, called: Collection[str] | None, packages: Collection[str]) -> None:
        """`called` is every name that the layer above may ask for, if that is known."""
        for name, node in self.functions.items():
            if called is not None and name not in called:
                hint = did_you_mean(name, called) or " A helper's name begins with an underscore."
                raise self._error(node.lineno, f"no check calls {name}.{hint}")
            if [argument.arg for argument in node.args.args[:1]] != ["student"]:
                raise self._error(node.lineno, f"the first parameter of {name} must be `student`.")
        for line, module in self._imports():
            if module not in sys.stdlib_module_names and module not in packages:
                hint = "Reach the student's code through `student`, or list a package under"
                raise self._error(line, f"{module} cannot be imported. {hint} imports.allowed.")
        self._verify_names()

    def verify_arity(self, name: str, count: int) -> None:
        """Refuse a function that cannot take `student` and this many arguments."""
        if node := self.functions.get(name):
            most = len(node.args.args) - 1
            if count < most - len(node.args.defaults) or (count > most and not node.args.vararg):
                problem = f"{name} takes {most} arguments after `student`, but is given {count}."
                raise self._error(node.lineno, problem)

    def _imports(self) -> Iterator[tuple[int, str]]:
        """Only those at the top level: a function may import one of the student's modules."""
        for node in self.tree.body:
            if isinstance(node, ast.Import):
                yield from ((node.lineno, alias.name.partition(".")[0]) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield node.lineno, "." * node.level + (node.module or "").partition(".")[0]

    def _verify_names(self) -> None:
        if any(isinstance(node, ast.alias) and node.name == "*" for node in ast.walk(self.tree)):
            return
        scopes = [symtable.symtable(self.source, str(self.path), "exec")]
        for scope in scopes:
            scopes += scope.get_children()
        symbols = [s for scope in scopes for s in scope.get_symbols()]
        defined = {s.get_name() for s in symbols if s.is_assigned() or s.is_imported()}
        shared = [s for s in symbols if s.is_global()]
        bound = {s.get_name() for s in shared if s.is_assigned() or s.is_imported()}
        bound |= {s.get_name() for s in scopes[0].get_symbols() if s.is_local()}
        unknown = {s.get_name() for s in shared} - bound - set(dir(builtins))
        for node in ast.walk(self.tree):
            if isinstance(node, ast.Name) and node.id in unknown:
                hint = did_you_mean(node.id, (defined | {"student"}) - {node.id})
                hint = hint or f" If it is the student's, write student.{node.id}."
                raise self._error(node.lineno, f"{node.id} is not defined.{hint}")

    def _error(self, line: int | None, problem: str) -> AssignmentError:
        return AssignmentError(f"{self.path}, line {line}: {problem}")
