"""Decide which submitted file is the one that the assignment asks for."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from posixpath import basename, commonpath, dirname, join

from grader.intake import limits, names
from grader.intake.files import File, IntakeError
from grader.intake.imports import find_import_paths
from grader.intake.source import SourceFile, read_source

_CODE = re.compile(r"^(?:def \w+\(|class \w+ ?[:({]|#include|public \w+ )", re.MULTILINE)


@dataclass(frozen=True)
class Choice:
    """The file that will be graded under a wanted name."""

    source: SourceFile
    alternatives: tuple[File, ...] = ()
    """Other files that the student could have meant."""


def choose_file(
    files: Sequence[File], name: str, *, prefer_top_level: bool, allow_any_name: bool
) -> Choice:
    """Choose the file to grade as `name`. Raise IntakeError unless there is exactly one.

    `files` must be sorted with the shallowest first.
    """
    named = [file for file in files if has_name(file, name)]
    notebooks = [file for file in files if has_name(file, name, names.NOTEBOOK)]
    exact = [file for file in named if file.path == name]
    if prefer_top_level and exact:
        candidates = exact
    else:
        renamed = _find_under_other_names(files, name) if allow_any_name else []
        candidates = _best_candidates(named, notebooks, renamed)
    if not candidates:
        raise IntakeError(_describe_missing(files, name))
    source = _pick_only_candidate(candidates, name)
    others = [file for file in (*named, *notebooks, *candidates) if file is not source.file]
    return Choice(source, tuple(dict.fromkeys(others)))


def has_name(file: File, name: str, extension: str = "") -> bool:
    """Return whether the file has this name, ignoring letter case, a copy number or an added .txt.

    `extension`, if it is given, replaces the name's own extension.
    """
    stem, own_extension = names.split_extension(name)
    wanted = stem.lower() + (extension or own_extension)
    return wanted in (names.original_name(file.path).lower(), basename(file.path).lower())


def _best_candidates(*ranks: list[File]) -> list[File]:
    """Return the files of the first rank that has any.

    Backups, starters and tests count only if their rank has nothing else. They then compete with
    the next rank, because either could be the student's work.
    """
    folders = [dirname(file.path) for rank in ranks for file in rank]
    # The name of a folder that holds all the candidates says nothing about any one of them.
    common_length = len(commonpath(folders)) if folders else 0
    extras: list[File] = []
    for rank in ranks:
        unseen = [file for file in rank if file not in extras]
        likely = [file for file in unseen if not names.is_extra(file.path[common_length:])]
        if likely:
            return extras + likely
        extras = extras or unseen
    return extras


def _find_under_other_names(files: Sequence[File], name: str) -> list[File]:
    """Return the files that could be the student's work, whatever they are called."""
    stem, extension = names.split_extension(name)
    is_only_file = len(files) == 1
    code = [file for file in files if names.suffix(file.path) in (extension, names.NOTEBOOK)]
    if not code:
        return [file for file in files if _is_code_without_extension(file, name, is_only_file)]
    if not is_only_file:
        code = [file for file in code if not _is_support_file(basename(file.path))]
    similar = [file for file in code if stem.lower() in basename(file.path).lower()]
    if len(similar) == 1 and _imports_all_others(similar[0], code, name):
        return similar
    return code


def _is_support_file(name: str) -> bool:
    return names.is_test(name) or name in ("__init__.py", "setup.py")


def _is_code_without_extension(file: File, name: str, is_only_file: bool) -> bool:
    """Return whether the file is code that was saved without its extension, or as text."""
    if names.suffix(file.path) in names.SOURCES | names.DOCUMENTS:
        return False
    stem = name.rpartition(".")[0]
    if not (is_only_file or has_name(file, stem) or has_name(file, stem, ".txt")):
        return False
    try:
        return bool(_CODE.search(read_source(file, name).text))
    except IntakeError:
        return False


def _imports_all_others(file: File, code: list[File], name: str) -> bool:
    """Return whether the other files are this one's helpers, like node.py for huffman_final.py."""
    if len(code) == 1:
        return True
    try:
        imported = _imported_paths(read_source(file, name), name)
    except IntakeError:
        return False
    return all(other is file or other.path in imported for other in code)


def _imported_paths(source: SourceFile, name: str) -> set[str]:
    """Return the submitted paths that the file could import, if it were graded as `name`."""
    folder = dirname(source.file.path)
    return {join(folder, path) for path in find_import_paths(name, source.text)}


def _pick_only_candidate(candidates: list[File], name: str) -> SourceFile:
    """Return the one real candidate, or raise IntakeError if there are several.

    Identical copies count as one. An empty file does not count, and nor does a file that the best
    candidate imports.
    """
    if len(candidates) > limits.CANDIDATES:
        raise IntakeError(_describe_ambiguity(candidates, name))
    best_first = sorted(candidates, key=lambda f: (basename(f.path) != basename(name), len(f.path)))
    by_text: dict[str, SourceFile] = {}
    for file in best_first:
        source = read_source(file, name)
        by_text.setdefault(source.text.rstrip(), source)
    non_empty = [source for text, source in by_text.items() if text]
    remaining = non_empty or list(by_text.values())
    best = remaining[0]
    if best.file.path.endswith(name):
        # For example, huffman.py may only import the functions from src/huffman.py.
        helpers = _imported_paths(best, name) - {best.file.path}
        remaining = [source for source in remaining if source.file.path not in helpers]
    if len(remaining) > 1:
        raise IntakeError(_describe_ambiguity([source.file for source in remaining], name))
    return best


def _describe_ambiguity(files: list[File], name: str) -> str:
    paths = names.format_list(sorted(file.path for file in files))
    return f"More than one file could be {name}: {paths}. Submit only one, and name it {name}."


def _describe_missing(files: Sequence[File], name: str) -> str:
    if not files:
        return f"{name} was not found, because the submission is empty."
    for file in files:
        if file.problem:
            return f"{name} was not found. {file.make_error(file.problem)}"
    paths = names.format_list(file.path for file in files)
    message = f"{name} was not found. The submission contains {paths}."
    suffixes = {names.suffix(file.path) for file in files}
    if suffixes & names.DOCUMENTS and not suffixes & names.SOURCES:
        message += " A PDF or other document cannot be graded. Submit the code itself."
    return message
