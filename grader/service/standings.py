"""Which submission counts for one student, put in the form that `grader.course` works on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from sqlalchemy.orm import Session

from grader.core.submission import Person, Receipt
from grader.course.course import Course
from grader.course.grade_rows import GradeRow
from grader.course.grades import Grade, grade_class
from grader.course.overrides import StudentOverride
from grader.course.summary import ReportSummary
from grader.service.assignments import rules_of, terms_of
from grader.service.rules import Rules
from grader.service.submissions import attempts_left, history, why_closed
from grader.service.tables import (
    PENDING,
    Assignment,
    Submission,
    User,
    now,
)


@dataclass(frozen=True)
class Standing:
    """Where one user stands in one assignment."""

    assignment: Assignment
    rules: Rules
    user: User
    override: StudentOverride
    submissions: Sequence[Submission]
    """The newest first."""

    @property
    def attempts_left(self) -> int | None:
        return attempts_left(self.rules, self.override, self.submissions)

    @property
    def closed(self) -> str:
        """Why they cannot hand in now. Staff always can, to try the assignment out."""
        staff = self.user.role == "staff"
        return "" if staff else why_closed(self.rules, self.override, self.submissions, now())

    @property
    def earned(self) -> "Standing":
        """Without any score that staff have set."""
        return replace(self, override=self.override.model_copy(update={"score": None}))

    @property
    def counted(self) -> Submission | None:
        """One with a score if there is any, and otherwise the last that was finished."""
        finished = [s for s in self.submissions if s.status not in PENDING]
        finished.sort(key=lambda submission: submission.received_at, reverse=True)
        graded = [submission for submission in finished if submission.status == "graded"]
        if len(graded) > 1 and self.rules.counts == "best":
            return max(graded, key=lambda s: self.earned.grade(s).score or Decimal(0))
        return next(iter(graded or finished), None)

    def might_have_counted(self, counted: Submission) -> bool:
        """Whether the grader failed on a submission that could have taken this one's place."""
        failed = [s.received_at for s in self.submissions if s.status == "error"]
        if self.rules.counts == "latest":
            return any(when > counted.received_at for when in failed)
        return bool(failed) and self.grade(counted).score != counted.max_score

    def grade(self, submission: Submission | None) -> Grade:
        """The student's row in the gradebook, were this the submission that counts."""
        summaries = [_outline(self.user, submission)] if submission else []
        alone = course_of(self.assignment, self.rules, [self.grade_row(submission)])
        return grade_class(alone, summaries).grades[0]

    def grade_row(self, submission: Submission | None) -> GradeRow:
        login = self.user.login
        person = Person(self.user.name, tuple(dict.fromkeys((login, *self.user.ids))))
        receipt = override = None
        if submission:
            when = self.rules.local(submission.received_at)
            receipt = Receipt(login, people=(person,), submitted_at=when, commit=submission.commit)
        if self.override.score is not None or self.override.extension:
            override = self.override
        return GradeRow(receipt, person, override=override)


def _outline(user: User, submission: Submission) -> ReportSummary:
    """As much of a summary as a final score needs, without reading the report."""
    return ReportSummary(user.login, submission.status, submission.score, (), (), (), (), (), "")


def course_of(assignment: Assignment, rules: Rules, rows: Sequence[GradeRow]) -> Course:
    version = assignment.version
    return Course(version.title, version.max_score, tuple(rows), policy=rules.policy)


def standing_of(session: Session, assignment: Assignment, user: User) -> Standing:
    override, own = terms_of(session, assignment, user), history(session, assignment, user)
    return Standing(assignment, rules_of(assignment), user, override, own)
