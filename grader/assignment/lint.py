"""Finds the slips in a course's Python that would raise no error until a student paid for them."""

import ast
import builtins
import symtable
from collections.abc import Iterator
from difflib import get_close_matches
from pathlib import Path

from grader.assignment.file_io import parse_python, read_text
from grader.core.errors import AssignmentError, did_you_mean

_CHECKS = ("checks.py", "hidden_checks.py")
_READ = (*_CHECKS, "mistakes.py", "adapter.py", "conftest.py")

Slips = Iterator[tuple[int, str]]


def inspect_folder(folder: Path) -> None:
    """Raises AssignmentError for the first slip. Only files that will run are looked into."""
    paths = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    trees = {p: parse_python(p) for p in paths if p.name in _READ or p.match("test_*.py")}
    pending = list(trees.values())
    while pending:
        imported = _imported(pending.pop())
        for path in paths:
            if path.suffix == ".py" and path.stem in imported and path not in trees:
                trees[path] = parse_python(path)
                pending.append(trees[path])
    for path in paths:
        if path not in trees and (cure := _misnamed(path)):
            raise AssignmentError(f"{path} would never be read. {cure}")
    mentioned = {name for tree in trees.values() for name in _mentioned(tree)}
    for path, tree in trees.items():
        slips = [*_undefined(tree, path), *_defined_twice(tree)]
        if path.name in _CHECKS:
            slips += _lost_checks(tree, mentioned)
        elif path.match("test_*.py"):
            slips += _lost_tests(tree)
        for line, problem in sorted(slips):
            raise AssignmentError(f"{path}, line {line}: {problem}")


def _misnamed(path: Path) -> str | None:
    name = path.name.lower()
    if path.is_dir():
        tests = name in ("test", "tests") and any(path.glob("test_*.py"))
        return "Move its tests up, beside assignment.toml." if tests else None
    if not name.removesuffix(".txt").endswith(".py"):
        return None
    stems = [known.removesuffix(".py") for known in _READ]
    if near := get_close_matches(name.partition(".")[0], stems, 1, 0.8):
        return f"Did you mean {near[0]}.py?"
    if name.startswith("test") or name.endswith(("_test.py", "_tests.py")):
        return "A file of tests is named like test_order.py."
    return None


def _imported(tree: ast.Module) -> set[str]:
    imports = (node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom))
    return {
        name
        for node in imports
        for name in ((node.module or "").rpartition(".")[2], *(alias.name for alias in node.names))
    }


def _mentioned(tree: ast.Module) -> set[str]:
    nodes = ast.walk(tree)
    return {getattr(node, "id", "") or getattr(node, "attr", "") for node in nodes} | _imported(
        tree
    )


def _undefined(tree: ast.Module, path: Path) -> Slips:
    if "*" in _imported(tree):
        return
    scopes = [symtable.symtable(read_text(path), str(path), "exec")]
    for scope in scopes:
        scopes += scope.get_children()
    symbols = [symbol for scope in scopes for symbol in scope.get_symbols()]
    shared = [symbol for symbol in symbols if symbol.is_global()]
    bound = {s.get_name() for s in shared if s.is_assigned() or s.is_imported()}
    bound |= {s.get_name() for s in scopes[0].get_symbols() if s.is_local()}
    unknown = {s.get_name() for s in shared} - bound - {*dir(builtins), "__file__"}
    defined = bound | {s.get_name() for s in symbols if s.is_local()}
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and node.id in unknown:
            hint = did_you_mean(node.id, defined - {node.id}) or " Is an import missing?"
            if node.id == "student":
                hint = " Add it to the function's parameters."
            elif path.name == "adapter.py" or path.match("test_*.py"):
                hint += f" If it is the student's, write student.{node.id}."
            yield node.lineno, f"{node.id} is not defined.{hint}"


def _defined_twice(scope: ast.Module | ast.ClassDef) -> Slips:
    lines: dict[str, int] = {}
    for node in scope.body:
        if isinstance(node, ast.ClassDef):
            yield from _defined_twice(node)
        elif isinstance(node, ast.FunctionDef):
            meant = any(_decorated(node, word) for word in ("overload", "register", ".setter"))
            if not meant and (first := lines.setdefault(node.name, node.lineno)) != node.lineno:
                yield node.lineno, f"{node.name} replaces the one on line {first}. Rename it."


def _lost_checks(tree: ast.Module, mentioned: set[str]) -> Slips:
    for node in tree.body:
        match node:
            case ast.Expr(ast.Call(ast.Attribute(attr="raises" | "leaves_arguments_alone"))):
                yield node.lineno, "this check is thrown away. Assign it to a name."
            case ast.FunctionDef(name=name, decorator_list=[]) if ast.get_docstring(node):
                if name not in mentioned and not name.startswith("_"):
                    yield node.lineno, f"{name} is never used. Is @the_task.check(...) missing?"
            case ast.FunctionDef(decorator_list=[ast.Attribute(attr="check")]):
                yield node.lineno - 1, "say what the check is worth: .check(points=5)."
            case ast.FunctionDef() if _decorated(node, ".check("):
                for line in _returned_verdicts(node):
                    yield line, "returning False fails nobody. Use expect, fail or assert."


def _returned_verdicts(parent: ast.AST) -> Iterator[int]:
    for node in ast.iter_child_nodes(parent):
        match node:
            case ast.Return(ast.Compare() | ast.UnaryOp() | ast.Constant(bool())):
                yield node.lineno
            case ast.Return(ast.Call(ast.Name("all" | "any"))):
                yield node.lineno
            case _ if not isinstance(node, ast.FunctionDef):
                yield from _returned_verdicts(node)


def _lost_tests(tree: ast.Module) -> Slips:
    for node in ast.walk(tree):
        if isinstance(node, ast.Assert) and isinstance(node.test, ast.Tuple):
            yield node.lineno, "a tuple is always true. Remove the brackets after `assert`."
        elif isinstance(node, ast.FunctionDef):
            if _decorated(node, "mark.points") and not node.name.startswith("test"):
                yield node.lineno, f"{node.name} would never run. Name it test_{node.name}."
        elif isinstance(node, ast.ClassDef) and not node.name.startswith("Test"):
            methods = [item for item in node.body if isinstance(item, ast.FunctionDef)]
            marked = any(_decorated(method, "mark.points") for method in methods)
            if marked or _decorated(node, "mark.points"):
                yield node.lineno, f"{node.name} would never run. Name it Test{node.name}."


def _decorated(node: ast.FunctionDef | ast.ClassDef, text: str) -> bool:
    return any(text in ast.unparse(decorator) for decorator in node.decorator_list)
