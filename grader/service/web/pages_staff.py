"""The pages for staff. Each form does what one route of the API does."""

import base64
import csv
import io
from collections.abc import Mapping
from typing import Annotated, TypeVar
from urllib.parse import quote

from fastapi import Depends, Form, Request, Response, UploadFile
from pydantic import BaseModel, ValidationError
from sqlalchemy import select

from grader.assignment.layers import built_ins
from grader.core.errors import UsageError
from grader.course.dashboard import render_dashboard_body
from grader.course.grades_csv import format_spreadsheet_cell
from grader.course.overrides import StudentOverride
from grader.course.text_file import decode_text_file
from grader.service.accounts import find_user
from grader.service.assignments import find_assignment
from grader.service.errors import explain
from grader.service.forges.repositories import find_repository
from grader.service.results import ClassResults
from grader.service.rules import Rules
from grader.service.standings import standing_of
from grader.service.tables import Override
from grader.service.web import api, api_staff, views
from grader.service.web.guard import Call, page_router
from grader.service.web.pages import go_to
from grader.service.web.rendering import render

router = page_router("staff", "/staff")

_Model = TypeVar("_Model", bound=BaseModel)
_Text = Annotated[str, Form()]
_Box = Annotated[bool, Form()]


async def _filled_in(request: Request) -> dict[str, str]:
    form = await request.form()
    return {k: v.strip() for k, v in form.items() if isinstance(v, str) and v.strip()}


_Fields = Annotated[dict[str, str], Depends(_filled_in)]


def _read(model: type[_Model], fields: Mapping[str, object]) -> _Model:
    try:
        return model.model_validate({k: v for k, v in fields.items() if k in model.model_fields})
    except ValidationError as error:
        raise UsageError(explain(error.errors())) from None


def _student_path(name: str, user: str) -> str:
    return f"/staff/assignments/{quote(name, safe='')}/students/{quote(user, safe='')}"


@router.get("/people")
def people_page(call: Call) -> Response:
    return render(call.request, "people.html", "People", people=api_staff.list_users(call))


def _tokens_page(call: Call, people: list[views.User], problem: str = "") -> Response:
    issued, sheet = [person for person in people if person.token], io.StringIO()
    rows = ([*map(format_spreadsheet_cell, (p.id, p.name)), p.token] for p in issued)
    csv.writer(sheet).writerows([("id", "name", "token"), *rows])
    file = f"data:text/csv;base64,{base64.b64encode(sheet.getvalue().encode()).decode()}"
    values = {"people": people, "issued": issued, "file": file, "problem": problem}
    return render(call.request, "tokens.html", "Tokens", **values)


@router.post("/roster")
def roster_form(call: Call, file: UploadFile, reissue: _Box = False) -> Response:
    people = api_staff.import_roster(call, file, reissue)
    file.file.seek(0)
    text = decode_text_file("The roster", file.file.read())
    doubt = (
        f"The roster is not UTF-8, and was read as {text.encoding}. If names look wrong, save it "
        'as "CSV UTF-8" and import it again.'
    )
    return _tokens_page(call, people, doubt if text.encoding_is_guessed else "")


@router.post("/people")
def person_form(call: Call, user: _Text, fields: _Fields) -> Response:
    person = _read(api_staff.Person, fields)
    return _tokens_page(call, [api_staff.save_user(call, user.strip(), person)])


@router.post("/people/issue")
def issue_form(call: Call, user: _Text) -> Response:
    return _tokens_page(call, [api_staff.issue_token(call, user)])


@router.post("/people/revoke")
def revoke_form(call: Call, user: _Text) -> Response:
    api_staff.revoke_token(call, user)
    return go_to("/staff/people")


@router.get("/register")
def register_page(call: Call, name: str = "") -> Response:
    title = "Register an assignment"
    return render(call.request, "register.html", title, name=name, built_ins=sorted(built_ins()))


@router.post("/register")
def register_form(
    call: Call,
    name: _Text,
    built_in: _Text = "",
    folder: UploadFile | None = None,
    seed: Annotated[int | None, Form(ge=0)] = None,
) -> Response:
    registered = api_staff.register_assignment(call, name.strip(), built_in, folder, seed)
    return go_to(f"/staff/assignments/{registered.name}/rules")


