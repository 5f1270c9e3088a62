"""The contents of a class's download, listed but not yet read."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from grader.core.submission import Receipt, Submission
from grader.intake.assemble import assemble_from_parts
from grader.intake.files import File, Folder, find_file, inspect_path, remove_junk


@dataclass(frozen=True, slots=True)
class SubmissionEntry:
    """One submission in a download. It is small and picklable, so a worker process can read it."""

    receipt: Receipt
    _parts: tuple[File | Folder, ...]
    _notes: tuple[str, ...] = ()

    def read(self, wanted: Sequence[str]) -> Submission:
        """Read the files. Bad content gives a rejected submission, and never an exception."""
        # A clone is a working folder, so it is graded the way that the student's own CI graded it.
        is_clone = self.receipt.site == "git"
        submission = assemble_from_parts(
            self.receipt.id, self._parts, wanted, prefer_top_level=is_clone
        )
        return replace(submission, notes=submission.notes + self._notes)


@dataclass(frozen=True, slots=True)
class DownloadPath:
    """A file or folder in a download. It works the same way on disk and inside a zip."""

    name: str
    content: File | Folder | list[File]
    """A list holds the members of a folder in a zip."""

    @property
    def is_folder(self) -> bool:
        return not isinstance(self.content, File)

    def to_parts(self, file_name: str = "") -> list[File | Folder]:
        """Return what this adds to a submission: a folder's content, or the file as `file_name`."""
        if isinstance(self.content, File):
            return [self.content.with_path(file_name or self.name)]
        if isinstance(self.content, Folder):
            return [Folder("", self.content.disk_path)]
        return [*remove_junk([member for member in self.content if _is_file(member)])]

    def find_file(self, path: str) -> File | None:
        """Return the file at a path relative to this folder, if there is one."""
        if isinstance(self.content, File):
            return None
        if isinstance(self.content, Folder):
            return find_file(self.content.disk_path, path)
        return next((file for file in self.content if file.path == path), None)

    def list_children(self) -> list["DownloadPath"]:
        """Return the files and folders directly inside this folder, sorted by name."""
        if isinstance(self.content, File):
            return []
        if isinstance(self.content, Folder):
            paths = sorted(Path(self.content.disk_path).iterdir(), key=lambda path: path.name)
            return [DownloadPath(path.name, inspect_path(str(path), path.name)) for path in paths]
        return sorted(_group_by_top_folder(self.content), key=lambda child: child.name)


def _is_file(member: File) -> bool:
    return bool(member.path) and not member.path.endswith("/")


def _group_by_top_folder(members: list[File]) -> Iterator[DownloadPath]:
    folders: dict[str, list[File]] = defaultdict(list)
    for member in members:
        name, slash, rest = member.path.partition("/")
        if slash:
            folders[name].append(member.with_path(rest))
        elif name:
            yield DownloadPath(name, member)
    for name, files in folders.items():
        yield DownloadPath(name, files)
