"""Make mutants of a Python model answer. A mutant is a copy with one small change."""

import ast
import io
import tokenize
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from grader.engine.validation.known_answers import Files
from grader.engine.validation.mutation_operators import find_replacements

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_SKIPPED_FIELDS = ("annotation", "returns", "exc", "cause")
"""The fields of a node that are never mutated: type annotations and the arguments of `raise`."""


class MutantKey(NamedTuple):
    """Identifies a mutant. It has no line number, so edits to other lines do not change it.

    Courses store these keys in equivalent.toml, so the same mutant must always get the same key.
    """

    function: str
    was: str
    now: str
    occurrence: int = 1
    """Distinguishes the same change to identical lines of one function."""


@dataclass(frozen=True)
class Mutant:
    """One changed file of the model answer."""

    key: MutantKey
    file: str
    line: int
    source: bytes

    @property
    def diff(self) -> str:
        heading = f"@@ {self.file}, line {self.line}, in {self.key.function} @@"
        return f"{heading}\n- {self.key.was}\n+ {self.key.now}"


class _Edit(NamedTuple):
    """The result of replacing one node in a file."""

    old_lines: bytes
    new_lines: bytes
    source: bytes
    """The whole file after the edit."""
    tree_dump: str
    """The same for all edits that give the same syntax tree."""


def make_mutants(files: Files, program: bool = False) -> list[Mutant]:
    """Return the mutants of all the Python files, in the order of the source.

    The code under `if __name__ == "__main__"` is mutated only if the answer is a whole `program`.
    """
    mutants = []
    counts: Counter[MutantKey] = Counter()
    for name, content in files.items():
        if not name.endswith(".py"):
            continue
        for mutant in _mutate_file(name, _strip_comments(content.decode()), program):
            counts[mutant.key] += 1
            mutants.append(replace(mutant, key=mutant.key._replace(occurrence=counts[mutant.key])))
    return mutants


def join_lines(text: str) -> str:
    """Return source code as one line, without its indentation."""
    return " ".join(line.strip() for line in text.strip().split("\n"))


def _mutate_file(name: str, source: bytes, program: bool) -> Iterator[Mutant]:
    tree = ast.parse(source)
    lines = source.splitlines(keepends=True)
    seen_trees = {ast.dump(tree)}
    for function, node in _walk_mutable_nodes(tree, "", program):
        old: Any  # not every class of node has a position, but all that are replaced do
        for old, new in find_replacements(node):
            edit = _replace_node(lines, old, new)
            if edit and edit.tree_dump not in seen_trees:
                seen_trees.add(edit.tree_dump)
                was, now = join_lines(edit.old_lines.decode()), join_lines(edit.new_lines.decode())
                key = MutantKey(function or "<module>", was, now)
                yield Mutant(key, name, old.lineno, edit.source)


def _replace_node(lines: list[bytes], old: Any, new: ast.AST) -> _Edit | None:
    """Replace the text of a node. Return None if the result does not compile."""
    first, last = old.lineno - 1, old.end_lineno - 1
    text = ast.unparse(new).encode()
    # The spellings go from the most brackets to the fewest.
    spellings = [b"(%s)" % text, text] if isinstance(new, ast.expr) else [text]
    if isinstance(new, ast.Tuple) and not lines[first].startswith(b"(", old.col_offset):
        spellings.append(text[1:-1])
    edits = []
    for spelling in spellings:
        new_lines = lines[first][: old.col_offset] + spelling + lines[last][old.end_col_offset :]
        source = b"".join([*lines[:first], new_lines, *lines[last + 1 :]])
        edits.append(
            _Edit(b"".join(lines[first : last + 1]), new_lines, source, _dump_tree(source))
        )
    # With brackets, an expression has the intended meaning wherever brackets are allowed.
    intended = edits[0].tree_dump or edits[-1].tree_dump
    if not intended:
        return None
    return next(edit for edit in reversed(edits) if edit.tree_dump == intended)


def _dump_tree(source: bytes) -> str:
    """Return the syntax tree as text, or an empty string if the source does not compile."""
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(source)
            compile(tree, "", "exec", dont_inherit=True)
    except SyntaxError:
        return ""
    return ast.dump(tree)


def _walk_mutable_nodes(
    node: ast.AST, function: str, program: bool
) -> Iterator[tuple[str, ast.AST]]:
    """Yield each node that may be mutated, with the dotted name of the definition that holds it."""
    match node:
        case ast.Expr(value=ast.Constant()) | ast.Assert() | ast.JoinedStr():
            return
        case ast.If(test=ast.Compare(left=ast.Name(id="__name__")), body=body):
            if program:
                for statement in body:
                    yield from _walk_mutable_nodes(statement, function, program)
            return
    if isinstance(node, _DEFINITIONS):
        function = f"{function}.{node.name}".lstrip(".")
    yield function, node
    for field, value in ast.iter_fields(node):
        children = value if isinstance(value, list) else [value]
        for child in children:
            if isinstance(child, ast.AST) and field not in _SKIPPED_FIELDS:
                yield from _walk_mutable_nodes(child, function, program)


def _strip_comments(source: str) -> bytes:
    lines = source.split("\n")
    for token in tokenize.generate_tokens(io.StringIO(source).readline):
        if token.type == tokenize.COMMENT:
            row, column = token.start
            lines[row - 1] = lines[row - 1][:column].rstrip()
    return "\n".join(lines).encode()
