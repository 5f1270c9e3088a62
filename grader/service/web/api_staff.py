"""The API for staff: people, assignments and grades."""

from typing import Annotated

from fastapi import Form, Query, Response, UploadFile
from pydantic import BaseModel, ConfigDict, Field
from sqlalchemy import select

from grader.course.roster import Roster, parse_roster
from grader.course.text_file import decode_text_file
from grader.service import accounts, assignments, tables
from grader.service.accounts import find_user
from grader.service.assignments import find_assignment
from grader.service.errors import Refusal
from grader.service.forges.repositories import find_repository, register_repository
from grader.service.results import ClassResults
from grader.service.rules import Line, Rules
from grader.service.web import views
from grader.service.web.api import FILE, download, read_assignment
from grader.service.web.guard import Call, api_router

router = api_router("staff", "staff")

_PARTIAL = "Export even if grading is unfinished, or a score has no cell to go in."


class Person(BaseModel):
    model_config = ConfigDict(extra="forbid")

    name: Line | None = None
    role: tables.Role | None = Field(None, description="Someone new is a student by default.")


class Source(BaseModel):
    model_config = ConfigDict(extra="forbid")

    url: Line = Field(examples=["https://github.com/course/hw3-student-a"])
    branch: Line = Field("", description="By default the repository's default branch.")
    secret: str = Field("", pattern=r"^([!-~]{16,200})?$", description="By default a random one.")


def _roster(file: UploadFile) -> Roster:
    return parse_roster(decode_text_file(file.filename or "The file", file.file.read()))


def content_of(file: UploadFile | None) -> bytes:
    return file.file.read() if file else b""


@router.get("/users")
def list_users(call: Call) -> list[views.User]:
    with call.database.reading() as session:
        users = session.scalars(select(tables.User).order_by(tables.User.role, tables.User.key))
        return [views.User.of(user) for user in users]


@router.put("/users/{user}")
def save_user(call: Call, user: str, person: Person) -> views.User:
    """Add someone, who gets a token, or change their name or role."""
    with call.database.writing() as session:
        saved = accounts.save_user(session, user, person.name, person.role, call.user)
        return views.User.of(saved, accounts.issue_token(saved) if saved in session.new else None)


@router.post("/users/{user}/token")
def issue_token(call: Call, user: str) -> views.User:
    """Their earlier token stops working."""
    with call.database.writing() as session:
        found = find_user(session, user)
        return views.User.of(found, accounts.issue_token(found))


@router.delete("/users/{user}/token", status_code=204)
def revoke_token(call: Call, user: str) -> None:
    with call.database.writing() as session:
        accounts.revoke_token(find_user(session, user), call.user)


@router.post("/roster")
def import_roster(
    call: Call,
    file: UploadFile,
    reissue: Annotated[bool, Form(description="New tokens for known students too.")] = False,
) -> list[views.User]:
    """Add the students of a plain list, Canvas gradebook or Moodle worksheet. Each gets a token."""
    roster = _roster(file)
    with call.database.writing() as session:
        return [views.User.of(*pair) for pair in accounts.import_roster(session, roster, reissue)]


@router.put("/assignments/{name}")
def register_assignment(
    call: Call,
    name: str,
    built_in: Annotated[str, Form(examples=["huffman-tuples"])] = "",
    folder: UploadFile | None = None,
    seed: Annotated[int | None, Form(ge=0)] = None,
) -> views.Assignment:
    """A built-in, or a zip of an assignment folder. A new version regrades all its work."""
    assignments.register(call.database, name, built_in, content_of(folder), seed)
    return read_assignment(call, name)


@router.put("/assignments/{name}/rules")
def set_rules(call: Call, name: str, rules: Rules) -> views.Assignment:
    """What is left out goes back to its default."""
    with call.database.writing() as session:
        stored = rules.model_dump(mode="json", exclude_defaults=True)
        find_assignment(session, name, call.user).rules = stored
    return read_assignment(call, name)


@router.post("/assignments/{name}/regrade", status_code=202)
def regrade(call: Call, name: str) -> views.Assignment:
    """Grade every submission again, behind students' new work."""
    with call.database.writing() as session:
        assignments.ask_for_regrade(session, find_assignment(session, name, call.user))
    return read_assignment(call, name)


@router.put("/assignments/{name}/overrides/{user}")
def set_override(call: Call, name: str, user: str, terms: views.Terms) -> views.Assignment:
    """A final score, an extension or more attempts. An empty object removes them all."""
    with call.database.writing() as session:
        assignment = find_assignment(session, name, call.user)
        assignments.set_terms(session, assignment, find_user(session, user), terms)
    return read_assignment(call, name, user)


@router.get("/assignments/{name}/grades.csv", response_class=Response, responses=FILE)
def export_grades(
    call: Call, name: str, partial: Annotated[bool, Query(description=_PARTIAL)] = False
) -> Response:
    with call.database.reading() as session:
        results = ClassResults(session, find_assignment(session, name, call.user))
    return download("grades.csv", results.grades_csv(partial))


@router.post("/assignments/{name}/gradebook", response_class=Response, responses=FILE)
def fill_gradebook(
    call: Call,
    name: str,
    file: UploadFile,
    column: Annotated[str | None, Form()] = None,
    partial: Annotated[bool, Form(description=_PARTIAL)] = False,
) -> Response:
    """Send a fresh Canvas gradebook or Moodle worksheet, and get it back filled in."""
    with call.database.reading() as session:
        results = ClassResults(session, find_assignment(session, name, call.user))
    return download(*results.gradebook(_roster(file), column or None, partial))


def repository_view(call: Call, repository: tables.Repository) -> views.Repository:
    return views.Repository(
        url=f"{call.settings.forge_url(repository.forge)}/{repository.project}",
        branch=repository.branch,
        webhook_url=f"{call.site}/hooks/{repository.id}",
        secret=repository.secret,
    )


@router.put("/assignments/{name}/repositories/{user}")
def set_repository(call: Call, name: str, user: str, source: Source) -> views.Repository:
    """Grade this student's pushes. Give the forge the webhook's address and secret."""
    with call.database.writing() as session:
        whose = find_assignment(session, name, call.user), find_user(session, user)
        found = register_repository(session, call.settings, *whose, **source.model_dump())
        return repository_view(call, found)


@router.delete("/assignments/{name}/repositories/{user}", status_code=204)
def remove_repository(call: Call, name: str, user: str) -> None:
    with call.database.writing() as session:
        whose = find_assignment(session, name, call.user), find_user(session, user)
        if (repository := find_repository(session, *whose)) is None:
            raise Refusal(404, "This student has no repository for the assignment.")
        session.delete(repository)
