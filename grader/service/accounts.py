"""Users, their tokens and their browsers' visits.

Tokens and cookies are 256 random bits, so a plain hash hides them as well as a slow one would.
"""

import hashlib
import secrets
import unicodedata
from collections import defaultdict
from dataclasses import replace
from datetime import timedelta

from sqlalchemy import select, text
from sqlalchemy.orm import Session

from grader.core.errors import UsageError
from grader.core.report import escape_unprintable
from grader.course.roster import Roster, RosterStudent
from grader.intake.names import safe_id
from grader.service.errors import Refusal
from grader.service.tables import Role, User, Visit, now

VISIT_LENGTH = timedelta(days=14)


def hashed(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _key(login: str) -> str:
    return escape_unprintable(unicodedata.normalize("NFC", login).casefold())


def _look_up(session: Session, login: str) -> User | None:
    return session.scalar(select(User).where(User.key == _key(login)))


def find_user(session: Session, login: str) -> User:
    if user := _look_up(session, login):
        return user
    raise Refusal(404, f"Nobody has the id {login!r}.")


def save_user(
    session: Session, login: str, name: str | None, role: Role | None, by: User | None
) -> User:
    """Add a user, or change one. What is None is left as it is."""
    if login != safe_id(login):
        raise UsageError(f"{login!r} cannot be an id, as it is no safe name for a file.")
    _take_turn(session)
    user = _look_up(session, login) or User(
        key=_key(login), login=login, name="", role="student", ids=[login]
    )
    if by and user.id == by.id and role == "student":
        raise Refusal(409, "You cannot take away your own role. Ask another member of staff.")
    user.name, user.role = user.name if name is None else name, role or user.role
    session.add(user)
    return user


def issue_token(user: User) -> str:
    """The user's one token. The earlier one, and each browser that used it, stops working."""
    token = f"grader_{secrets.token_urlsafe(32)}"
    user.token_hash = hashed(token)
    return token


def revoke_token(user: User, by: User) -> None:
    if user.id == by.id:
        raise Refusal(409, "Revoking your own token would lock you out. Issue a new one instead.")
    user.token_hash = None


def first_token(session: Session) -> str | None:
    """A token for a new member of staff, if there is none yet."""
    _take_turn(session)
    if session.scalar(select(User.id).where(User.role == "staff").limit(1)):
        return None
    return issue_token(save_user(session, "staff", "", "staff", None))


def staff_token_for(session: Session, login: str) -> str:
    """A new token. An unknown id becomes a member of staff, but a student never does."""
    if (user := _look_up(session, login)) and user.role != "staff":
        raise UsageError(f"{user.login!r} is a student. Name a member of staff, or a new id.")
    return issue_token(save_user(session, login, None, "staff", None))


def _take_turn(session: Session) -> None:
    """So that two requests never add the same user. Uploads are not held up."""
    if session.get_bind().dialect.name == "postgresql":
        session.execute(text("SELECT pg_advisory_xact_lock(hashtext('grader users'))"))


def user_with_token(session: Session, token: str) -> User | None:
    return session.scalar(select(User).where(User.token_hash == hashed(token)))


def user_with_cookie(session: Session, cookie: str) -> User | None:
    users = select(User).join(Visit, Visit.token_hash == User.token_hash)
    return session.scalar(users.where(Visit.cookie_hash == hashed(cookie), Visit.ends_at > now()))


def begin_visit(session: Session, token: str) -> str:
    """A cookie that stands for the token."""
    if not user_with_token(session, token):
        raise Refusal(401, "That token is not valid. Ask your course staff for a new one.")
    cookie, ends_at = secrets.token_urlsafe(32), now() + VISIT_LENGTH
    session.add(Visit(cookie_hash=hashed(cookie), token_hash=hashed(token), ends_at=ends_at))
    return cookie


def with_lasting_ids(roster: Roster) -> Roster:
    """Without Moodle's participant numbers, which mean someone else in the next assignment."""
    if roster.kind != "moodle":
        return roster
    return replace(roster, students=tuple(replace(s, ids=s.ids[2:]) for s in roster.students))


def import_roster(session: Session, roster: Roster, reissue: bool) -> list[tuple[User, str | None]]:
    """Add or update each student, with a token for the new ones. Nobody is removed."""
    _take_turn(session)
    users = {user.key: user for user in session.scalars(select(User))}
    by_alias = defaultdict(set)
    for user in users.values():
        for id in user.ids:
            by_alias[_key(id)].add(user)
    seen: dict[User, RosterStudent] = {}
    imported: list[tuple[User, str | None]] = []
    for student in with_lasting_ids(roster).students:
        if not (student.id or student.name):
            raise UsageError(f"The roster does not say who is on line {student.rows[0].line}.")
        login = safe_id(student.id or student.name)
        # A bare number may be one student's in Canvas and another's in the registry.
        known = {u for id in student.ids if not id.isdigit() for u in by_alias[_key(id)]}
        found = users.get(_key(login)) or (known.pop() if len(known) == 1 else None)
        user = found or User(key=_key(login), login=login, name="", role="student", ids=[])
        if (other := seen.setdefault(user, student)) is not student:
            raise UsageError(f"{other} and {student} would both be {user.login!r}.")
        if user.role == "staff":
            continue
        users[user.key] = user
        user.name = escape_unprintable(student.name) or user.name
        user.ids = list(dict.fromkeys([*user.ids, *map(escape_unprintable, student.ids)]))
        session.add(user)
        imported.append((user, issue_token(user) if reissue or not found else None))
    return imported
