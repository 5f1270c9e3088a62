"""Which submission counts for each student, put in the form that `grader.course` works on."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from grader import course
from grader.course.gradebook import find_gradebook
from grader.course.grades import Grade
from grader.course.matching import Directory
from grader.course.roster import Roster
from grader.course.seats import Seat
from grader.intake.names import listed
from grader.service.accounts import with_lasting_ids
from grader.service.assignments import rules_of, terms_of
from grader.service.errors import Refusal
from grader.service.rules import Rules, Terms
from grader.service.submissions import attempts_left, history, why_closed
from grader.service.tables import (
    PENDING,
    Assignment,
    Grading,
    Override,
    Submission,
    User,
    now,
    read_report,
)
from grader.submission import Person, Receipt

_UNSURE = "That was on another submission, which might have counted. A regrade tries it again."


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
        alone = _course(self.assignment, self.rules, [self.seat(submission)])
        return course.grade_class(alone, summaries).grades[0]

    def seat(self, submission: Submission | None) -> Seat:
        login, terms = self.user.login, self.terms
        person = Person(self.user.name, tuple(dict.fromkeys((login, *self.user.ids))))
        receipt = override = None
        if submission:
            when = self.rules.local(submission.received_at)
            receipt = Receipt(login, people=(person,), submitted_at=when, commit=submission.commit)
        if terms.score is not None or terms.extension:
            override = course.Override(login, terms.score, terms.reason, terms.extra_time)
        return Seat(receipt, person, override=override)


def _outline(user: User, submission: Submission) -> course.Summary:
    """As much of a summary as a final score needs, without reading the report."""
    return course.Summary(user.login, submission.status, submission.score, (), (), (), (), (), "")


def _course(assignment: Assignment, rules: Rules, seats: Sequence[Seat]) -> course.Course:
    version = assignment.version
    return course.Course(version.title, version.max_score, tuple(seats), policy=rules.policy)


def standing_of(session: Session, assignment: Assignment, user: User) -> Standing:
    terms, own = terms_of(session, assignment, user), history(session, assignment, user)
    return Standing(assignment, rules_of(assignment), user, terms, own)


class ClassResults:
    """Every student's grade in one assignment."""

    def __init__(self, session: Session, assignment: Assignment) -> None:
        self._assignment = assignment
        # Counted first, so that what finishes meanwhile is reported rather than missed.
        self._waiting = _waiting(session, assignment)
        standings = [(standing, standing.counted) for standing in _standings(session, assignment)]
        self.counted = {standing.user.login: found for standing, found in standings if found}
        seats = [standing.seat(found) for standing, found in standings]
        self._course = _course(assignment, rules_of(assignment), seats)
        unsure = {s.user.login for s, found in standings if found and s.might_have_counted(found)}
        self._summaries = [
            replace(summary, outdated=_UNSURE) if summary.submission in unsure else summary
            for summary in _summaries(session, list(self.counted.values()))
        ]
        self.results = course.grade_class(self._course, self._summaries)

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
                    f"The regrade failed for {listed(stale)}, whose scores are from an earlier "
                    "version of the assignment."
                )
        return doubts

    def grades_csv(self, partial: bool) -> str:
        _insist(self.doubts, partial)
        return course.grades_csv(self.results)

    def gradebook(self, roster: Roster, column: str | None, partial: bool) -> tuple[str, bytes]:
        """The name and content of a Canvas gradebook or Moodle worksheet, filled in."""
        roster, whole = with_lasting_ids(roster), self._course
        book = find_gradebook(roster, self._assignment.name, whole.title, whole.max_score, column)
        if book is None:
            raise Refusal(422, "This is no Canvas gradebook or Moodle worksheet. Use grades.csv.")
        directory, seats = Directory(roster), []
        for seat in whole.seats:
            match = directory.match(seat.person, "folder")
            seats.append(replace(seat, student=next(iter(match.students), None)))
        matched = replace(whole, seats=tuple(seats), roster=roster, gradebook=book)
        results = course.grade_class(matched, self._summaries)
        left_out = [
            grade.seat.person.ids[0]
            for grade in results.grades
            if grade.score is not None and grade.seat.student not in results.entered
        ]
        doubt = f"No open cell in this file is certainly that of {listed(left_out)}."
        _insist([*self.doubts, *[doubt] * bool(left_out)], partial)
        return book.file_name, book.filled(results.entered)


def _insist(doubts: list[str], partial: bool) -> None:
    if doubts and not partial:
        raise Refusal(409, f"{' '.join(doubts)} Ask for a partial export to have it anyway.")


def _waiting(session: Session, assignment: Assignment) -> int:
    pending = select(func.count(Submission.id.distinct())).select_from(Grading).join(Submission)
    ours = Submission.assignment_id == assignment.id
    return session.scalar(pending.where(ours, Grading.status.in_(PENDING))) or 0


def _standings(session: Session, assignment: Assignment) -> Iterator[Standing]:
    own = defaultdict(list)
    newest_first = select(Submission).order_by(Submission.id.desc())
    for submission in session.scalars(newest_first.filter_by(assignment_id=assignment.id)):
        own[submission.user_id].append(submission)
    overrides = session.scalars(select(Override).filter_by(assignment_id=assignment.id))
    terms = {override.user_id: Terms.model_validate(override.terms) for override in overrides}
    rules, usual = rules_of(assignment), Terms()
    for user in session.scalars(select(User).filter_by(role="student").order_by(User.key)):
        yield Standing(assignment, rules, user, terms.get(user.id, usual), own[user.id])


def _summaries(session: Session, counted: list[Submission]) -> Iterator[course.Summary]:
    """Read a few hundred at a time, so that a class's reports are never all in memory."""
    for start in range(0, len(counted), 500):
        ids = [submission.grading_id for submission in counted[start : start + 500]]
        for stored in session.scalars(select(Grading.report).where(Grading.id.in_(ids))):
            assert stored is not None
            yield course.Summary.of(read_report(stored))
