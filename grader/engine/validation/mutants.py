"""Makes mutants of a Python model answer, each with one small change to its text."""

import ast
import io
import tokenize
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from grader.engine.validation.known_answers import Files
from grader.engine.validation.operators import replacements

_DEFINITIONS = (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)
_NO_BEHAVIOUR = ("annotation", "returns", "exc", "cause")
"""Fields whose content no check can depend on: types, and the wording of exceptions."""


class Key(NamedTuple):
    """Names a mutant without line numbers, so that edits elsewhere leave it alone."""

    function: str
    was: str
    now: str
    occurrence: int = 1
    """Tells apart the same change to identical lines of one function."""


@dataclass(frozen=True)
class Mutant:
    key: Key
    file: str
    line: int
    source: bytes

    @property
    def diff(self) -> str:
        heading = f"@@ {self.file}, line {self.line}, in {self.key.function} @@"
        return f"{heading}\n- {self.key.was}\n+ {self.key.now}"


def make_mutants(files: Files, program: bool = False) -> list[Mutant]:
    """In the order of the source. Only a `program` runs the code under its main guard."""
    mutants = []
    seen: Counter[Key] = Counter()
    for name in (name for name in files if name.endswith(".py")):
        for mutant in _mutate(name, _without_comments(files[name].decode()), program):
            seen[mutant.key] += 1
            mutants.append(replace(mutant, key=mutant.key._replace(occurrence=seen[mutant.key])))
    return mutants


def _mutate(file: str, source: bytes, program: bool) -> Iterator[Mutant]:
    tree = ast.parse(source)
    lines = source.splitlines(keepends=True)
    shapes = {ast.dump(tree)}
    for function, node in _walk(tree, "", program):
        old: Any
        for old, new in replacements(node):
            first, last = old.lineno - 1, old.end_lineno - 1
            head, tail = lines[first][: old.col_offset], lines[last][old.end_col_offset :]
            text = ast.unparse(new).encode()
            # Brackets are always safe round an expression. They are kept only where they matter.
            texts = [b"(%s)" % text, text] if isinstance(new, ast.expr) else [text]
            if isinstance(new, ast.Tuple) and not lines[first].startswith(b"(", old.col_offset):
                texts.append(text[1:-1])
            options = [
                (_shape(whole), whole, head + text + tail)
                for text in texts
                if (whole := b"".join([*lines[:first], head, text, tail, *lines[last + 1 :]]))
            ]
            shape = options[0][0] or options[-1][0]
            if shape and shape not in shapes:
                shapes.add(shape)
                _, whole, now = next(o for o in reversed(options) if o[0] == shape)
                was = b"".join(lines[first : last + 1])
                key = Key(function or "<module>", one_line(was.decode()), one_line(now.decode()))
                yield Mutant(key, file, old.lineno, whole)


def one_line(text: str) -> str:
    """Source text without its indentation and line breaks."""
    return " ".join(line.strip() for line in text.strip().split("\n"))


def _shape(source: bytes) -> str | None:
    """None if it does not compile."""
    try:
        with warnings.catch_warnings(action="ignore"):
            compile(tree := ast.parse(source), "", "exec", dont_inherit=True)
    except SyntaxError:
        return None
    return ast.dump(tree)


def _walk(node: ast.AST, function: str, program: bool) -> Iterator[tuple[str, ast.AST]]:
    """Each node that is worth changing, with the dotted name of the definition that holds it."""
    match node:
        case ast.Expr(value=ast.Constant()) | ast.Assert() | ast.JoinedStr():
            return
        case ast.If(test=ast.Compare(left=ast.Name(id="__name__")), body=body):
            for statement in body if program else ():
                yield from _walk(statement, function, program)
            return
    if isinstance(node, _DEFINITIONS):
        function = f"{function}.{node.name}".lstrip(".")
    yield function, node
    for name, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and name not in _NO_BEHAVIOUR:
                yield from _walk(child, function, program)


def _without_comments(source: str) -> bytes:
    lines = source.split("\n")
    for token in tokenize.generate_tokens(io.StringIO(source).readline):
        if token.type == tokenize.COMMENT:
            row, column = token.start
            lines[row - 1] = lines[row - 1][:column].rstrip()
    return "\n".join(lines).encode()
