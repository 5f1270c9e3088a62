"""One student's results in one assignment: which submission counts, and its final grade."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Self

from sqlalchemy.orm import Session

from grader.core.submission import Person, Receipt
from grader.course.course import Course
from grader.course.grade_rows import GradeRow
from grader.course.grades import Grade, grade_class
from grader.course.overrides import StudentOverride
from grader.course.summary import ReportSummary
from grader.service.assignments import load_override, load_rules
from grader.service.rules import Rules
from grader.service.submissions import count_attempts_left, explain_closed, submission_history
from grader.service.tables import PENDING, Assignment, Submission, User, utc_now


@dataclass(frozen=True)
class StudentResults:
    """One user's submissions to one assignment, with the rules that apply to them."""

    assignment: Assignment
    rules: Rules
    user: User
    override: StudentOverride
    submissions: Sequence[Submission]
    """The newest comes first."""

    @classmethod
    def load(cls, session: Session, assignment: Assignment, user: User) -> Self:
        override = load_override(session, assignment, user)
        history = submission_history(session, assignment, user)
        return cls(assignment, load_rules(assignment), user, override, history)

    @property
    def attempts_left(self) -> int | None:
        return count_attempts_left(self.rules, self.override, self.submissions)

    @property
    def closed_reason(self) -> str:
        """Why the user cannot submit now, or "". Staff always can, to try the assignment."""
        if self.user.role == "staff":
            return ""
        return explain_closed(self.rules, self.override, self.submissions, utc_now())

    @property
    def newer_work_note(self) -> str:
        """A note about work that staff had not seen when they set the score, or ""."""
        unseen = [item for item in self.submissions if item.after_override is not False]
        if self.override.score is None or not unseen:
            return ""
        when = self.rules.to_local_time(unseen[0].received_at)
        verb = "is" if unseen[0].after_override else "may be"
        return (
            f"The submission of {when:%Y-%m-%d %H:%M %Z} {verb} newer than the score that staff "
            "set. That score still counts."
        )

    def without_score_override(self) -> Self:
        """Return a copy that ignores any score set by staff. An extension still applies."""
        return replace(self, override=self.override.model_copy(update={"score": None}))

    def counted_submission(self) -> Submission | None:
        """Return the best or the latest graded submission, as the rules say.

        If no submission has a score, return the latest finished one.
        """
        finished = [item for item in self.submissions if item.status not in PENDING]
        finished.sort(key=lambda item: item.received_at, reverse=True)
        graded = [item for item in finished if item.status == "graded"]
        if len(graded) > 1 and self.rules.counts == "best":
            results = self.without_score_override()
            return max(graded, key=lambda item: results.grade(item).score or Decimal(0))
        candidates = graded or finished
        return candidates[0] if candidates else None

    def error_may_have_cost_points(self, counted: Submission) -> bool:
        """Return whether an internal error hit a submission that might have counted instead."""
        error_times = [item.received_at for item in self.submissions if item.status == "error"]
        if self.rules.counts == "latest":
            return any(when > counted.received_at for when in error_times)
        return bool(error_times) and self.grade(counted).score != counted.max_score

    def grade(self, submission: Submission | None) -> Grade:
        """Return the grade that the student gets if this submission counts."""
        summaries = [_score_only_summary(self.user, submission)] if submission else []
        course = build_course(self.assignment, self.rules, [self.grade_row(submission)])
        return grade_class(course, summaries).grades[0]

    def grade_row(self, submission: Submission | None) -> GradeRow:
        """Describe the student and this submission in the form that `grader.course` grades."""
        login = self.user.login
        person = Person(self.user.name, tuple(dict.fromkeys((login, *self.user.ids))))
        receipt = None
        if submission:
            when = self.rules.to_local_time(submission.received_at)
            receipt = Receipt(login, people=(person,), submitted_at=when, commit=submission.commit)
        changes_grade = self.override.score is not None or self.override.extension
        override = self.override if changes_grade else None
        return GradeRow(receipt, person, override=override, newer_work_note=self.newer_work_note)


def _score_only_summary(user: User, submission: Submission) -> ReportSummary:
    """Return just enough of a summary to compute a final score, without reading the report."""
    return ReportSummary(
        submission=user.login,
        status=submission.status,
        score=submission.score,
        notes=(),
        checks=(),
        passed=(),
        task_scores=(),
        mistakes=(),
        syntax_error="",
    )


def build_course(assignment: Assignment, rules: Rules, rows: Sequence[GradeRow]) -> Course:
    """Return the Course that `grader.course` needs to grade these rows."""
    version = assignment.version
    return Course(version.title, version.max_score, tuple(rows), policy=rules.policy)
