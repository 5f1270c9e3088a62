"""List all the files of a submission, including those inside its archives."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from posixpath import basename, join
from typing import TYPE_CHECKING

from grader.intake import limits, names
from grader.intake.files import File, Folder, IntakeError, remove_junk, walk_folder

if TYPE_CHECKING:
    from grader.intake.archives import Unpacker

_ARCHIVE_MAGIC = (b"PK\x03\x04", b"\x1f\x8b", b"\xfd7zXZ", b"Rar!", b"7z\xbc\xaf")


@dataclass
class SearchResult:
    """The files of a submission, and the parts of it that could not be searched."""

    files: list[File] = field(default_factory=list)
    """Sorted with the shallowest first."""
    skipped: list[str] = field(default_factory=list)
    """For each folder or archive that was not searched, a sentence that says why."""


def search(
    parts: Sequence[File | Folder], wanted: Sequence[str], prefer_top_level: bool
) -> SearchResult:
    """List all files except junk. An archive is listed like a folder with the same name."""
    loose = _filter_and_check([part for part in parts if isinstance(part, File)])
    if len(parts) == len(loose) == 1 and is_misnamed_archive(loose[0]):
        loose = [loose[0].with_path(f"{loose[0].path}.zip")]
    result = SearchResult(loose)
    for part in parts:
        if isinstance(part, Folder):
            files, skipped = walk_folder(part)
            result.files += files
            result.skipped += skipped
    already_found = prefer_top_level and {file.path for file in result.files}.issuperset(wanted)
    if not already_found and any(map(is_archive, result.files)):
        # Imported here because zipfile and tarfile slow down start-up.
        from grader.intake.archives import Unpacker

        files, result.files = result.files, []
        _add_unpacked(files, result, Unpacker(), depth=1)
    result.files.sort(key=lambda file: (file.path.count("/"), file.path))
    return result


def is_archive(file: File) -> bool:
    """Return whether the file's name says that it is an archive."""
    return names.suffix(file.path) in names.ARCHIVES


def is_misnamed_archive(file: File) -> bool:
    """Return whether the file has no known extension, but its content is an archive."""
    if names.suffix(file.path) in names.ARCHIVES | names.DOCUMENTS | names.SOURCES:
        return False
    try:
        return file.read(limits.ARCHIVE_BYTES).startswith(_ARCHIVE_MAGIC)
    except IntakeError:
        return False


def _add_unpacked(
    files: list[File], result: SearchResult, unpacker: "Unpacker", depth: int
) -> None:
    """Add the files to the result, replacing each archive with the files inside it."""
    result.files += [file for file in files if not is_archive(file)]
    for archive in filter(is_archive, files):
        try:
            if depth > limits.ARCHIVE_DEPTH:
                raise archive.make_error(f"is more than {limits.ARCHIVE_DEPTH} archives deep")
            members = _filter_and_check(unpacker.open(archive), len(result.files))
            unpacker.count_declared_size(archive, sum(file.size for file in members))
        except IntakeError as error:
            result.skipped.append(str(error))
            continue
        # If the archive is the whole submission, its name says nothing about the files in it.
        is_whole_submission = depth == 1 and len(files) == 1 and "/" not in archive.path
        folder = "" if is_whole_submission else archive.path
        members = [file.with_path(join(folder, file.path)) for file in members]
        _add_unpacked(members, result, unpacker, depth + 1)


def _filter_and_check(files: list[File], already_listed: int = 0) -> list[File]:
    """Return an archive's files without junk. Raise IntakeError for bad paths or too many files."""
    for file in files:
        if names.escapes_root(file.path):
            raise IntakeError(_describe_unsafe_path(file.path))
    files = remove_junk(files)
    if already_listed + len(files) > limits.FILES:
        raise IntakeError(
            f"The archive has too many files. A submission can have at most {limits.FILES:,} files."
        )
    for file in files:
        if file.path.count("/") > limits.FOLDER_DEPTH:
            raise file.make_error(f"is more than {limits.FOLDER_DEPTH} folders deep")
    return files


def _describe_unsafe_path(path: str) -> str:
    # Show only the file's name if the path may be absolute.
    name = names.format_path(path if path.startswith("..") else basename(path))
    return (
        f"The path of {name} points outside the archive. "
        "Put your files in one folder, and make a new archive of that folder."
    )
