"""Describe accounts and roster rows in the form that `grader.course.matching` compares."""

from dataclasses import replace

from grader.core.report import escape_unprintable
from grader.course.matching import Identity
from grader.course.roster import Roster, RosterStudent
from grader.service.tables import User

_CANVAS_PREFIX = "canvas:"
"""Marks the Canvas id in `User.ids`. In older accounts, it looks like any other number."""


def identify_student(student: RosterStudent, roster: Roster) -> Identity:
    """Return what a roster says about a student, as the service would store it."""
    identity = Identity.from_student(student, roster)
    if roster.kind == "moodle":
        # The identifier, such as "Participant 11", changes from one assignment to the next.
        identity = Identity(student.name, student.ids[2:])
    ids = tuple(map(escape_unprintable, identity.ids))
    return replace(identity, name=escape_unprintable(identity.name), ids=ids)


def identify_user(user: User) -> Identity:
    """Return what the rosters and staff have said about a user."""
    ids = [id for id in user.ids if not id.startswith(_CANVAS_PREFIX)]
    marked = (id.removeprefix(_CANVAS_PREFIX) for id in user.ids if id not in ids)
    canvas_id = next(marked, "")
    if user.login not in (canvas_id, *ids):
        ids.append(user.login)
    return Identity(user.name, tuple(ids), "canvas", canvas_id)


def record_identity(user: User, identity: Identity) -> None:
    """Give the user the name from a roster, and add its ids to those from earlier rosters."""
    ids = [*user.ids, *identity.ids]
    if identity.site == "canvas":
        ids = [id for id in ids if not id.startswith(_CANVAS_PREFIX)]
        ids.append(_CANVAS_PREFIX + identity.site_number)
    user.ids = list(dict.fromkeys(ids))
    user.name = identity.name or user.name
