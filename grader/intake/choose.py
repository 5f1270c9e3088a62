"""Decide which handed-in file is the one that the assignment asks for."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from posixpath import basename, commonpath, dirname, join

from grader.intake import limits, names
from grader.intake.files import File
from grader.intake.imports import referred_to
from grader.intake.limits import Rejected
from grader.intake.source import Source, read_source

_CODE = re.compile(r"^(?:def \w+\(|class \w+ ?[:({]|#include|public \w+ )", re.MULTILINE)


@dataclass(frozen=True)
class Choice:
    source: Source
    passed_over: tuple[File, ...] = ()
    """Other files that could have been meant."""


def choose(files: Sequence[File], name: str, *, top_wins: bool, any_name: bool) -> Choice:
    """The one real candidate for `name` among files that are sorted shallowest first."""
    named = [file for file in files if is_named(file, name)]
    notebooks = [file for file in files if is_named(file, name, names.NOTEBOOK)]
    if top_wins and (exact := [file for file in named if file.path == name]):
        pool = exact
    else:
        unnamed = _unnamed(files, name) if any_name else []
        pool = _contenders(named, notebooks, unnamed)
    if not pool:
        raise Rejected(_missing(files, name))
    source = _only_real(pool, name)
    others = dict.fromkeys(file for file in (*named, *notebooks, *pool) if file is not source.file)
    return Choice(source, tuple(others))


def is_named(file: File, name: str, extension: str = "") -> bool:
    """Whether the file has this name, but for letter case, a copy number or an added .txt."""
    stem, own_extension = names.split(name)
    wanted = stem.lower() + (extension or own_extension)
    return wanted in (names.restored(file.path).lower(), basename(file.path).lower())


def _contenders(*ranks: list[File]) -> list[File]:
    """The best rank's files. Backups and starters count only if that rank has nothing else, and
    then they compete with the next rank, since either might be the work."""
    spares: list[File] = []
    everything = [file for rank in ranks for file in rank]
    shared = len(commonpath([dirname(file.path) for file in everything])) if everything else 0
    for rank in ranks:
        fresh = [file for file in rank if file not in spares]
        if real := [file for file in fresh if not names.is_spare(file.path[shared:])]:
            return spares + real
        spares = spares or fresh
    return spares


def _unnamed(files: Sequence[File], name: str) -> list[File]:
    """Files of other names that could be the work."""
    stem, extension = names.split(name)
    code = [file for file in files if names.suffix(file.path) in (extension, names.NOTEBOOK)]
    if not code:
        return [file for file in files if _is_unmarked_code(file, name, alone=len(files) == 1)]
    code = [
        file
        for file in code
        if not names.is_test(basename(file.path))
        and basename(file.path) not in ("__init__.py", "setup.py")
    ] or code[: len(files) == 1]
    similar = [file for file in code if stem.lower() in basename(file.path).lower()]
    if len(similar) == 1 and _uses_all(similar[0], code, name):
        return similar
    return code


def _is_unmarked_code(file: File, name: str, alone: bool) -> bool:
    """Whether it is code that was saved without its extension, or as text."""
    if names.suffix(file.path) in names.SOURCES | names.DOCUMENTS:
        return False
    if not alone and not any(is_named(file, name.rpartition(".")[0], end) for end in ("", ".txt")):
        return False
    with suppress(Rejected):
        return bool(_CODE.search(read_source(file, name).text))
    return False


def _uses_all(file: File, code: list[File], name: str) -> bool:
    """Whether the other files are this one's helpers, as in huffman_final.py with node.py."""
    if len(code) == 1:
        return True
    with suppress(Rejected):
        folder = dirname(file.path)
        used = {join(folder, path) for path in referred_to(name, read_source(file, name).text)}
        return all(other is file or other.path in used for other in code)
    return False


def _only_real(pool: list[File], name: str) -> Source:
    """Identical copies are one candidate, and an empty file or a helper of another is none."""
    if len(pool) > limits.CANDIDATES:
        raise Rejected(_ambiguous(pool, name))
    pool = sorted(pool, key=lambda file: (basename(file.path) != basename(name), len(file.path)))
    distinct: dict[str, Source] = {}
    for file in pool:
        source = read_source(file, name)
        distinct.setdefault(source.text.rstrip(), source)
    real = [source for text, source in distinct.items() if text] or list(distinct.values())
    first = real[0]
    if first.file.path.endswith(name):
        # huffman.py may only pass on what is in src/huffman.py.
        folder = dirname(first.file.path)
        used = {join(folder, path) for path in referred_to(name, first.text)}
        used.discard(first.file.path)
        real = [source for source in real if source.file.path not in used]
    if len(real) > 1:
        raise Rejected(_ambiguous([source.file for source in real], name))
    return first


def _ambiguous(files: list[File], name: str) -> str:
    paths = names.format_list(sorted(file.path for file in files))
    return f"More than one file could be {name}: {paths}. Hand in only one, named {name}."


def _missing(files: Sequence[File], name: str) -> str:
    if not files:
        return f"{name} was not handed in: the submission is empty."
    for file in files:
        if file.fault:
            return f"{name} was not found, and {names.shown(file.path)} {file.fault}."
    found = f"{name} was not handed in. Found: {names.format_list(file.path for file in files)}."
    kinds = {names.suffix(file.path) for file in files}
    if kinds & names.DOCUMENTS and not kinds & names.SOURCES:
        return f"{found} A PDF or other document cannot be graded: hand in the code itself."
    return found
