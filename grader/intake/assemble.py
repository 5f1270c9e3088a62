"""Lay out the wanted files, and what they need beside them, as a Submission."""

import re
from collections import Counter
from collections.abc import Sequence
from posixpath import basename, dirname, join

from grader.core.submission import Submission
from grader.intake import names
from grader.intake.choose import Choice, choose, is_named
from grader.intake.files import File, Folder, find
from grader.intake.imports import referred_to
from grader.intake.layout import Layout, folders_above
from grader.intake.limits import Rejected
from grader.intake.search import is_archive, is_misnamed_archive, search
from grader.intake.source import Source, read_source

_NOT_DATA = names.ARCHIVES | names.DOCUMENTS | names.COMPILED | {names.NOTEBOOK}


def from_parts(
    id: str, parts: Sequence[File | Folder], wanted: Sequence[str], *, top_wins: bool = False
) -> Submission:
    """Read whatever was handed in.

    `top_wins` is for a folder that its author works in: there, a file with the wanted name at
    the top is the work, whatever lies around it.
    """
    try:
        found = search(parts, wanted, top_wins)
        exact = [file.path for file in found.files if not names.is_spare(dirname(file.path))]
        if found.gaps and not all(_holds(exact, name) for name in wanted):
            return Submission(id, notes=tuple(dict.fromkeys(found.gaps[:5])), rejected=True)
        layout = _lay_out(found.files, wanted, top_wins)
    except Rejected as cause:
        return _rejection(id, cause)
    layout.notes += [f"Not searched: {gap}" for gap in dict.fromkeys(found.gaps[:5])]
    return layout.submission(id)


def from_file(id: str, file: File, wanted: Sequence[str], folder: str) -> Submission:
    """Read a file that the user pointed at, with the modules that it imports from its folder."""
    if is_archive(file) or is_misnamed_archive(file):
        return from_parts(id, [file], wanted)
    name = next((name for name in wanted if is_named(file, name)), wanted[0])
    layout = Layout()
    try:
        source = choose([file], name, top_wins=False, any_name=True).source
        if file.path != name and name in referred_to(name, source.text) and find(folder, name):
            raise file.rejected(f"imports {name}, so it cannot stand in for it. Check {name}")
        others = {o: _companion(o, source, find(folder, o)) for o in wanted if o != name}
        layout.add_wanted({name: source, **others})
        layout.add_imports(lambda path: find(folder, path))
    except Rejected as cause:
        return _rejection(id, cause)
    return layout.submission(id)


def _rejection(id: str, cause: Rejected) -> Submission:
    return Submission(id, notes=(str(cause),), rejected=True)


def _holds(paths: list[str], name: str) -> bool:
    return any(f"/{path}".endswith(f"/{name}") for path in paths)


def _companion(name: str, first: Source, beside: File | None) -> Source:
    if name in first.written:
        return Source(first.file, first.written[name])
    if beside is None:
        raise Rejected(f"{name} was not handed in. Found: {names.shown(first.file.path)}.")
    return read_source(beside, name)


def _lay_out(files: list[File], wanted: Sequence[str], top_wins: bool) -> Layout:
    any_name = len(wanted) == 1
    choices = {wanted[0]: choose(files, wanted[0], top_wins=top_wins, any_name=any_name)}
    first = choices[wanted[0]].source
    root = dirname(first.file.path)
    if _holds([root], dirname(wanted[0])):
        root = root.removesuffix(dirname(wanted[0])).rstrip("/")
    for name in wanted[1:]:
        if name in first.written:
            choices[name] = Choice(_companion(name, first, None))
        else:
            beside = [file for file in files if file.path == join(root, name)]
            choices[name] = choose(beside or files, name, top_wins=top_wins, any_name=False)

    layout = Layout()
    layout.add_wanted({name: choice.source for name, choice in choices.items()})
    chosen = {choice.source.file.path for choice in choices.values()}
    prefix = join(root, "")
    siblings = {
        file.path.removeprefix(prefix): file
        for file in files
        if file.path.startswith(prefix) and file.path not in chosen
    }
    _restore_names(siblings, layout)
    layout.add_imports(lambda path: siblings.get(path) or _link_above(path, siblings))

    for name, choice in choices.items():
        unused = [
            f.path for f in choice.passed_over if f.path.removeprefix(prefix) not in layout.files
        ]
        if unused:
            layout.notes.append(
                f"Not graded, though it could also be {name}: {names.format_list(unused)}."
            )
        for path in unused:
            siblings.pop(path.removeprefix(prefix), None)
    _add_the_rest(siblings, layout)
    return layout


def _restore_names(siblings: dict[str, File], layout: Layout) -> None:
    """Give node-1.py its name back if there is no node.py; data only if the code names it."""
    plain = {path: join(dirname(path), names.restored(path)) for path in siblings}
    claims = Counter(plain.values())
    renamed = [path for path, name in plain.items() if name != path and claims[name] == 1]
    if not renamed:
        return
    mentioned = _mentioned(layout)
    for path in renamed:
        name = plain[path]
        is_code = names.suffix(name) in names.SOURCES
        is_meant = is_code or basename(name) in mentioned
        if is_meant and basename(path) not in mentioned and layout.is_free(name):
            siblings[name] = siblings.pop(path)
            layout.notes.append(f"{names.shown(siblings[name].path)} was taken as {name}.")


def _link_above(path: str, siblings: dict[str, File]) -> File | None:
    above = (siblings.get(folder) for folder in folders_above(path))
    return next((file for file in above if file and file.fault), None)


def _add_the_rest(siblings: dict[str, File], layout: Layout) -> None:
    """Other code and small data, as far as there is room: first what the code names."""
    mentioned = _mentioned(layout) if siblings else set()

    def need(path: str) -> tuple[bool, bool]:
        return basename(path) not in mentioned, names.suffix(path) not in names.SOURCES

    left_out = []
    for path in sorted(siblings, key=need):
        file = siblings[path]
        is_needless = names.suffix(path) in _NOT_DATA and basename(path) not in mentioned
        if is_needless or not layout.is_free(path):
            continue
        if layout.has_room(file.size):
            layout.add_if_possible(path, file)
        if path not in layout.files:
            left_out.append(file.path)
    if left_out:
        layout.notes.append(
            f"Left out as a link, unreadable or past the size limits: "
            f"{names.format_list(left_out)}."
        )


def _mentioned(layout: Layout) -> set[str]:
    """Everything in the code so far that could be a file's name."""
    return {
        word for data in layout.files.values() for word in re.findall(r"[\w.-]+", data.decode())
    }
