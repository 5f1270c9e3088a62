"""Rules for the source tree that import-linter and ruff do not check."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
INIT_FILES = [
    path.relative_to(ROOT)
    for package in ("grader", "reference", "sandboxes", "test_suites")
    for path in sorted((ROOT / package).rglob("__init__.py"))
    if "answers" not in path.relative_to(ROOT).parts
]
EXPORTS_ON_FIRST_USE = Path("grader/__init__.py")


def is_export(statement):
    if isinstance(statement, ast.Assign):
        return ast.unparse(statement.targets[0]) == "__all__"
    return isinstance(statement, ast.ImportFrom)


@pytest.mark.parametrize("path", sorted(set(INIT_FILES) - {EXPORTS_ON_FIRST_USE}), ids=str)
def test_an_init_file_has_a_docstring_and_only_exports(path):
    module = ast.parse((ROOT / path).read_text(encoding="utf-8"))
    assert ast.get_docstring(module)
    assert all(map(is_export, module.body[1:]))
