"""Users, their tokens and their login sessions.

Tokens and cookies are 256 random bits, so a fast hash protects them as well as a slow one would.
"""

import hashlib
import secrets
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from sqlalchemy import delete, select, text
from sqlalchemy.orm import Session

from grader.core.errors import UsageError
from grader.core.report import escape_unprintable
from grader.course.roster import Roster, RosterStudent
from grader.intake.names import safe_id
from grader.service.errors import AuthenticationError, ConflictError, NotFoundError
from grader.service.tables import LoginSession, Role, User, utc_now

_LOGIN_SESSION_LENGTH = timedelta(days=14)


def hash_secret(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def list_users(session: Session) -> Sequence[User]:
    """Return the staff and then the students, each sorted by login."""
    return session.scalars(select(User).order_by(User.role, User.key)).all()


def get_user(session: Session, login: str) -> User:
    user = _find_user(session, login)
    if user is None:
        raise NotFoundError(f"There is no user with the id {login!r}.")
    return user


def _find_user(session: Session, login: str) -> User | None:
    return session.scalar(select(User).where(User.key == _login_key(login)))


def _login_key(login: str) -> str:
    return escape_unprintable(unicodedata.normalize("NFC", login).casefold())


def save_user(
    session: Session, login: str, name: str | None, role: Role | None, changed_by: User | None
) -> User:
    """Add a user or change one. A name or role of None is left unchanged."""
    if login != safe_id(login):
        raise UsageError(f"{login!r} cannot be an id, because it is not safe as a file name.")
    _lock_users(session)
    user = _find_user(session, login)
    if user is None:
        user = User(key=_login_key(login), login=login, name="", role="student", ids=[login])
    if changed_by and user.id == changed_by.id and role == "student":
        raise ConflictError("You cannot remove your own staff role. Ask another member of staff.")
    if name is not None:
        user.name = name
    if role is not None:
        user.role = role
    session.add(user)
    return user


def _lock_users(session: Session) -> None:
    """Stop two transactions from adding the same user. The lock does not delay uploads."""
    if session.get_bind().dialect.name == "postgresql":
        session.execute(text("SELECT pg_advisory_xact_lock(hashtext('grader users'))"))


def issue_token(user: User) -> str:
    """Give the user a new token. The old token and its login sessions stop working."""
    token = f"grader_{secrets.token_urlsafe(32)}"
    user.token_hash = hash_secret(token)
    return token


def revoke_token(user: User, revoked_by: User) -> None:
    if user.id == revoked_by.id:
        raise ConflictError("Revoking your own token would lock you out. Replace it instead.")
    user.token_hash = None


def create_first_staff_token(session: Session) -> str | None:
    """Create the user `staff` and return its token. Return None if there are staff already."""
    _lock_users(session)
    if session.scalar(select(User.id).where(User.role == "staff").limit(1)):
        return None
    return issue_token(save_user(session, "staff", name="", role="staff", changed_by=None))


def issue_staff_token(session: Session, login: str) -> str:
    """Return a new staff token. An unknown id is added as staff, but a student is refused."""
    user = _find_user(session, login)
    if user and user.role != "staff":
        raise UsageError(f"{user.login!r} is a student. Give a staff member's id, or a new id.")
    return issue_token(save_user(session, login, name=None, role="staff", changed_by=None))


def find_user_by_token(session: Session, token: str) -> User | None:
    return session.scalar(select(User).where(User.token_hash == hash_secret(token)))


def find_user_by_cookie(session: Session, cookie: str) -> User | None:
    return session.scalar(
        select(User)
        .join(LoginSession, LoginSession.token_hash == User.token_hash)
        .where(LoginSession.cookie_hash == hash_secret(cookie), LoginSession.ends_at > utc_now())
    )


def new_cookie() -> str:
    """Return a random cookie value that belongs to no login session yet."""
    return secrets.token_urlsafe(32)


def start_login_session(session: Session, token: str) -> str:
    """Sign in with a token, and return the cookie of the new login session."""
    if find_user_by_token(session, token) is None:
        raise AuthenticationError("That token is not valid. Ask your course staff for a new one.")
    cookie = new_cookie()
    session.add(
        LoginSession(
            cookie_hash=hash_secret(cookie),
            token_hash=hash_secret(token),
            ends_at=utc_now() + _LOGIN_SESSION_LENGTH,
        )
    )
    return cookie


def end_login_session(session: Session, cookie: str) -> None:
    session.execute(delete(LoginSession).filter_by(cookie_hash=hash_secret(cookie)))


def drop_participant_numbers(roster: Roster) -> Roster:
    """Remove Moodle's participant numbers, which change from one assignment to the next."""
    if roster.kind != "moodle":
        return roster
    students = tuple(replace(student, ids=student.ids[2:]) for student in roster.students)
    return replace(roster, students=students)


def import_roster(session: Session, roster: Roster, reissue: bool) -> list[tuple[User, str | None]]:
    """Add or update the roster's students, and return each one with any new token.

    New students get a token, and with `reissue` so do the others. No user is removed, and staff
    are not changed.
    """
    _lock_users(session)
    users_by_key = {user.key: user for user in session.scalars(select(User))}
    users_by_alias: dict[str, set[User]] = defaultdict(set)
    for user in users_by_key.values():
        for alias in user.ids:
            users_by_alias[_login_key(alias)].add(user)

    students_by_user: dict[User, RosterStudent] = {}
    imported: list[tuple[User, str | None]] = []
    for student in drop_participant_numbers(roster).students:
        if not (student.id or student.name):
            raise UsageError(f"Line {student.rows[0].line} of the roster has no id and no name.")
        login = safe_id(student.id or student.name)
        existing = users_by_key.get(_login_key(login)) or _match_by_alias(student, users_by_alias)
        user = existing or User(key=_login_key(login), login=login, name="", role="student", ids=[])
        if user in students_by_user:
            raise UsageError(
                f"{students_by_user[user]} and {student} would both get the id {user.login!r}. "
                "Give each student a different id."
            )
        students_by_user[user] = student
        if user.role == "staff":
            continue
        users_by_key[user.key] = user
        user.name = escape_unprintable(student.name) or user.name
        user.ids = list(dict.fromkeys([*user.ids, *map(escape_unprintable, student.ids)]))
        session.add(user)
        token = issue_token(user) if reissue or existing is None else None
        imported.append((user, token))
    return imported


def _match_by_alias(student: RosterStudent, users_by_alias: dict[str, set[User]]) -> User | None:
    """Return the user who has the student's login or e-mail address, if exactly one does."""
    matches: set[User] = set()
    for alias in student.ids:
        # The same number may mean one student in Canvas and another in the university's records.
        if not alias.isdigit():
            matches.update(users_by_alias.get(_login_key(alias), ()))
    return matches.pop() if len(matches) == 1 else None
