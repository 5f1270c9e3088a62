"""Looks through what is about to go out, and refuses it if it gives a secret away or is wrong.

It finds copies, also renamed ones. It cannot find a paraphrase, or code in a comment.
"""

import ast
import copy
import re
import tempfile
import textwrap
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from grader.assignment.corpus.cache import load_corpus
from grader.assignment.discovery import Definitions, discover_checks, locate_check
from grader.assignment.file_io import read_text
from grader.assignment.load import load_assignment
from grader.assignment.model import Assignment
from grader.core.errors import UsageError
from grader.distribution.packing.checks import HIDDEN_FILES, public_checks
from grader.distribution.packing.files import Files, write_folder

SHORTEST_SEED = 100_000
"""A smaller number is too common to search for, and few enough to guess."""
_SMALLEST_BODY = 10
"""In syntax nodes. Less is a stub or a one-word wrapper, which anyone might write."""
_FENCE = re.compile(r"^[ \t]*(```|~~~).*?\n(.*?)^[ \t]*\1", re.MULTILINE | re.DOTALL)


def refuse_secrets(assignment: Assignment, files: Files) -> None:
    contents = discover_checks(list(assignment.layers))
    _refuse_hidden_among_public(assignment, contents)
    secrets = dict(_hidden_checks(assignment)) | dict(_model_functions(assignment, contents))
    programs = {path.read_bytes().strip(): path for path in _model_files(assignment)}
    for name, content in files.items():
        text = content.decode(errors="replace")
        model = programs.get(content.strip())
        if model and content.strip():
            raise _refusal(f"{name} is a copy of the model answer, {model}.")
        for function in (f for source in _sources(name, text) for f in _functions(source)):
            if secret := secrets.get(_body(function)) or secrets.get(_whole(function)):
                raise _refusal(f"{function.name} in {name} is a copy of {secret}.")
        if assignment.seed >= SHORTEST_SEED and str(assignment.seed) in text.replace("_", ""):
            raise _refusal(f"{name} holds the private seed.")


def prove(assignment: Assignment, packed: Files, public: bool) -> None:
    """Load the copy far from the original, and compare what it would grade."""
    wanted = public_checks(assignment) if public else assignment.checks
    with tempfile.TemporaryDirectory() as folder:
        write_folder(Path(folder), packed)
        try:
            loaded = load_assignment(Path(folder))
            if any(name.endswith(".py") for name in packed):
                load_corpus(loaded, loaded.seed)  # finds a data file that was left behind
        except UsageError as error:
            cause = str(error).replace(f"{Path(folder).resolve()}", "")
            advice = "If a data file is missing, name it with --include."
            raise _refusal(f"the copy does not load. {cause} {advice}") from error
    theirs, ours = ({(c.id, c.points) for c in checks} for checks in (wanted, loaded.checks))
    if differing := sorted({id for id, _ in theirs ^ ours}):
        raise _refusal(f"the copy differs from the original in {', '.join(differing)}.")


def exposed_models(assignment: Assignment) -> Iterator[str]:
    """A warning for each `model=` that the course wrote, since public checks need it."""
    for task in dict.fromkeys(check.task for check in public_checks(assignment)):
        file = Path(getattr(getattr(task.model, "__code__", None), "co_filename", ""))
        if any(file.parent == layer.folder for layer in assignment.course_layers):
            yield f"Students can read the `model` of the task {task.name}, in {file.name}."


def _refusal(cause: str) -> UsageError:
    return UsageError(f"Nothing was written, because {cause}")


def _refuse_hidden_among_public(assignment: Assignment, contents: Definitions) -> None:
    """Hiding one of a built-in's checks is fine: its code is public whatever we do."""
    for check, layer in contents.checks.items():
        if check.id in assignment.hidden - contents.hidden and not layer.package:
            raise _refusal(
                f"the hidden check {check.id} is written in a file that students get: "
                f"{locate_check(check, layer)}. Move it to {' or '.join(HIDDEN_FILES)}."
            )


def _hidden_checks(assignment: Assignment) -> Iterator[tuple[str, str]]:
    """With their decorators: a public check may share the body, and differ only in its cases."""
    for layer in assignment.course_layers:
        for path in (path for pattern in HIDDEN_FILES for path in layer.folder.glob(pattern)):
            for function in _functions(read_text(path)):
                if any("points" in ast.unparse(mark) for mark in function.decorator_list):
                    yield _whole(function), f"the hidden check {function.name} in {path}"


def _model_files(assignment: Assignment) -> Iterator[Path]:
    """The main file only. The others, such as a header, may well be given."""
    for layer in assignment.layers:
        for path in sorted((layer.folder / "answers" / "model").rglob("*")):
            if path.name in (next(iter(assignment.files)), assignment.required_files[0]):
                yield path


def _model_functions(assignment: Assignment, contents: Definitions) -> Iterator[tuple[str, str]]:
    """Those that are graded. A helper, or a task that the course left out, may well be given."""
    left_out = {check.task.name for check in contents.checks} - set(assignment.tasks)
    graded = assignment.called_names - left_out
    graded |= {assignment.functions.get(name, name).rpartition(".")[2] for name in graded}
    for layer in assignment.layers:
        for path in sorted((layer.folder / "answers" / "model").rglob("*.py")):
            for function in _functions(read_text(path)):
                if function.name in graded and (body := _body(function)):
                    yield body, f"the model answer's {function.name}, in {path}"


def _sources(name: str, text: str) -> list[str]:
    if name.endswith(".md"):
        return [textwrap.dedent(code) for _, code in _FENCE.findall(text)]
    return [text] if name.endswith(".py") else []


def _functions(source: str) -> list[ast.FunctionDef]:
    with suppress(SyntaxError, ValueError):
        return [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.FunctionDef)]
    return []


def _body(function: ast.FunctionDef) -> str:
    """Its statements without the docstring, and with every name replaced by a number."""
    statements = copy.deepcopy(function.body[bool(ast.get_docstring(function)) :])
    nodes = [node for statement in statements for node in ast.walk(statement)]
    numbers: dict[str, int] = {}
    for node in nodes:
        if isinstance(node, ast.Name):
            node.id = str(numbers.setdefault(node.id, len(numbers)))
        elif isinstance(node, ast.arg):
            node.arg = str(numbers.setdefault(node.arg, len(numbers)))
    return "".join(map(ast.dump, statements)) if len(nodes) >= _SMALLEST_BODY else ""


def _whole(function: ast.FunctionDef) -> str:
    return "".join(map(ast.dump, (*function.decorator_list, *function.body)))
