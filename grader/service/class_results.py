"""The whole class's results in one assignment, and their export as a CSV file or a gradebook."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import replace

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader.core.errors import UsageError
from grader.core.report import read_report
from grader.course.grade_rows import GradeRow
from grader.course.gradebook import Gradebook, find_gradebook
from grader.course.grades import AttentionFlag, Grade, grade_class
from grader.course.grades_csv import format_grades_csv
from grader.course.matching import Evidence, Identity, match_people
from grader.course.overrides import StudentOverride
from grader.course.roster import Roster
from grader.course.summary import ReportSummary
from grader.intake.names import format_list
from grader.service.assignments import load_overrides, load_rules
from grader.service.errors import ConflictError
from grader.service.identities import identify_student, identify_user
from grader.service.student_results import StudentResults, build_course
from grader.service.tables import PENDING, Assignment, Grading, Submission, User

_REPORTS_PER_QUERY = 500
_MAX_DOUBTS = 3
_SEVERAL_ACCOUNTS = "Another account matches that row too."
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
        self._identities: list[Identity] = []
        rows = []
        affected_by_errors = set()
        for student in _load_student_results(session, assignment):
            counted = student.counted_submission()
            rows.append(student.grade_row(counted))
            self._identities.append(identify_user(student.user))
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
        too_high = [
            grade.student_id
            for grade in self.grades.grades
            if AttentionFlag.ABOVE_MAXIMUM in grade.flags
        ]
        if too_high:
            warnings.append(f"The override is above the maximum for {format_list(too_high)}.")
        return warnings

    def export_csv(self, partial: bool) -> str:
        """Return the text of grades.csv. Unless `partial` is set, the scores must be final."""
        if not partial:
            _require_complete(self.warnings())
        return format_grades_csv(self.grades)

    def fill_gradebook(
        self, roster: Roster, column: str | None, partial: bool
    ) -> tuple[Gradebook, bytes]:
        """Fill in a Canvas gradebook or a Moodle worksheet, and return it with its content.

        Unless `partial` is set, the scores must be final and every score must have a cell.
        """
        course = self._course
        gradebook = find_gradebook(
            roster, self._assignment.name, course.title, course.max_score, column
        )
        if gradebook is None:
            raise UsageError(
                "This file is not a Canvas gradebook or a Moodle worksheet. For other systems, "
                "download grades.csv."
            )
        rows = self._match_rows(roster)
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
            _require_complete(warnings + _describe_doubts(matched.grades))
        return gradebook, gradebook.fill(matched.gradebook_scores)

    def _match_rows(self, roster: Roster) -> Iterator[GradeRow]:
        """Yield each account's row, with its student in the gradebook if that is certain."""
        known = {student: identify_student(student, roster) for student in roster.students}
        matches = match_people(self._identities, known)
        # A student may have a second account. If it is certainly theirs and unused, it is ignored.
        pairs = [
            (row, match)
            for row, match in zip(self._course.rows, matches, strict=True)
            if row.receipt or row.override or match.evidence < Evidence.EXACT
        ]
        account_counts = Counter(match.found for _, match in pairs)
        for row, match in pairs:
            if not match.found:
                yield replace(row, candidates=match.candidates, doubt=match.doubt)
            elif account_counts[match.found] > 1:
                yield replace(row, candidates=match.found, doubt=_SEVERAL_ACCOUNTS)
            else:
                yield replace(row, student=match.found[0])


def _describe_doubts(grades: list[Grade]) -> list[str]:
    """Return a sentence for each of the first few scores whose gradebook row is not certain."""
    return [
        f"{grade.row.person.ids[0]}: {grade.flags[AttentionFlag.AMBIGUOUS]}"
        for grade in grades
        if grade.score is not None and grade.row.candidates
    ][:_MAX_DOUBTS]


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
