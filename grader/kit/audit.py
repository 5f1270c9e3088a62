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

from grader.assignment.config import read_text
from grader.assignment.layers import HIDDEN_MODULE, Layer
from grader.assignment.load import load_assignment
from grader.assignment.model import Assignment
from grader.corpus.store import load_corpus
from grader.errors import UsageError
from grader.kit.files import Files, write_folder
from grader.kit.pack import public_checks
from grader.suite.task import Check

SHORTEST_SEED = 100_000
"""A smaller number is too common to search for, and few enough to guess."""
_SMALLEST_BODY = 10
"""In syntax nodes. Less is a stub or a one-word wrapper, which anyone might write."""
_FENCE = re.compile(r"^[ \t]*(```|~~~).*?\n(.*?)^[ \t]*\1", re.MULTILINE | re.DOTALL)


def refuse_secrets(assignment: Assignment, files: Files) -> None:
    _refuse_hidden_among_public(assignment)
    secrets = dict(_hidden_checks(assignment)) | dict(_model_functions(assignment))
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
        if any(file.parent == layer.folder for layer in _courses(assignment)):
            yield f"Students can read the `model` of the task {task.name}, in {file.name}."


def _refusal(cause: str) -> UsageError:
    return UsageError(f"Nothing was written, because {cause}")


def _courses(assignment: Assignment) -> list[Layer]:
    return [layer for layer in assignment.layers if not layer.package]


def _defined(layer: Layer) -> Iterator[tuple[str, Check]]:
    """The checks that each of a layer's public modules holds."""
    for name, module in layer.modules().items():
        for value in vars(module).values() if name != HIDDEN_MODULE else ():
            things = value if type(value) is list else [value]
            yield from ((name, thing) for thing in things if isinstance(thing, Check))


def _refuse_hidden_among_public(assignment: Assignment) -> None:
    """Hiding one of a built-in's checks is fine: its code is public whatever we do."""
    built_in = {c for layer in assignment.layers if layer.package for _, c in _defined(layer)}
    hidden = {(c.id, c.function, c.source) for c in assignment.checks if c.id in assignment.hidden}
    for layer in _courses(assignment):
        for module, check in _defined(layer):
            if check not in built_in and (check.id, check.function, check.source) in hidden:
                raise _refusal(
                    f"the hidden check {check.id} is written in {layer.folder / module}.py, which "
                    f"students get. Move it to {HIDDEN_MODULE}.py."
                )


def _hidden_checks(assignment: Assignment) -> Iterator[tuple[str, str]]:
    """With their decorators: a public check may share the body, and differ only in its cases."""
    for layer in _courses(assignment):
        paths = [*layer.folder.glob(f"{HIDDEN_MODULE}.py"), *layer.folder.glob("test_hidden*.py")]
        for path in paths:
            for function in _functions(read_text(path)):
                if function.decorator_list or function.name.startswith("test"):
                    yield _whole(function), f"the hidden check {function.name} in {path}"


def _model_files(assignment: Assignment) -> Iterator[Path]:
    """The main file only. The others, such as a header, may well be given."""
    for layer in assignment.layers:
        for path in sorted((layer.folder / "answers" / "model").rglob("*")):
            if path.name in (next(iter(assignment.files)), assignment.wanted[0]):
                yield path


def _model_functions(assignment: Assignment) -> Iterator[tuple[str, str]]:
    """Those that are graded. A helper, or a task that the course left out, may well be given."""
    left_out = {c.task.name for layer in assignment.layers for _, c in _defined(layer)}
    graded = assignment.called - (left_out - set(assignment.tasks))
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
