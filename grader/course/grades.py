"""Final scores: raw scores with overrides and the late policy over them, and what needs a human."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from enum import StrEnum

from grader.course.course import Course
from grader.course.grade_rows import GradeRow
from grader.course.late_policy import Lateness
from grader.course.roster import RosterStudent
from grader.course.summary import ReportSummary


class Concern(StrEnum):
    """Why a row needs a human, the most pressing first."""

    ERROR = "The grader failed"
    REJECTED = "Could not be graded"
    AMBIGUOUS = "Could be more than one student"
    DUPLICATE = "More than one submission"
    NO_STUDENT = "Not on the roster"
    CLOSED = "Not entered in the gradebook"
    NO_TIME = "Lateness could not be judged"
    SYNTAX = "Syntax error"
    ZERO = "No check passed"
    MISSING = "No submission"

    @property
    def rank(self) -> int:
        return list(Concern).index(self)


@dataclass(eq=False)
class Grade:
    """One row of the results."""

    row: GradeRow
    summary: ReportSummary | None
    score: Decimal | None
    lateness: Lateness
    concerns: dict[Concern, str] = field(default_factory=dict)

    @property
    def submission(self) -> str:
        return self.row.receipt.id if self.row.receipt else ""

    @property
    def status(self) -> str:
        """The report's status, or `missing` for a student with no submission."""
        if self.summary:
            return self.summary.status
        return "error" if self.row.receipt else "missing"

    @property
    def name(self) -> str:
        return (self.row.student and self.row.student.name) or self.row.person.name

    @property
    def student_id(self) -> str:
        return next(iter(self.row.ids), "")

    @property
    def raw_score(self) -> Decimal | None:
        return self.summary.score if self.summary else None

    @property
    def overridden(self) -> bool:
        return self.row.override is not None and self.row.override.score is not None

    @property
    def penalty(self) -> Decimal:
        """The points that lateness cost."""
        if self.overridden or self.raw_score is None or self.score is None:
            return Decimal(0)
        return self.raw_score - self.score

    @property
    def reason(self) -> str:
        return self.row.override.reason if self.row.override else ""


@dataclass(frozen=True)
class ClassGrades:
    """What every class output is made from."""

    course: Course
    grades: list[Grade]
    gradebook_scores: dict[RosterStudent, Decimal]
    """The scores for the gradebook: one for each student about whom there is no doubt."""


def grade_class(course: Course, summaries: Iterable[ReportSummary]) -> ClassGrades:
    """Apply the course's rules. A receipt that has no summary counts as an `error`."""
    by_id = {summary.submission: summary for summary in summaries}
    grades = [
        _grade(course, row, by_id.get(row.receipt.id) if row.receipt else None)
        for row in course.rows
    ]
    by_student = defaultdict(list)
    for grade in grades:
        if grade.row.student:
            by_student[grade.row.student].append(grade)
    scores = {student: _entered(course, student, own) for student, own in by_student.items()}
    return ClassGrades(
        course, grades, {s: score for s, score in scores.items() if score is not None}
    )


def _grade(course: Course, row: GradeRow, summary: ReportSummary | None) -> Grade:
    lateness = _lateness(course, row)
    score = summary.score if summary else None
    if row.override and row.override.score is not None:
        score = row.override.score
    elif score is not None and course.policy:
        score = course.policy.apply_penalty(lateness, score, course.max_score)
    grade = Grade(row, summary, score, lateness)
    if not grade.overridden:
        grade.concerns.update(_doubts_about_score(grade))
    if row.candidates:
        grade.concerns[Concern.AMBIGUOUS] = " or ".join(map(str, row.candidates[:5])) + "."
    elif course.roster and not row.student:
        grade.concerns[Concern.NO_STUDENT] = ", ".join(row.person.ids)
    return grade


def _lateness(course: Course, row: GradeRow) -> Lateness:
    if not (receipt := row.receipt):
        return Lateness()
    if not course.policy:
        return Lateness("late" if receipt.late else "")
    # Canvas marks every late submission, so there the lack of a mark means on time.
    late = receipt.late if receipt.late or receipt.site == "canvas" else None
    extension = row.override.extra_time if row.override else None
    return course.policy.assess(row.submitted_at, late, extension)


def _doubts_about_score(grade: Grade) -> Iterator[tuple[Concern, str]]:
    summary = grade.summary
    if not grade.row.receipt:
        yield Concern.MISSING, ""
    elif not summary:
        yield Concern.ERROR, "It has no report."
    elif summary.status != "graded":
        concern = Concern.REJECTED if summary.status == "rejected" else Concern.ERROR
        yield concern, " ".join(summary.notes)
    else:
        if summary.outdated_reason:
            yield Concern.ERROR, summary.outdated_reason
        if summary.syntax_error:
            yield Concern.SYNTAX, summary.syntax_error
        elif not any(summary.passed):
            yield Concern.ZERO, summary.mistakes[0].explanation if summary.mistakes else ""
        if grade.lateness.review_note:
            yield Concern.NO_TIME, grade.lateness.review_note


def _entered(course: Course, student: RosterStudent, own: list[Grade]) -> Decimal | None:
    """The student's one score. Where there is a doubt instead, it goes on their rows."""
    decided = {grade.score for grade in own if grade.overridden}
    if len(own) > 1 and len(decided) != 1:
        which = ", ".join(grade.submission for grade in own[:5])
        for grade in own:
            grade.concerns[Concern.DUPLICATE] = f"Choose among {which} with an override."
        return None
    score = decided.pop() if decided else own[0].score
    closed = course.gradebook.closed_to(student) if course.gradebook else ""
    if not closed:
        return score
    for grade in own:
        grade.concerns.pop(Concern.MISSING, None)
        if score is not None:
            grade.concerns[Concern.CLOSED] = f"{closed}, and that cell was left as it is."
    return None
