"""The whole class's results in one assignment, and their export as a CSV file or a gradebook."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader.core.errors import UsageError
from grader.core.report import read_report
from grader.course.gradebook import find_gradebook
from grader.course.grades import grade_class
from grader.course.grades_csv import format_grades_csv
from grader.course.matching import RosterIndex
from grader.course.overrides import StudentOverride
from grader.course.roster import Roster
from grader.course.summary import ReportSummary
from grader.intake.names import format_list
from grader.service.accounts import drop_participant_numbers
from grader.service.assignments import load_overrides, load_rules
from grader.service.errors import ConflictError
from grader.service.student_results import StudentResults, build_course
from grader.service.tables import PENDING, Assignment, Grading, Submission, User

_REPORTS_PER_QUERY = 500
_ERROR_ON_ANOTHER_SUBMISSION = (
    "The error was on another submission, which might have counted. Regrade to try it again."
)


class ClassResults:
    """Every student's grade in one assignment."""

    def __init__(self, session: Session, assignment: Assignment) -> None:
        self._assignment = assignment
        # This is counted first, so that a grading which finishes meanwhile still causes a warning.
        self._pending_count = _count_pending(session, assignment)
        self.counted_by_login: dict[str, Submission] = {}
        rows = []
        affected_by_errors = set()
        for student in _load_student_results(session, assignment):
            counted = student.counted_submission()
            rows.append(student.grade_row(counted))
            if counted:
                self.counted_by_login[student.user.login] = counted
                if student.error_may_have_cost_points(counted):
                    affected_by_errors.add(student.user.login)
        self._summaries = []
        for summary in _load_summaries(session, list(self.counted_by_login.values())):
            if summary.submission in affected_by_errors:
                summary = replace(summary, outdated_reason=_ERROR_ON_ANOTHER_SUBMISSION)
            self._summaries.append(summary)
        self._course = build_course(assignment, load_rules(assignment), rows)
        self.grades = grade_class(self._course, self._summaries)

    def warnings(self) -> list[str]:
        """Return the reasons why these scores may not be final."""
        warnings = []
        if self._assignment.regrades_queued < self._assignment.regrades_asked:
            warnings.append("A regrade is about to start.")
        if self._pending_count == 1:
            warnings.append("1 submission is waiting to be graded.")
        elif self._pending_count:
            warnings.append(f"{self._pending_count:,} submissions are waiting to be graded.")
        if warnings:
            return warnings
        # All grading is finished, so a score from an earlier version means that a regrade failed.
        outdated = [
            login
            for login, counted in self.counted_by_login.items()
            if counted.status == "graded" and counted.version_id != self._assignment.version_id
        ]
        if outdated:
            warnings.append(
                f"The regrade failed for {format_list(outdated)}. Their scores come from an "
                "earlier version of the assignment."
            )
        return warnings

    def export_csv(self, partial: bool) -> str:
        """Return the text of grades.csv. Unless `partial` is set, the scores must be final."""
        if not partial:
            _require_complete(self.warnings())
        return format_grades_csv(self.grades)

    def fill_gradebook(
        self, roster: Roster, column: str | None, partial: bool
    ) -> tuple[str, bytes]:
        """Fill in a Canvas gradebook or a Moodle worksheet, and return its name and content.

        Unless `partial` is set, the scores must be final and every score must have a cell.
        """
        roster = drop_participant_numbers(roster)
        course = self._course
        gradebook = find_gradebook(
            roster, self._assignment.name, course.title, course.max_score, column
        )
        if gradebook is None:
            raise UsageError(
                "This file is not a Canvas gradebook or a Moodle worksheet. For other systems, "
                "download grades.csv."
            )
        index = RosterIndex(roster)
        rows = []
        for row in course.rows:
            matches = index.match(row.person, "folder").students
            rows.append(replace(row, student=next(iter(matches), None)))
        matched_course = replace(course, rows=tuple(rows), roster=roster, gradebook=gradebook)
        matched = grade_class(matched_course, self._summaries)

        warnings = self.warnings()
        left_out = [
            grade.row.person.ids[0]
            for grade in matched.grades
            if grade.score is not None and grade.row.student not in matched.gradebook_scores
        ]
        if left_out:
            warnings.append(
                f"Could not find an editable gradebook row for {format_list(left_out)}."
            )
        if not partial:
            _require_complete(warnings)
        return gradebook.file_name, gradebook.fill(matched.gradebook_scores)


def _require_complete(warnings: list[str]) -> None:
    if warnings:
        raise ConflictError(f"{' '.join(warnings)} To export anyway, ask for a partial export.")


def _count_pending(session: Session, assignment: Assignment) -> int:
    """Count the students' submissions that wait for a grading. Those of staff do not matter."""
    count = session.scalar(
        select(func.count(Submission.id.distinct()))
        .select_from(Grading)
        .join(Submission)
        .where(Submission.assignment_id == assignment.id)
        .where(Submission.user_id.in_(select(User.id).filter_by(role="student")))
        .where(Grading.status.in_(PENDING))
    )
    return count or 0


def _load_student_results(session: Session, assignment: Assignment) -> Iterator[StudentResults]:
    """Yield every student's results, with three queries for the whole class."""
    history_by_user_id = defaultdict(list)
    query = select(Submission).filter_by(assignment_id=assignment.id)
    for submission in session.scalars(query.order_by(Submission.id.desc())):
        history_by_user_id[submission.user_id].append(submission)
    rules = load_rules(assignment)
    overrides = load_overrides(session, assignment)
    no_override = StudentOverride()
    for user in session.scalars(select(User).filter_by(role="student").order_by(User.key)):
        override = overrides.get(user.login, no_override)
        yield StudentResults(assignment, rules, user, override, history_by_user_id[user.id])


def _load_summaries(session: Session, submissions: list[Submission]) -> Iterator[ReportSummary]:
    """Read the reports in chunks, so that they are never all in memory."""
    for offset in range(0, len(submissions), _REPORTS_PER_QUERY):
        chunk = submissions[offset : offset + _REPORTS_PER_QUERY]
        grading_ids = [submission.grading_id for submission in chunk]
        for stored in session.scalars(select(Grading.report).where(Grading.id.in_(grading_ids))):
            assert stored is not None
            yield ReportSummary.from_report(read_report(stored))
