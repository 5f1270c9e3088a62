"""A class's results in one assignment, and the files in which staff take them away."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader.core.report import read_report
from grader.course.gradebook import find_gradebook
from grader.course.grades import grade_class
from grader.course.grades_csv import format_grades_csv
from grader.course.matching import RosterIndex
from grader.course.overrides import StudentOverride
from grader.course.roster import Roster
from grader.course.summary import ReportSummary
from grader.intake.names import format_list
from grader.service.accounts import with_lasting_ids
from grader.service.assignments import rules_of
from grader.service.errors import Refusal
from grader.service.standings import Standing, course_of
from grader.service.tables import (
    PENDING,
    Assignment,
    Grading,
    Override,
    Submission,
    User,
)

_UNSURE = "That was on another submission, which might have counted. A regrade tries it again."


class ClassResults:
    """Every student's grade in one assignment."""

    def __init__(self, session: Session, assignment: Assignment) -> None:
        self._assignment = assignment
        # Counted first, so that what finishes meanwhile is reported rather than missed.
        self._waiting = _waiting(session, assignment)
        standings = [(standing, standing.counted) for standing in _standings(session, assignment)]
        self.counted = {standing.user.login: found for standing, found in standings if found}
        rows = [standing.grade_row(found) for standing, found in standings]
        self._course = course_of(assignment, rules_of(assignment), rows)
        unsure = {s.user.login for s, found in standings if found and s.might_have_counted(found)}
        self._summaries = [
            replace(summary, outdated_reason=_UNSURE) if summary.submission in unsure else summary
            for summary in _summaries(session, list(self.counted.values()))
        ]
        self.results = grade_class(self._course, self._summaries)

    @property
    def doubts(self) -> list[str]:
        """Why these scores may not be the last word."""
        doubts = []
        if self._assignment.regrades_queued < self._assignment.regrades_asked:
            doubts.append("A regrade is about to begin.")
        if self._waiting:
            doubts.append(f"Submissions still to be graded: {self._waiting:,}.")
        elif not doubts:
            current = self._assignment.version_id
            scored = {login: s for login, s in self.counted.items() if s.status == "graded"}
            if stale := [login for login, s in scored.items() if s.version_id != current]:
                doubts.append(
                    f"The regrade failed for {format_list(stale)}, whose scores are from an "
                    "earlier version of the assignment."
                )
        return doubts

    def grades_csv(self, partial: bool) -> str:
        _insist(self.doubts, partial)
        return format_grades_csv(self.results)

    def gradebook(self, roster: Roster, column: str | None, partial: bool) -> tuple[str, bytes]:
        """The name and content of a Canvas gradebook or Moodle worksheet, filled in."""
        roster, whole = with_lasting_ids(roster), self._course
        book = find_gradebook(roster, self._assignment.name, whole.title, whole.max_score, column)
        if book is None:
            raise Refusal(422, "This is no Canvas gradebook or Moodle worksheet. Use grades.csv.")
        directory, rows = RosterIndex(roster), []
        for row in whole.rows:
            match = directory.match(row.person, "folder")
            rows.append(replace(row, student=next(iter(match.students), None)))
        matched = replace(whole, rows=tuple(rows), roster=roster, gradebook=book)
        results = grade_class(matched, self._summaries)
        left_out = [
            grade.row.person.ids[0]
            for grade in results.grades
            if grade.score is not None and grade.row.student not in results.gradebook_scores
        ]
        doubt = f"No open cell in this file is certainly that of {format_list(left_out)}."
        _insist([*self.doubts, *[doubt] * bool(left_out)], partial)
        return book.file_name, book.fill(results.gradebook_scores)


def _insist(doubts: list[str], partial: bool) -> None:
    if doubts and not partial:
        raise Refusal(409, f"{' '.join(doubts)} Ask for a partial export to have it anyway.")


def _waiting(session: Session, assignment: Assignment) -> int:
    pending = select(func.count(Submission.id.distinct())).select_from(Grading).join(Submission)
    students = select(User.id).filter_by(role="student")  # staff's trials are in no gradebook
    ours = Submission.assignment_id == assignment.id, Submission.user_id.in_(students)
    return session.scalar(pending.where(*ours, Grading.status.in_(PENDING))) or 0


def _standings(session: Session, assignment: Assignment) -> Iterator[Standing]:
    own = defaultdict(list)
    newest_first = select(Submission).order_by(Submission.id.desc())
    for submission in session.scalars(newest_first.filter_by(assignment_id=assignment.id)):
        own[submission.user_id].append(submission)
    overrides = session.scalars(select(Override).filter_by(assignment_id=assignment.id))
    terms = {
        override.user_id: StudentOverride.model_validate(override.terms) for override in overrides
    }
    rules, usual = rules_of(assignment), StudentOverride()
    for user in session.scalars(select(User).filter_by(role="student").order_by(User.key)):
        yield Standing(assignment, rules, user, terms.get(user.id, usual), own[user.id])


def _summaries(session: Session, counted: list[Submission]) -> Iterator[ReportSummary]:
    """Read a few hundred at a time, so that a class's reports are never all in memory."""
    for start in range(0, len(counted), 500):
        ids = [submission.grading_id for submission in counted[start : start + 500]]
        for stored in session.scalars(select(Grading.report).where(Grading.id.in_(ids))):
            assert stored is not None
            yield ReportSummary.from_report(read_report(stored))
