"""Compile and run test files, with rewritten `assert` statements.

pytest's own rewriting is not used, because it needs an import hook that affects the whole process.
"""

import ast
import sys
from functools import partial
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

# These variable names are not valid Python, so they cannot clash with a name in a test file.
_ERROR_CLASS = "@FailedAssert"
_LEFT = "@left"
_RIGHT = "@right"


class FailedAssert(AssertionError):
    """A failed `assert` in a test file."""

    def __init__(self, expression: str, operands: tuple[object, ...], *message: object) -> None:
        super().__init__(*message)
        self.expression = expression
        """The source of the condition."""
        self.operands = operands
        """The two values if the condition has the form `a == b`. Otherwise it is empty."""


class _AssertRewriter(ast.NodeTransformer):
    """Rewrites `assert condition` as `if not condition: raise FailedAssert(...)`."""

    def visit_Assert(self, node: ast.Assert) -> ast.stmt:
        test = node.test
        expression = ast.Constant(ast.unparse(test))
        operands: list[ast.expr] = []
        if isinstance(test, ast.Compare) and [type(op) for op in test.ops] == [ast.Eq]:
            test.left = ast.NamedExpr(ast.Name(_LEFT, ast.Store()), test.left)
            test.comparators = [ast.NamedExpr(ast.Name(_RIGHT, ast.Store()), test.comparators[0])]
            operands = [ast.Name(_LEFT, ast.Load()), ast.Name(_RIGHT, ast.Load())]
        arguments: list[ast.expr] = [expression, ast.Tuple(operands, ast.Load())]
        if node.msg:
            arguments.append(node.msg)
        error = ast.Call(ast.Name(_ERROR_CLASS, ast.Load()), arguments, [])
        return ast.copy_location(ast.If(ast.UnaryOp(ast.Not(), test), [ast.Raise(error)], []), node)


def compile_tests(tree: ast.Module, path: Path) -> CodeType:
    """Rewrite the assertions in the tree, in place, and compile it."""
    tree = ast.fix_missing_locations(_AssertRewriter().visit(tree))
    return compile(tree, str(path), "exec", dont_inherit=True, optimize=0)


def run_module(code: CodeType, package: str) -> ModuleType:
    """Run a compiled file in a new module, so that no state passes from one student to the next."""
    module = ModuleType(f"{package}.{Path(code.co_filename).stem}")
    namespace: dict[str, Any] = vars(module)
    namespace |= {"__file__": code.co_filename, "__package__": package, _ERROR_CLASS: FailedAssert}
    namespace["print"] = partial(print, file=sys.stderr)  # the report may go to standard output
    sys.modules[module.__name__] = module
    exec(code, namespace)
    return module


def find_student_names(tree: ast.Module) -> set[str]:
    """Return the names that a file reads from `student` or from the result of `new_student()`."""
    nodes = list(ast.walk(tree))
    variables = {"student"}
    for node in nodes:
        match node:
            case ast.Assign([ast.Name(variable), *_], ast.Call(ast.Name("new_student"))):
                variables.add(variable)
    names = set()
    for node in nodes:
        match node:
            case ast.Attribute(ast.Call(ast.Name("new_student")), name):
                names.add(name)
            case ast.Attribute(ast.Name(variable), name) if variable in variables:
                names.add(name)
    return names
