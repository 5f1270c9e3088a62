"""Compiles and runs test files. pytest's own import would need a hook in the whole process."""

import ast
import sys
from functools import partial
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

_MAKE_ERROR = "@unmet"


class FailedAssert(AssertionError):
    """A failed `assert` in a test file."""

    def __init__(self, claim: str, sides: tuple[object, ...], *message: object) -> None:
        super().__init__(*message)
        self.expression = claim
        self.operands = sides
        """The two values, if the claim is that they are equal."""


class _Asserts(ast.NodeTransformer):
    def visit_Assert(self, node: ast.Assert) -> ast.stmt:
        test, claim = node.test, ast.Constant(ast.unparse(node.test))
        sides: list[ast.expr] = []
        if isinstance(test, ast.Compare) and [*map(type, test.ops)] == [ast.Eq]:
            test.left = ast.NamedExpr(ast.Name("@left", ast.Store()), test.left)
            test.comparators = [ast.NamedExpr(ast.Name("@right", ast.Store()), *test.comparators)]
            sides = [ast.Name("@left", ast.Load()), ast.Name("@right", ast.Load())]
        arguments = [claim, ast.Tuple(sides, ast.Load()), *filter(None, [node.msg])]
        error = ast.Call(ast.Name(_MAKE_ERROR, ast.Load()), arguments, [])
        return ast.copy_location(ast.If(ast.UnaryOp(ast.Not(), test), [ast.Raise(error)], []), node)


def compile_tests(tree: ast.Module, path: Path) -> CodeType:
    """It changes the tree."""
    tree = ast.fix_missing_locations(_Asserts().visit(tree))
    return compile(tree, str(path), "exec", dont_inherit=True, optimize=0)


def run_module(code: CodeType, package: str) -> ModuleType:
    """A new module each time, so that nothing is kept from one student to the next."""
    module = ModuleType(f"{package}.{Path(code.co_filename).stem}")
    names: dict[str, Any] = vars(module)
    names |= {"__file__": code.co_filename, "__package__": package, _MAKE_ERROR: FailedAssert}
    names["print"] = partial(print, file=sys.stderr)  # standard output may be carrying a report
    sys.modules[module.__name__] = module
    exec(code, names)
    return module


def names_used(tree: ast.Module) -> set[str]:
    """What the file reads from `student`, or from the result of `new_student()`."""

    def is_new(node: ast.AST) -> bool:
        return isinstance(node, ast.Call) and getattr(node.func, "id", "") == "new_student"

    nodes = list(ast.walk(tree))
    assigned = (n.targets[0] for n in nodes if isinstance(n, ast.Assign) and is_new(n.value))
    students = {"student", *(name.id for name in assigned if isinstance(name, ast.Name))}
    return {
        node.attr
        for node in nodes
        if isinstance(node, ast.Attribute)
        and (is_new(node.value) or getattr(node.value, "id", "") in students)
    }
