"""All that staff give a batch besides the code, joined up and checked before any grading."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from pathlib import Path

from grader.course.gradebook import Gradebook, find_gradebook
from grader.course.late import LatePolicy, parse_policy
from grader.course.overrides import Override, parse_overrides
from grader.course.roster import Roster, parse_roster
from grader.course.seats import Seat, seat_class
from grader.course.text import read_text
from grader.course.times import instant
from grader.errors import UsageError
from grader.submission import Receipt

OUTPUTS = ("grades.csv", "canvas-gradebook.csv", "moodle-worksheet.csv")


@dataclass(frozen=True)
class Course:
    """A class and its rules. Make one with `load_course` or `assemble_course`."""

    title: str
    max_score: Decimal
    seats: tuple[Seat, ...]
    roster: Roster | None = None
    gradebook: Gradebook | None = None
    policy: LatePolicy | None = None
    notes: tuple[str, ...] = ()
    """On the download and the run."""

    @property
    def notices(self) -> list[str]:
        """What was assumed on the way, for staff to read."""
        notices = [*self.notes]
        if self.roster and (file := self.roster.sheet.file).guessed:
            notices.append(
                f"The roster is not UTF-8, and was read as {file.encoding}. If names look wrong, "
                'save it as "CSV UTF-8".'
            )
        if (book := self.gradebook) and book.appended:
            notices.append(
                f"The gradebook has no column for this assignment, so {book.title!r} was added. "
                "To fill in an existing column, name it with --column."
            )
        elif book and book.maximum != self.max_score:
            notices.append(
                f"Scores in the gradebook's column {book.title!r} are scaled from "
                f"{self.max_score.normalize():f} to {book.maximum.normalize():f} points."
            )
        if not self.policy and any(s.override and s.override.extension for s in self.seats):
            notices.append("The extensions have no effect, because there is no late policy.")
        return notices


def load_course(
    receipts: Iterable[Receipt],
    *,
    name: str,
    max_score: Decimal,
    out: Path,
    title: str = "",
    roster: Path | None = None,
    column: str | None = None,
    overrides: Path | None = None,
    late_policy: Path | None = None,
) -> Course:
    """Read staff's files and match them to the receipts. Every mistake in them is a UsageError.

    `name` and `title` are the assignment's; `out` is where `write_class` is going to write.
    """
    outputs = [out / output for output in OUTPUTS if (out / output).exists()]
    for path in (roster, overrides, late_policy):
        if path and path.exists() and any(map(path.samefile, outputs)):
            raise UsageError(f"{path} would be overwritten by the results. Give a copy of it.")
    return assemble_course(
        receipts,
        name=name,
        title=title,
        max_score=max_score,
        roster=parse_roster(read_text(roster)) if roster else None,
        column=column,
        overrides=parse_overrides(read_text(overrides), max_score) if overrides else (),
        policy=parse_policy(read_text(late_policy)) if late_policy else None,
    )


def assemble_course(
    receipts: Iterable[Receipt],
    *,
    name: str,
    max_score: Decimal,
    title: str = "",
    roster: Roster | None = None,
    column: str | None = None,
    overrides: Sequence[Override] = (),
    policy: LatePolicy | None = None,
) -> Course:
    """`load_course` for a caller that has no files."""
    if column is not None and not roster:
        raise UsageError("--column names a column of the gradebook, so it needs --roster.")
    gradebook = find_gradebook(roster, name, title, max_score, column) if roster else None
    for override in overrides:
        _check_extension(override, policy)
    seats = seat_class(receipts, roster, overrides)
    return Course(title or name, max_score, seats, roster, gradebook, policy)


def _check_extension(override: Override, policy: LatePolicy | None) -> None:
    if policy and isinstance(override.extension, datetime):
        usual, extended = policy.due(), policy.due(override.extension)
        if usual and extended and instant(extended) < instant(usual):
            raise UsageError(
                f"{override.source}: the extension ends before the deadline, "
                f"{usual:%Y-%m-%d %H:%M}."
            )
