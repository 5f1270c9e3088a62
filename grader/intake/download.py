"""List a class's submissions, whichever site they were downloaded from."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path

from grader.core.errors import UsageError
from grader.core.submission import Person
from grader.intake import git, names
from grader.intake.files import Folder
from grader.intake.listing import Child, Download, SubmissionEntry
from grader.intake.sites import blackboard, brightspace, canvas, gradescope, moodle, plain
from grader.intake.sites.common import Claim

# Canvas comes last, since its pattern is the easiest to fit by chance.
_SITES = (gradescope.claim, moodle.claim, blackboard.claim, brightspace.claim, canvas.claim)
_MOST_WRAPPERS = 3


def list_class(source: Path) -> Download:
    """From a folder or a zip. One that is unreadable or holds no submission raises UsageError."""
    notes: list[str] = []
    try:
        top = _open(source, notes)
        site = _unwrap(top, notes)
    except OSError as error:
        raise UsageError(f"{source} cannot be read: {error.strerror}.") from error
    others = plain.claim(site.rest)
    if not site.entries and not others.entries:
        raise UsageError(
            f"{source} holds no submissions. Give a course site's download, or a folder with "
            "one folder, archive or source file for each student."
        )
    notes += site.notes
    if site.entries and others.entries:
        added = names.format_list(entry.receipt.entry for entry in others.entries)
        notes.append(f"Not named as the site names them, but graded all the same: {added}.")
    is_brightspace = any(entry.receipt.site == "brightspace" for entry in site.entries)
    notes += [
        f"{names.shown(child.name)} is not a submission, and was left out."
        for child in others.rest
        if not (is_brightspace and child.name == "index.html")
    ]
    entries = _with_unique_ids(site.entries + others.entries, notes)
    return Download(tuple(sorted(entries, key=lambda entry: entry.receipt.id)), tuple(notes))


def _open(source: Path, notes: list[str]) -> Child:
    if not source.exists():
        raise UsageError(f"{source} does not exist.")
    place = str(source.resolve())
    if source.is_dir():
        return Child(source.name, Folder("", place))
    if not source.is_file():
        raise UsageError(f"{source} is neither a folder nor a zip.")
    from grader.intake.archives import list_zip

    source.open("rb").close()  # so that "permission denied" is not reported as damage
    try:
        members = list_zip(place)
    except Exception as error:  # zipfile raises a dozen types on damaged input
        raise UsageError(
            f"{source} is not a folder or a zip, or is damaged. Download it again, or unpack it "
            "and give the folder."
        ) from error
    faults = [member.fault for member in members if not member.path.endswith("/")]
    if faults and all("encrypted" in fault for fault in faults):
        raise UsageError(f"{source} is encrypted. Unpack it and give the folder.")
    # A path that escapes from within a student's folder stays, and rejects that student.
    if outside := {m.path for m in members if m.path != "/" and names.escapes(m.path[:3])}:
        notes.append(f"Left out, as paths that escape from the zip: {len(outside)}.")
    return Child(source.stem, [member for member in members if member.path not in outside])


def _unwrap(top: Child, notes: list[str]) -> Claim:
    """Recognise the class in the source itself, or in the one folder that the source holds."""
    layers = [_children(top)]
    wrappers: list[Child] = []
    while not (site := _recognise(layers[-1])).entries:
        inside = [child for child in layers[-1] if not plain.is_paperwork(child)]
        if len(inside) != 1 or not inside[0].is_folder or len(wrappers) == _MOST_WRAPPERS:
            break
        wrappers.append(inside[0])
        layers.append(_children(inside[0]))
    if site.entries:
        depth = len(wrappers)
    elif wrappers and isinstance(top.content, list) and _is_class(wrappers[0], layers[1], top.name):
        depth = 1
        notes.append(f"The folder {names.shown(wrappers[0].name)} was taken as the class.")
        site = Claim([], layers[1])
    else:
        return Claim([], layers[0])
    beside = [child for layer in layers[:depth] for child in layer if plain.is_paperwork(child)]
    return site._replace(rest=site.rest + beside)


def _is_class(folder: Child, children: list[Child], zip_name: str) -> bool:
    """Whether a zip's only folder is the class that was zipped, not a class of one's student."""
    inside = [child for child in children if not plain.is_paperwork(child)]
    if not inside:
        return False
    if folder.name == zip_name or any(child.is_folder for child in inside):
        return True
    return len(inside) > 1 and not git.is_clone(folder)


def _children(folder: Child) -> list[Child]:
    return [child for child in folder.children() if not names.is_litter(child.name)]


def _recognise(children: list[Child]) -> Claim:
    for claim in _SITES:
        site = claim(children)
        others = sum(not plain.is_paperwork(child) for child in site.rest)
        if site.entries and others <= len(children) - len(site.rest):
            return site
    return Claim([], children)


def _with_unique_ids(entries: list[SubmissionEntry], notes: list[str]) -> list[SubmissionEntry]:
    """Ids name report files, so they must differ on a disk that ignores letter case too."""
    rivals = defaultdict(list)
    for entry in entries:
        rivals[names.safe_id(entry.receipt.id).casefold()].append(entry)
    taken = set(rivals)
    unique = []
    for group in rivals.values():
        number = 1
        for entry in group:
            id = wish = names.safe_id(entry.receipt.id)
            if entry is not group[0]:
                while id.casefold() in taken:
                    number += 1
                    id = f"{wish}~{number}"
                taken.add(id.casefold())
                first, this = (names.shown(e.receipt.entry) for e in (group[0], entry))
                notes.append(f"{first} and {this} have the same id, so {this} is listed as {id}.")
            people = tuple(map(_storable, entry.receipt.people))
            receipt = replace(
                entry.receipt, id=id, people=people, entry=names.printable(entry.receipt.entry)
            )
            unique.append(replace(entry, receipt=receipt))
    return unique


def _storable(person: Person) -> Person:
    return Person(names.printable(person.name), tuple(map(names.printable, person.ids)))
