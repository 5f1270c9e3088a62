"""A class's submissions, listed but not yet read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from grader.core.submission import Receipt, Submission
from grader.intake.assemble import from_parts
from grader.intake.files import File, Folder


@dataclass(frozen=True, slots=True)
class Entry:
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

    entries: tuple[Entry, ...]
    """Sorted by id."""
    notes: tuple[str, ...]
    """For staff: what belongs to nobody, and each guess about the class as a whole."""
