"""All that staff give a batch besides the code, joined up and checked before any grading."""

from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from grader.core.errors import UsageError
from grader.core.submission import Receipt
from grader.course.grade_rows import GradeRow, build_grade_rows
from grader.course.gradebook import Gradebook, find_gradebook
from grader.course.late_policy import LatePolicy, parse_policy
from grader.course.overrides import parse_overrides
from grader.course.roster import Roster, parse_roster
from grader.course.text_file import read_text_file

OUTPUTS = ("grades.csv", "canvas-gradebook.csv", "moodle-worksheet.csv")


@dataclass(frozen=True)
class Course:
    """A class and its rules."""

    title: str
    max_score: Decimal
    rows: tuple[GradeRow, ...]
    roster: Roster | None = None
    gradebook: Gradebook | None = None
    policy: LatePolicy | None = None
    notes: tuple[str, ...] = ()
    """On the download and the run."""

    @property
    def notices(self) -> list[str]:
        """What was assumed on the way, for staff to read."""
        notices = [*self.notes]
        if self.roster and (file := self.roster.sheet.file).encoding_is_guessed:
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
        if not self.policy and any(s.override and s.override.extra_time for s in self.rows):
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
    students = parse_roster(read_text_file(roster)) if roster else None
    decisions = parse_overrides(read_text_file(overrides), max_score) if overrides else ()
    policy = parse_policy(read_text_file(late_policy)) if late_policy else None
    if column is not None and not students:
        raise UsageError("--column names a column of the gradebook, so it needs --roster.")
    gradebook = find_gradebook(students, name, title, max_score, column) if students else None
    for entry in decisions if policy else ():
        try:
            assert policy
            policy.check_extension(entry.override.extra_time)
        except UsageError as error:
            raise UsageError(f"{entry.location}: {error}") from None
    rows = build_grade_rows(receipts, students, decisions)
    return Course(title or name, max_score, rows, students, gradebook, policy)
