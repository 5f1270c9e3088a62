"""Users, their tokens and their login sessions.

Tokens and cookies are 256 random bits, so a fast hash protects them as well as a slow one would.
"""

import hashlib
import secrets
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from datetime import timedelta

from sqlalchemy import delete, select, text
from sqlalchemy.orm import Session

from grader.core.errors import UsageError
from grader.core.report import escape_unprintable
from grader.course.matching import Evidence, Identity, Match, match_people
from grader.course.person_names import names_agree
from grader.course.roster import Roster, RosterStudent
from grader.intake.names import safe_id
from grader.service.errors import AuthenticationError, ConflictError, NotFoundError
from grader.service.identities import identify_student, identify_user, record_identity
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
    user = _find_user(session, login) or _new_user(login)
    if changed_by and user.id == changed_by.id and role == "student":
        raise ConflictError("You cannot remove your own staff role. Ask another member of staff.")
    if name is not None:
        user.name = name
    if role is not None:
        user.role = role
    session.add(user)
    return user


def _new_user(login: str) -> User:
    return User(key=_login_key(login), login=login, name="", role="student", ids=[])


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


def import_roster(session: Session, roster: Roster, reissue: bool) -> list[tuple[User, str | None]]:
    """Add or update the roster's students, and return each one with any new token.

    New students get a token, and with `reissue` so do the others. No user is removed, and staff
    are not changed. Raise UsageError if it is not clear whose account a row describes.
    """
    _lock_users(session)
    users_by_key = {user.key: user for user in session.scalars(select(User))}
    used_keys = set(users_by_key)
    accounts = {user: identify_user(user) for user in users_by_key.values()}
    identities = [_identify_row(student, roster) for student in roster.students]
    matches = match_people(identities, accounts)

    students_by_user: dict[User, RosterStudent] = {}
    imported: list[tuple[User, str | None]] = []
    for student, identity, match in zip(roster.students, identities, matches, strict=True):
        user = _choose_account(student, identity, match)
        if user is None:
            login = _choose_login(identity, used_keys)
            user = users_by_key.setdefault(_login_key(login), _new_user(login))
            if user in accounts:
                raise _unclear_row_error(student, [user])
        if user in students_by_user:
            raise UsageError(
                f"{students_by_user[user]} and {student} would both get the id {user.login!r}. "
                "Give each student a different id."
            )
        students_by_user[user] = student
        if user.role == "staff":
            continue
        record_identity(user, identity)
        session.add(user)
        imported.append((user, issue_token(user) if reissue or user not in accounts else None))
    return imported


def _identify_row(student: RosterStudent, roster: Roster) -> Identity:
    """Return a row's identity. In a row without ids, the name is the id."""
    identity = identify_student(student, roster)
    if identity.ids or identity.site_number:
        return identity
    if not identity.name:
        raise UsageError(f"Line {student.rows[0].line} of the roster has no id and no name.")
    return replace(identity, ids=(safe_id(student.name),))


def _choose_account(student: RosterStudent, row: Identity, match: Match[User]) -> User | None:
    """Return a row's existing account, or None for a new student. Raise UsageError if unclear."""
    if match.found:
        user = match.found[0]
        return user if _is_own_account(row, identify_user(user), match.evidence) else None
    if match.evidence <= Evidence.NAME:
        return None
    users = match.candidates
    has_one_name = not match.doubt and all(names_agree(row.name, user.name) for user in users)
    if match.evidence == Evidence.EXACT and has_one_name:
        # Earlier rosters with no id in common gave this student several accounts.
        login = _login_key(row.site_number or row.ids[0])
        return min(users, key=lambda user: (user.key != login, user.id))
    raise _unclear_row_error(student, users)


def _is_own_account(row: Identity, account: Identity, evidence: Evidence) -> bool:
    """Return whether a match is strong enough to change an account. A name alone never is."""
    if evidence == Evidence.EXACT:
        return True
    if names_agree(row.name, account.name):
        return evidence > Evidence.NAME or bool(row.numbers & account.numbers)
    # Without names, a Canvas id and another system's number may be equal by chance.
    is_only_a_number = row == Identity(ids=(account.site_number,))
    return evidence == Evidence.NUMBER and (is_only_a_number or bool({*row.ids} & {*account.ids}))


def _choose_login(identity: Identity, used_keys: set[str]) -> str:
    """Return a new student's first id that no existing account uses, or else their first id."""
    logins = [safe_id(id) for id in (identity.site_number, *identity.ids) if id]
    return next((login for login in logins if _login_key(login) not in used_keys), logins[0])


def _unclear_row_error(student: RosterStudent, users: Sequence[User]) -> UsageError:
    accounts = " or ".join(f"{user.login!r} ({user.name or 'no name'})" for user in users[:5])
    return UsageError(
        f"It is not clear whether {student} has the account {accounts}, so nothing was imported. "
        "If it is their account, give it the roster's name under People. If not, give the row a "
        "login or an e-mail address that no other student has."
    )
