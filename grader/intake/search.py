"""List everything that was handed in, opening the archives in it."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from posixpath import basename, join
from typing import TYPE_CHECKING

from grader.intake import limits, names
from grader.intake.files import File, Folder, walk, without_junk
from grader.intake.limits import Rejected

if TYPE_CHECKING:
    from grader.intake.archives import Unpacker

_ARCHIVE_MAGIC = (b"PK\x03\x04", b"\x1f\x8b", b"\xfd7zXZ", b"Rar!", b"7z\xbc\xaf")


@dataclass
class Found:
    files: list[File] = field(default_factory=list)
    gaps: list[str] = field(default_factory=list)
    """Why each folder or archive that could not be searched could not be."""


def search(parts: Sequence[File | Folder], wanted: Sequence[str], top_wins: bool) -> Found:
    """All files less junk. An archive's are listed as if it were a folder of the same name."""
    loose = _checked([part for part in parts if isinstance(part, File)])
    if len(parts) == len(loose) == 1 and is_misnamed_archive(loose[0]):
        loose = [loose[0].at(f"{loose[0].path}.zip")]
    found = Found(loose)
    for part in parts:
        if isinstance(part, Folder):
            files, gaps = walk(part)
            found.files += files
            found.gaps += gaps
    settled = top_wins and {file.path for file in found.files}.issuperset(wanted)
    if not settled and any(map(is_archive, found.files)):
        from grader.intake.archives import Unpacker

        listed, found.files = found.files, []
        _open_archives(listed, found, Unpacker(), depth=1)
    found.files.sort(key=lambda file: (file.path.count("/"), file.path))
    return found


def is_archive(file: File) -> bool:
    return names.suffix(file.path) in names.ARCHIVES


def is_misnamed_archive(file: File) -> bool:
    if names.suffix(file.path) in names.ARCHIVES | names.DOCUMENTS | names.SOURCES:
        return False
    with suppress(Rejected):
        return file.read(limits.ARCHIVE_BYTES).startswith(_ARCHIVE_MAGIC)
    return False


def _open_archives(files: list[File], found: Found, unpacker: "Unpacker", depth: int) -> None:
    found.files += [file for file in files if not is_archive(file)]
    for archive in filter(is_archive, files):
        try:
            if depth > limits.ARCHIVE_DEPTH:
                raise archive.rejected(
                    f"is nested past the limit of {limits.ARCHIVE_DEPTH} archives deep"
                )
            inside = _checked(unpacker.open(archive), len(found.files))
            unpacker.declare(archive, sum(file.size for file in inside))
        except Rejected as cause:
            found.gaps.append(str(cause))
            continue
        # The name of an archive that is the whole submission says nothing about what is in it.
        is_whole = depth == 1 and len(files) == 1 and "/" not in archive.path
        folder = "" if is_whole else archive.path
        inside = [file.at(join(folder, file.path)) for file in inside]
        _open_archives(inside, found, unpacker, depth + 1)


def _checked(files: list[File], already: int = 0) -> list[File]:
    """The files of an archive less junk, if their paths and number are acceptable."""
    for file in files:
        if names.escapes(file.path):
            raise Rejected(f"The path {_outside(file.path)} escapes from the archive.")
    files = without_junk(files)
    if already + len(files) > limits.FILES:
        raise Rejected(f"The archive goes past the limit of {limits.FILES:,} files.")
    for file in files:
        if file.path.count("/") > limits.FOLDER_DEPTH:
            raise file.rejected(f"lies past the limit of {limits.FOLDER_DEPTH} folders deep")
    return files


def _outside(path: str) -> str:
    return names.shown(path) if path.startswith("..") else f"of {names.shown(basename(path))}"
