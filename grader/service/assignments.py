"""Registering assignments, and what staff set on them."""

import hashlib
import re

from sqlalchemy import select, update
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.orm import Session

from grader.assignment.layers import built_ins
from grader.core.errors import UsageError, did_you_mean
from grader.course.overrides import StudentOverride
from grader.service.database import Database
from grader.service.errors import Refusal, RetryableError
from grader.service.rules import Rules
from grader.service.tables import Assignment, Bundle, Override, User, Version
from grader.service.work.child import Child
from grader.service.work.orders import Code, Describe, Description
from grader.service.work.queue import Priority, enqueue

_NAME = re.compile(r"[a-z0-9][a-z0-9_.-]{0,63}")
_LOAD_SECONDS = 120


def visible_assignments(session: Session, user: User) -> list[Assignment]:
    found = session.scalars(select(Assignment).order_by(Assignment.id))
    return [assignment for assignment in found if _may_see(user, assignment)]


def find_assignment(session: Session, name: str, user: User) -> Assignment:
    named = select(Assignment).where(Assignment.name == name)
    if _NAME.fullmatch(name) and (found := session.scalar(named)) and _may_see(user, found):
        return found
    names = [assignment.name for assignment in visible_assignments(session, user)]
    listed = f" There are: {', '.join(names)}." if names else ""
    raise Refusal(404, f"There is no assignment {name!r}.{did_you_mean(name, names) or listed}")


def _may_see(user: User, assignment: Assignment) -> bool:
    return user.role == "staff" or rules_of(assignment).open


def rules_of(assignment: Assignment) -> Rules:
    return Rules.model_validate(assignment.rules)


def terms_of(session: Session, assignment: Assignment, user: User) -> StudentOverride:
    override = session.get(Override, (assignment.id, user.id))
    return StudentOverride.model_validate(override.terms if override else {})


def store_bundle(database: Database, built_in: str, content: bytes) -> tuple[str, Description]:
    """Keep an assignment's code, once it has been seen to load. Returns its id."""
    if bool(built_in) == bool(content):
        raise UsageError("Give either a built-in's name or a zip of an assignment folder.")
    if built_in and built_in not in (names := sorted(built_ins())):
        hint = did_you_mean(built_in, names) or f" They are: {', '.join(names)}."
        raise UsageError(f"{built_in!r} is no built-in assignment.{hint}")
    id = hashlib.sha256(f"{built_in}\n".encode() + content).hexdigest()
    try:
        with Child() as child:
            description = child.ask(Describe(Code(id, built_in, content)), _LOAD_SECONDS)
    except RetryableError as setback:
        raise UsageError(f"The assignment could not be loaded. {setback}") from None
    with database.writing() as session:
        insert = sqlite.insert if database.embedded else postgresql.insert
        row = insert(Bundle).values(id=id, built_in=built_in, content=content)
        session.execute(row.on_conflict_do_nothing())
    return id, description


def register(
    database: Database, name: str, built_in: str, content: bytes, seed: int | None
) -> None:
    """Add an assignment, or a new version of one, against which all its work is graded again."""
    if not _NAME.fullmatch(name):
        raise UsageError(f"{name!r} cannot be a name. Use small letters, digits and dashes: hw-3.")
    bundle_id, found = store_bundle(database, built_in, content)
    with database.writing() as session:
        named = select(Assignment).where(Assignment.name == name)
        # Locked apart from the join, which would lose a row whose version changed meanwhile.
        session.execute(named.with_only_columns(Assignment.id).with_for_update(key_share=True))
        assignment = session.scalar(named)
        last = assignment.version if assignment else None
        version = Version(
            name=name,
            number=last.number + 1 if last else 1,
            bundle_id=bundle_id,
            seed=str(found.seed if seed is None else seed),
            title=found.title or name,
            max_score=found.max_score,
            wanted=list(found.wanted),
        )
        if assignment is None:
            session.add(Assignment(name=name, version=version))
        elif _essence(version) != _essence(assignment.version):
            assignment.version = version
            ask_for_regrade(session, assignment)


def _essence(version: Version) -> object:
    return version.bundle_id, version.seed, version.title, version.max_score, version.wanted


def ask_for_regrade(session: Session, assignment: Assignment) -> None:
    """A worker queues the submissions, which may be many, once this has been committed."""
    counted = update(Assignment).values(regrades_asked=Assignment.regrades_asked + 1)
    session.execute(counted.where(Assignment.id == assignment.id))
    enqueue(session, "regrade", Priority.BULK, {"assignment_id": assignment.id})


def set_terms(session: Session, assignment: Assignment, user: User, terms: StudentOverride) -> None:
    """Store a student's override. An empty override removes the stored one."""
    maximum, policy = assignment.version.max_score, rules_of(assignment).policy
    if terms.score is not None and terms.score > maximum:
        raise UsageError(f"The score is above the maximum of {maximum.normalize():f}.")
    if policy:
        policy.check_extension(terms.extra_time)
    stored = terms.model_dump(mode="json", exclude_defaults=True)
    override = session.merge(Override(assignment_id=assignment.id, user_id=user.id, terms=stored))
    if not stored:
        session.flush()
        session.delete(override)
