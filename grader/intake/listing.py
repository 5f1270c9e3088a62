"""The children of a class's folder, the same whether it is on disk or in a zip."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from grader.core.submission import Receipt, Submission
from grader.intake import files
from grader.intake.assemble import from_parts
from grader.intake.files import File, Folder


@dataclass(frozen=True, slots=True)
class Child:
    """A file, a folder on disk, or the members of a folder in a zip."""

    name: str
    content: File | Folder | list[File]

    @property
    def is_folder(self) -> bool:
        return not isinstance(self.content, File)

    def parts(self, file_name: str = "") -> list[File | Folder]:
        """What a submission gets from it: a folder's content, or the file under a new name."""
        if isinstance(self.content, File):
            return [self.content.at(file_name or self.name)]
        if isinstance(self.content, Folder):
            return [Folder("", self.content.place)]
        return [*files.without_junk([file for file in self.content if _is_file(file)])]

    def find(self, path: str) -> File | None:
        if isinstance(self.content, File):
            return None
        if isinstance(self.content, Folder):
            return files.find(self.content.place, path)
        return next((file for file in self.content if file.path == path), None)

    def children(self) -> list["Child"]:
        """Sorted by name."""
        if isinstance(self.content, File):
            return []
        if isinstance(self.content, Folder):
            places = sorted(Path(self.content.place).iterdir(), key=lambda place: place.name)
            return [Child(place.name, files.look_at(str(place), place.name)) for place in places]
        return sorted(_grouped(self.content), key=lambda child: child.name)


def _is_file(member: File) -> bool:
    return bool(member.path) and not member.path.endswith("/")


def _grouped(members: list[File]) -> Iterable[Child]:
    folders: dict[str, list[File]] = defaultdict(list)
    for member in members:
        name, slash, rest = member.path.partition("/")
        if slash:
            folders[name].append(member.at(rest))
        elif name:
            yield Child(name, member)
    for name, inside in folders.items():
        yield Child(name, inside)


@dataclass(frozen=True, slots=True)
class SubmissionEntry:
    """Small and picklable, so that a worker process can be the one to read it."""

    receipt: Receipt
    _parts: tuple[File | Folder, ...]
    _notes: tuple[str, ...] = ()

    def read(self, wanted: Sequence[str]) -> Submission:
        """Whatever is wrong with the content gives a rejected submission, not an exception."""
        # A clone is a working folder, and is graded as the student's own CI graded it.
        top_wins = self.receipt.site == "git"
        submission = from_parts(self.receipt.id, self._parts, wanted, top_wins=top_wins)
        return replace(submission, notes=submission.notes + self._notes)


@dataclass(frozen=True)
class Download:
    """A class's submissions."""

    entries: tuple[SubmissionEntry, ...]
    """Sorted by id."""
    notes: tuple[str, ...]
    """For staff: what belongs to nobody, and each guess about the class as a whole."""