@router.get("/assignments/{name}")
def class_page(call: Call, name: str) -> Response:
    with call.database.reading() as session:
        found = ClassResults(session, find_assignment(session, name, call.user))
    body = render_dashboard_body(
        found.results, lambda id: f"/submissions/{found.counted[id].public_id}"
    )
    title = f"Class results: {name}"
    return render(call.request, "class.html", title, name=name, doubts=found.doubts, body=body)


@router.post("/assignments/{name}/regrade")
def regrade_form(call: Call, name: str) -> Response:
    return go_to(f"/staff/assignments/{api_staff.regrade(call, name).name}")


@router.post("/assignments/{name}/grades")
def grades_form(call: Call, name: str, partial: _Box = False) -> Response:
    return api_staff.export_grades(call, name, partial)


@router.post("/assignments/{name}/gradebook")
def gradebook_form(
    call: Call, name: str, file: UploadFile, column: _Text = "", partial: _Box = False
) -> Response:
    return api_staff.fill_gradebook(call, name, file, column.strip(), partial)


@router.get("/assignments/{name}/rules")
def rules_page(call: Call, name: str, saved: bool = False) -> Response:
    return _rules_page(call, name, 200, saved=saved)


def _rules_page(call: Call, name: str, status: int, **values: object) -> Response:
    assignment = api.read_assignment(call, name)
    with call.database.reading() as session:
        ours = select(Override).filter_by(
            assignment_id=find_assignment(session, name, call.user).id
        )
        overrides = {
            o.user.login: StudentOverride.model_validate(o.terms) for o in session.scalars(ours)
        }
    form = assignment.rules.model_dump(mode="json", exclude_none=True)
    values = {"assignment": assignment, "overrides": overrides, "form": form, **values}
    return render(call.request, "rules.html", f"Rules: {name}", status, **values)


@router.post("/assignments/{name}/rules")
def rules_form(call: Call, name: str, fields: _Fields) -> Response:
    try:
        # A box that is not ticked is not sent.
        saved = api_staff.set_rules(call, name, _read(Rules, {"open": False, **fields}))
    except UsageError as error:
        return _rules_page(call, name, 422, form=fields, problem=str(error), saved=False)
    return go_to(f"/staff/assignments/{saved.name}/rules?saved=true")


@router.get("/assignments/{name}/students")
def find_student(name: str, user: str) -> Response:
    return go_to(_student_path(name, user.strip()))


@router.get("/assignments/{name}/students/{user}")
def student_page(call: Call, name: str, user: str) -> Response:
    return _student_page(call, name, user, 200)


def _student_page(call: Call, name: str, user: str, status: int, **values: object) -> Response:
    with call.database.reading() as session:
        whose = find_assignment(session, name, call.user), find_user(session, user)
        standing, repository = standing_of(session, *whose), find_repository(session, *whose)
    values = {
        "standing": standing,
        "assignment": views.Assignment.of(standing),
        "form": standing.override.model_dump(mode="json", exclude_defaults=True),
        "repository": repository and api_staff.repository_view(call, repository),
        "pushes": bool(call.settings.github_url or call.settings.gitlab_url),
        "here": _student_path(name, user),
        **values,
    }
    return render(call.request, "student.html", f"{user}: {name}", status, **values)


@router.post("/assignments/{name}/students/{user}")
def override_form(call: Call, name: str, user: str, fields: _Fields) -> Response:
    try:
        api_staff.set_override(call, name, user, _read(views.Terms, fields))
    except UsageError as error:
        return _student_page(call, name, user, 422, form=fields, problem=str(error))
    return go_to(_student_path(name, user))


@router.post("/assignments/{name}/students/{user}/repository")
def repository_form(call: Call, name: str, user: str, fields: _Fields) -> Response:
    if "url" in fields:
        api_staff.set_repository(call, name, user, _read(api_staff.Source, fields))
    else:
        api_staff.remove_repository(call, name, user)
    return go_to(_student_path(name, user))
