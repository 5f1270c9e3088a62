"""Connect the names that the checks call to the student's code, by adapter.py and [functions].

An adapter runs only in the sandbox, so this module can only examine its source. It rejects errors
that would otherwise cost every student points.
"""

import ast
import sys
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from grader.assignment.discovery import Definitions, count_arguments, find_called_names
from grader.assignment.file_io import parse_python, read_text
from grader.assignment.layers import Layer
from grader.assignment.pytest_checks.model import PytestCheck
from grader.core.errors import AssignmentError, did_you_mean
from grader.core.wording import count_of


class Adapter:
    """The source of one adapter.py."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.source = read_text(path)
        self._tree = parse_python(path)
        self.functions = {
            node.name: node
            for node in self._tree.body
            if isinstance(node, ast.FunctionDef) and not node.name.startswith("_")
        }
        """The public functions. The grader calls each in place of the student's function."""

    def find_student_names(self) -> set[str]:
        """Return the names that the adapter reads from `student`."""
        return {
            node.attr
            for node in ast.walk(self._tree)
            if isinstance(node, ast.Attribute)
            and isinstance(node.value, ast.Name)
            and node.value.id == "student"
        }

    def validate(self, called_names: Collection[str], packages: Collection[str]) -> None:
        """Raise AssignmentError if a function would never be called, or an import would fail.

        `called_names` holds every name that the checks and the earlier adapters may call.
        """
        for name, node in self.functions.items():
            if name not in called_names:
                helper_hint = " If it is a helper function, start its name with an underscore."
                hint = did_you_mean(name, called_names) or helper_hint
                raise self._make_error(node.lineno, f"no check calls {name}.{hint}")
            if _list_positional_parameters(node)[:1] != ["student"]:
                problem = f"the first parameter of {name} must be `student`."
                raise self._make_error(node.lineno, problem)
        for line, module in self._find_top_level_imports():
            if module not in sys.stdlib_module_names and module not in packages:
                raise self._make_error(
                    line,
                    f"{module} cannot be imported in the sandbox. To use the student's code, use "
                    "the `student` parameter. To use a package, add it to imports.allowed.",
                )
        if not self.functions:
            example = f"def {min(called_names)}(student, ...)"
            raise self._make_error(
                1, f"the adapter has no public functions. Write a function such as `{example}`."
            )

    def validate_call(self, name: str, argument_count: int) -> None:
        """Raise AssignmentError unless the function takes this many arguments and has a `return`.

        The count does not include `student`.
        """
        node = self.functions[name]
        maximum = len(_list_positional_parameters(node)) - 1
        minimum = maximum - len(node.args.defaults)
        if argument_count < minimum or (argument_count > maximum and not node.args.vararg):
            raise self._make_error(
                node.lineno,
                f"{name} takes {count_of(maximum, 'argument')} after `student`, but the checks "
                f"pass {argument_count}.",
            )
        if not any(isinstance(child, ast.Return) for child in ast.walk(node)):
            problem = f"{name} does not return anything. Is a `return` missing?"
            raise self._make_error(node.lineno, problem)

    def _find_top_level_imports(self) -> Iterator[tuple[int, str]]:
        """Yield the line and the module of each import at the top level.

        An import inside a function is left out, because it may name one of the student's modules.
        """
        for node in self._tree.body:
            if isinstance(node, ast.Import):
                for alias in node.names:
                    yield node.lineno, alias.name.partition(".")[0]
            elif isinstance(node, ast.ImportFrom):
                yield node.lineno, "." * node.level + (node.module or "").partition(".")[0]

    def _make_error(self, line: int, problem: str) -> AssignmentError:
        return AssignmentError(f"{self.path}, line {line}: {problem}")


def _list_positional_parameters(node: ast.FunctionDef) -> list[str]:
    return [argument.arg for argument in (*node.args.posonlyargs, *node.args.args)]


@dataclass
class StudentInterface:
    """The adapters and renames of all the layers."""

    called_names: set[str]
    """The names that the checks and the adapters may read from the submission."""
    adapters: list[Adapter] = field(default_factory=list)
    """The last layer's adapter comes first. It is the one that calls the student's code."""
    functions: dict[str, str] = field(default_factory=dict)
    """The merged [functions] tables."""


def build_interface(
    layers: Sequence[Layer], definitions: Definitions, packages: Collection[str]
) -> StudentInterface:
    """Read and validate the adapter and the [functions] table of each layer."""
    interface = StudentInterface(_find_names_called_by_checks(definitions))
    # The checks call only the first adapter of each function, so the count applies only to it.
    argument_counts = {name: count_arguments(task) for name, task in definitions.tasks.items()}
    for layer in layers:
        path = layer.folder / "adapter.py"
        if path.is_file():
            adapter = Adapter(path)
            adapter.validate(interface.called_names, packages)
            for name in sorted(adapter.functions):
                count = argument_counts.pop(name, None)
                if count is not None:
                    adapter.validate_call(name, count)
            interface.adapters.insert(0, adapter)
            interface.called_names |= adapter.find_student_names()
        for old, new in layer.config.functions.items():
            if old not in interface.called_names:
                hint = _make_rename_hint(old, new, interface)
                raise layer.make_error("functions", f"no check calls {old!r}.{hint}")
        interface.functions |= layer.config.functions
    return interface


def _find_names_called_by_checks(definitions: Definitions) -> set[str]:
    names: set[str] = set()
    for task in definitions.tasks.values():
        script_names = find_called_names(task)
        names |= script_names
        # A task such as `pipeline` chains the functions of other tasks, and has no function itself.
        other_tasks = definitions.tasks.keys() - {task.name}
        if script_names.isdisjoint(other_tasks):
            names.add(task.name)
    for check in definitions.checks:
        if isinstance(check, PytestCheck):
            names |= check.called_names
    return names


def _make_rename_hint(old: str, new: str, interface: StudentInterface) -> str:
    for original, current in interface.functions.items():
        if current == old:
            return f" To rename this function again, use its original name, {original!r}."
    if new in interface.called_names:
        return " Write the name that the checks use on the left, and the new name on the right."
    names = sorted(interface.called_names)
    return did_you_mean(old, names) or f" The checks call: {', '.join(names)}."
