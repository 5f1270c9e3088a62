"""List a class's submissions, whichever site they were downloaded from."""

from collections import defaultdict
from dataclasses import dataclass, replace
from pathlib import Path

from grader.core.errors import UsageError
from grader.core.wording import count_of
from grader.intake import names
from grader.intake.archives import list_zip
from grader.intake.files import IS_ENCRYPTED, Folder
from grader.intake.listing import DownloadPath, SubmissionEntry
from grader.intake.sites import moodle, plain
from grader.intake.sites.common import SiteListing
from grader.intake.sites.registry import recognise_site

_MAX_WRAPPER_FOLDERS = 3


@dataclass(frozen=True)
class Download:
    """A class's submissions."""

    entries: tuple[SubmissionEntry, ...]
    """Sorted by id."""
    notes: tuple[str, ...]
    """For staff: the files that belong to nobody, and each guess about the whole class."""


def list_class(source: Path) -> Download:
    """List the submissions in a folder or a zip.

    Raise UsageError if the source cannot be read or has no submissions.
    """
    notes: list[str] = []
    try:
        site = _find_class(_open_source(source, notes), notes)
    except OSError as error:
        raise UsageError(f"{source} cannot be read: {error.strerror}.") from error
    others = plain.list_submissions(site.unmatched)
    if not site.entries and not others.entries:
        raise UsageError(
            f"{source} contains no submissions. Give a course site's download, or a folder with "
            "one folder, archive or source file for each student."
        )
    notes += site.notes
    if site.entries and others.entries:
        added = names.format_list(entry.receipt.entry for entry in others.entries)
        notes.append(
            f"Some names do not follow the course site's pattern. They were graded anyway: {added}."
        )
    notes += [
        f"{names.format_path(child.name)} is not a submission, so it was left out."
        for child in others.unmatched
        if child.name not in site.own_files
    ]
    entries = _assign_unique_ids(site.entries + others.entries, notes)
    return Download(tuple(sorted(entries, key=lambda entry: entry.receipt.id)), tuple(notes))


def _open_source(source: Path, notes: list[str]) -> DownloadPath:
    if not source.exists():
        raise UsageError(f"{source} does not exist.")
    disk_path = str(source.resolve())
    if source.is_dir():
        return DownloadPath(source.name, Folder("", disk_path))
    if not source.is_file():
        raise UsageError(f"{source} is not a folder or a zip.")
    source.open("rb").close()  # Otherwise "permission denied" would be reported as damage.
    try:
        members = list_zip(disk_path)
    except Exception as error:  # zipfile raises many types of exception on damaged input.
        raise UsageError(
            f"{source} is not a folder or a zip, or it is damaged. Download it again, or unpack "
            "it and give the folder."
        ) from error
    problems = {member.problem for member in members if not member.path.endswith("/")}
    if problems == {IS_ENCRYPTED}:
        raise UsageError(f"{source} is encrypted. Unpack it and give the folder.")
    # Only the start of each path is tested. An unsafe path that starts inside a student's folder
    # is kept, and rejects that student's submission.
    unsafe = {m.path for m in members if m.path != "/" and names.escapes_root(m.path[:3])}
    if unsafe:
        notes.append(
            f"The grader left out {count_of(len(unsafe), 'path')} pointing outside the zip."
        )
    return DownloadPath(source.stem, [member for member in members if member.path not in unsafe])


def _find_class(root: DownloadPath, notes: list[str]) -> SiteListing:
    """Find the class in the source itself, or inside wrapper folders that hold nothing else."""
    levels = [_list_visible(root)]
    wrappers: list[DownloadPath] = []
    site = recognise_site(levels[0])
    while not site.entries and len(wrappers) < _MAX_WRAPPER_FOLDERS:
        contents = [child for child in levels[-1] if not plain.is_staff_file(child)]
        if len(contents) != 1 or not contents[0].is_folder:
            break
        wrappers.append(contents[0])
        levels.append(_list_visible(contents[0]))
        site = recognise_site(levels[-1])

    is_zip = isinstance(root.content, list)
    if site.entries:
        outer_levels = levels[:-1]
    elif is_zip and wrappers and _is_class_folder(wrappers[0], levels[1], root.name):
        outer_levels = levels[:1]
        folder = names.format_path(wrappers[0].name)
        notes.append(f"The grader treated the folder {folder} as the whole class.")
        site = SiteListing([], levels[1])
    else:
        return SiteListing([], levels[0])
    staff_files = [child for level in outer_levels for child in level if plain.is_staff_file(child)]
    return site._replace(unmatched=site.unmatched + staff_files)


def _is_class_folder(folder: DownloadPath, children: list[DownloadPath], zip_name: str) -> bool:
    """Return whether a zip's only folder holds a whole class, and not one student's work."""
    contents = [child for child in children if not plain.is_staff_file(child)]
    if not contents:
        return False
    if folder.name == zip_name or any(child.is_folder for child in contents):
        return True
    return len(contents) > 1 and not plain.is_git_clone(folder)


def _list_visible(folder: DownloadPath) -> list[DownloadPath]:
    return [
        child
        for child in folder.list_children()
        if moodle.is_submission(child.name) or not names.is_system_file(child.name)
    ]


def _assign_unique_ids(entries: list[SubmissionEntry], notes: list[str]) -> list[SubmissionEntry]:
    """Give each entry a safe id that no other entry has.

    Ids become the names of report files, so they must differ even if letter case is ignored.
    """
    by_id = defaultdict(list)
    for entry in entries:
        by_id[names.safe_id(entry.receipt.id).casefold()].append(entry)
    taken = set(by_id)
    unique = []
    for first, *duplicates in by_id.values():
        unique.append(_clean_receipt(first, names.safe_id(first.receipt.id)))
        number = 1
        for entry in duplicates:
            id = base = names.safe_id(entry.receipt.id)
            while id.casefold() in taken:
                number += 1
                id = f"{base}~{number}"
            taken.add(id.casefold())
            unique.append(_clean_receipt(entry, id))
            name = names.format_path(entry.receipt.entry)
            notes.append(
                f"{names.format_path(first.receipt.entry)} and {name} have the same id, "
                f"so {name} is listed as {id}."
            )
    return unique


def _clean_receipt(entry: SubmissionEntry, id: str) -> SubmissionEntry:
    """Return the entry with the given id, and with a receipt whose text is safe to store."""
    people = tuple(
        replace(person, name=_clean_name(person.name), ids=tuple(map(_clean_name, person.ids)))
        for person in entry.receipt.people
    )
    name = names.clean_text(entry.receipt.entry)
    return replace(entry, receipt=replace(entry.receipt, id=id, people=people, entry=name))


def _clean_name(text: str) -> str:
    return names.clean_text(names.remove_invisible(text))
