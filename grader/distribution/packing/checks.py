"""Copies an assignment's own folders by an allow-list, with their settings written afresh.

The course's folders become `layer-1`, `layer-2` and so on, beneath a new assignment.toml that
extends the last. A built-in is only named, as it comes with the grader.
"""

import ast
import glob
from collections.abc import Iterator, Sequence
from fnmatch import fnmatch
from pathlib import Path

from grader.assignment.check_api.task import Check
from grader.assignment.config import FILE_NAME, FORMAT
from grader.assignment.file_io import format_toml, parse_python, read_text
from grader.assignment.layers import HIDDEN_MODULE, Layer
from grader.assignment.model import Assignment
from grader.assignment.pytest_checks.model import HIDDEN_TEST_FILES, TEST_FILES
from grader.core.errors import UsageError
from grader.core.report import as_number
from grader.distribution.packing.files import Files, under
from grader.reporting.phrases import sum_points

HIDDEN_FILES = (f"{HIDDEN_MODULE}.py", HIDDEN_TEST_FILES)
_PUBLIC = ("checks.py", "mistakes.py", "adapter.py", TEST_FILES)
_SHARED_SETTINGS = {
    "submit",
    "program",
    "files",
    "functions",
    "image",
    "limits",
    "imports",
    "rules",
}


def public_checks(assignment: Assignment) -> list[Check]:
    return [check for check in assignment.checks if check.id not in assignment.hidden]


def pack_public(assignment: Assignment, include: Sequence[str]) -> Files:
    """The public checks alone, each worth what it is worth to staff."""
    public = public_checks(assignment)
    if not public:
        raise UsageError("Every check is hidden, so students would have nothing to run.")
    tasks = dict.fromkeys(check.task.name for check in public)
    # Zeroing all and naming the public ones keeps even the names of the others out.
    points: dict[str, float] = {"*": 0}
    for task in tasks:
        checks = [check for check in public if check.task.name == task]
        points[task] = sum_points(check.points for check in checks)
        points |= {check.id: as_number(check.points) for check in checks}
    settings = {"notice": _notice(assignment), "seed": 0, "tasks": list(tasks), "points": points}
    return _pack(assignment, include, settings, public=True)


def pack_whole(assignment: Assignment, include: Sequence[str]) -> Files:
    """All that grading needs, hidden checks and seed too, but no known answers."""
    return _pack(assignment, include, {}, public=False)


def official_additions(assignment: Assignment) -> str:
    """What official grading adds to the public checks."""
    hidden = [check.points for check in assignment.checks if check.id in assignment.hidden]
    cases = "draws other random cases" if assignment.seed else "may draw other random cases"
    if not hidden:
        return f"Official grading runs these same checks, but {cases}."
    return (
        f"These are the public checks. Official grading adds {len(hidden)} hidden "
        f"check{'s' * (len(hidden) > 1)}, worth {sum_points(hidden)} of the "
        f"{as_number(assignment.max_score)} points, and {cases}."
    )


def _notice(assignment: Assignment) -> str:
    return f"{assignment.notice} {official_additions(assignment)}".strip()


def _pack(
    assignment: Assignment, include: Sequence[str], own: dict[str, object], public: bool
) -> Files:
    courses = assignment.course_layers
    for pattern in include:
        if not any(fnmatch(name, pattern) for layer in courses for name in _listing(layer)):
            raise UsageError(f"--include {pattern} matches no file that may be given out.")
    files: Files = {}
    parent = next((x.built_in for x in reversed(assignment.layers) if x.package), None)
    below = {"extends": parent} if parent else {}
    for number, layer in enumerate(courses, 1):
        keys = _SHARED_SETTINGS if public else None
        settings = layer.config.model_dump(include=keys, exclude={"extends"}, exclude_unset=True)
        content = _content(layer, include, public)
        content[FILE_NAME] = format_toml({"format": FORMAT, **below, **settings})
        parent = f"layer-{number}"
        files |= under(parent, content)
        below = {"extends": f"../{parent}"}
    head = {"format": FORMAT, "extends": parent, "name": assignment.name, "title": assignment.title}
    return files | {FILE_NAME: format_toml(head | own)}


def _content(layer: Layer, include: Sequence[str], public: bool) -> Files:
    """The modules that the grader loads, and the files that those import or name."""
    listing = list(_listing(layer))
    top = [name for name in listing if "/" not in name]
    secret = {name for name in top if _matches(name, HIDDEN_FILES)}
    pending = [name for name in top if _matches(name, _PUBLIC) and name not in secret]
    pending += [] if public else sorted(secret)
    if "conftest.py" in top and any(fnmatch(name, TEST_FILES) for name in pending):
        pending.append("conftest.py")
    pending += [n for n in listing if _matches(n, include) and not (public and n in secret)]
    files: Files = {}
    while pending:
        if (name := pending.pop()) in files:
            continue
        if not name.endswith(".py"):
            files[name] = (layer.folder / name).read_bytes()
            continue
        files[name] = read_text(layer.folder / name).encode()
        for needed in _needs(
            parse_python(layer.folder / name), listing, imports=name != "adapter.py"
        ):
            if public and needed in secret:
                raise UsageError(
                    f"{layer.folder / name} imports {needed}, which must stay hidden. "
                    "Move what they share to a third file."
                )
            pending.append(needed)
    return dict(sorted(files.items()))


def _matches(name: str, patterns: Sequence[str]) -> bool:
    return any(fnmatch(name, pattern) for pattern in patterns)


def _listing(layer: Layer) -> Iterator[str]:
    """Every file that could go out at all."""
    for name in sorted(glob.glob("**", root_dir=layer.folder, recursive=True)):  # noqa: PTH207
        path = Path(name)
        barred = path.parts[0] in ("answers", "starter") or "__pycache__" in path.parts
        if not barred and path.name != FILE_NAME and (layer.folder / path).is_file():
            yield path.as_posix()


def _needs(source: ast.Module, listing: Sequence[str], imports: bool) -> list[str]:
    """The modules that the source imports from its folder, and data files that it spells out."""
    modules: set[str] = set()
    words: set[str] = set()
    for node in ast.walk(source):
        # Only a relative import reaches this folder. Any other means the student's module.
        if imports and isinstance(node, ast.ImportFrom) and node.level == 1:
            modules |= {node.module} if node.module else {alias.name for alias in node.names}
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            words.update(node.value.split("/"))
    return [
        name
        for name in listing
        if (name[:-3] in modules if name.endswith(".py") else words.issuperset(name.split("/")))
    ]
