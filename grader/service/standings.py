"""Which submission counts for one student, put in the form that `grader.course` works on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from sqlalchemy.orm import Session

from grader.core.submission import Person, Receipt
from grader.course.course import Course
from grader.course.grade_rows import GradeRow
from grader.course.grades import Grade, grade_class
from grader.course.overrides import Override
from grader.course.summary import Summary
from grader.service.assignments import rules_of, terms_of
from grader.service.rules import Rules, Terms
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
    terms: Terms
    submissions: Sequence[Submission]
    """The newest first."""

    @property
    def attempts_left(self) -> int | None:
        return attempts_left(self.rules, self.terms, self.submissions)

    @property
    def closed(self) -> str:
        """Why they cannot hand in now. Staff always can, to try the assignment out."""
        staff = self.user.role == "staff"
        return "" if staff else why_closed(self.rules, self.terms, self.submissions, now())

    @property
    def earned(self) -> "Standing":
        """Without any score that staff have set."""
        return replace(self, terms=self.terms.model_copy(update={"score": None}))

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
        alone = course_of(self.assignment, self.rules, [self.seat(submission)])
        return grade_class(alone, summaries).grades[0]

    def seat(self, submission: Submission | None) -> GradeRow:
        login, terms = self.user.login, self.terms
        person = Person(self.user.name, tuple(dict.fromkeys((login, *self.user.ids))))
        receipt = override = None
        if submission:
            when = self.rules.local(submission.received_at)
            receipt = Receipt(login, people=(person,), submitted_at=when, commit=submission.commit)
        if terms.score is not None or terms.extension:
            override = Override(login, terms.score, terms.reason, terms.extra_time)
        return GradeRow(receipt, person, override=override)


def _outline(user: User, submission: Submission) -> Summary:
    """As much of a summary as a final score needs, without reading the report."""
    return Summary(user.login, submission.status, submission.score, (), (), (), (), (), "")


def course_of(assignment: Assignment, rules: Rules, seats: Sequence[GradeRow]) -> Course:
    version = assignment.version
    return Course(version.title, version.max_score, tuple(seats), policy=rules.policy)


def standing_of(session: Session, assignment: Assignment, user: User) -> Standing:
    terms, own = terms_of(session, assignment, user), history(session, assignment, user)
    return Standing(assignment, rules_of(assignment), user, terms, own)
