"""Accepting a submission, and who may read what of it."""

import hashlib
import math
from collections.abc import Sequence
from datetime import datetime, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session, joinedload

from grader.core.archive import make_zip
from grader.core.errors import UsageError
from grader.core.report import Report, escape_unprintable, read_report
from grader.course.overrides import StudentOverride
from grader.course.times import to_utc
from grader.service.accounts import hashed
from grader.service.assignments import rules_of, terms_of
from grader.service.errors import Refusal
from grader.service.rules import Rules
from grader.service.settings import Settings
from grader.service.tables import PENDING, Assignment, Grading, Submission, User
from grader.service.work.queue import Priority, enqueue

_MINUTE = timedelta(minutes=1)


def uploaded(files: list[tuple[str, bytes]], key: str | None, when: datetime) -> Submission:
    """A draft for `accept`. Nothing is unpacked or read here."""
    if not any(name or content for name, content in files):
        raise UsageError("Choose a file to hand in.")
    named = {_plain(name): content for name, content in files}
    if len(named) < len(files):
        raise UsageError("Two of the files have the same name. Hand in a zip of their folder.")
    name, content = next(iter(named.items()))
    if len(named) > 1:
        name, content = "files.zip", make_zip(named.items(), compress=False)
    if key:
        key = f"upload {hashed(key)} {hashlib.sha256(content).hexdigest()}"
    return Submission(file_name=name, content=content, key=key or None, received_at=when)


def _plain(name: str) -> str:
    """Without its folder, and cut short at the front, so that it keeps its extension."""
    return escape_unprintable(name.replace("\\", "/").rpartition("/")[2])[-200:] or "upload"


def accept(
    session: Session, settings: Settings, user: User, assignment: Assignment, draft: Submission
) -> Submission:
    """Store the draft with its job, or raise Refusal. A repeated key gives the earlier one."""
    # One student's uploads take turns from here on, whichever process they reach.
    session.execute(select(User.id).where(User.id == user.id).with_for_update(key_share=True))
    earlier = history(session, assignment, user)
    if draft.key and (same := next((s for s in earlier if s.key == draft.key), None)):
        return same
    if user.role == "student":
        rules, terms = rules_of(assignment), terms_of(session, assignment, user)
        if reason := why_closed(rules, terms, earlier, draft.received_at):
            raise Refusal(403, reason)
    _check_rate(earlier, draft.received_at, settings.uploads_per_minute)

    draft.user, draft.assignment = user, assignment
    session.add(grading := Grading(submission=draft))
    session.flush()
    # Someone who already has work waiting goes behind those who have none.
    waiting = sum(submission.status in PENDING for submission in earlier)
    priority = max(Priority.FRESH - waiting, Priority.BULK + 1)
    enqueue(session, "grade", priority, {"grading_id": grading.id})
    return draft


def history(session: Session, assignment: Assignment, user: User) -> Sequence[Submission]:
    """The newest first."""
    own = select(Submission).filter_by(user_id=user.id, assignment_id=assignment.id)
    return session.scalars(own.order_by(Submission.id.desc())).all()


def attempts_left(
    rules: Rules, terms: StudentOverride, earlier: Sequence[Submission]
) -> int | None:
    """Work that got no score, by our fault or for being unreadable, gives its attempt back."""
    if rules.attempts is None:
        return None
    used = sum(submission.status in (*PENDING, "graded") for submission in earlier)
    return max(0, rules.attempts + terms.extra_attempts - used)


def why_closed(
    rules: Rules, terms: StudentOverride, earlier: Sequence[Submission], when: datetime
) -> str:
    """Why a student cannot hand in at that moment, if they cannot."""
    if not rules.open:
        return "This assignment is not open."
    if (closes := rules.closes(terms.extra_time)) and when > to_utc(closes):
        return f"This assignment closed on {closes:%Y-%m-%d at %H:%M} ({rules.zone})."
    if attempts_left(rules, terms, earlier) == 0:
        return "You have no attempts left for this assignment."
    return ""


def _check_rate(earlier: Sequence[Submission], when: datetime, limit: int) -> None:
    recent = sorted(s.received_at for s in earlier if s.received_at > when - _MINUTE)
    if len(recent) >= limit:
        wait = max(1, math.ceil((recent[-limit] + _MINUTE - when).total_seconds()))
        raise Refusal(429, f"The limit is {limit} a minute. Try again in {wait} s.", wait)


def find_submission(session: Session, id: str, user: User) -> Submission:
    """Someone else's is answered as one that does not exist."""
    found = session.scalar(select(Submission).filter_by(public_id=escape_unprintable(id)))
    if found and (user.role == "staff" or found.user_id == user.id):
        return found
    raise Refusal(404, "There is no such submission.")


def list_submissions(
    session: Session,
    owner: User | None,
    assignment: Assignment | None,
    before: Submission | None,
    limit: int,
) -> Sequence[Submission]:
    """The newest first."""
    found = select(Submission).options(joinedload(Submission.user))
    if owner:
        found = found.where(Submission.user_id == owner.id)
    if assignment:
        found = found.where(Submission.assignment_id == assignment.id)
    if before:
        found = found.where(Submission.id < before.id)
    return session.scalars(found.order_by(Submission.id.desc()).limit(limit)).all()


def report_for(session: Session, submission: Submission, reader: User | None) -> Report | None:
    """The only way by which a submission's report leaves the service."""
    stored = session.scalar(select(Grading.report).where(Grading.id == submission.grading_id))
    if stored is None:
        return None
    report = read_report(stored)
    return report if reader and reader.role == "staff" else report.for_student()
