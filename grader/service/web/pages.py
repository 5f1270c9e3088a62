"""The pages for signing in, handing in and reading reports."""

import re
import secrets
from importlib.resources import files
from typing import Annotated

from fastapi import Form, Response, UploadFile
from fastapi.responses import RedirectResponse
from sqlalchemy import delete

from grader.core.errors import UsageError
from grader.course.feedback import describe_adjustment
from grader.reporting.formats.html.report import render_report_body
from grader.service import accounts, submissions
from grader.service.assignments import find_assignment
from grader.service.errors import Refusal
from grader.service.standings import standing_of
from grader.service.tables import Visit, now
from grader.service.web import api, views
from grader.service.web.guard import Call, cookie_name, form_proof, is_secure, page_router
from grader.service.web.rendering import render

entrance = page_router("anyone")
router = page_router("members")

_OWN_PAGE = re.compile(r"(/[\w%.~-]+)+", re.ASCII)


def go_to(path: str) -> Response:
    return RedirectResponse(path, 303)


def _with_cookie(call: Call, response: Response, cookie: str) -> Response:
    # Lax, so that the link in a commit status finds the student signed in.
    name, secure = cookie_name(call.request), is_secure(call.request)
    response.set_cookie(name, cookie, httponly=True, samesite="lax", secure=secure)
    return response


@entrance.get("/service.css")
def style() -> Response:
    sheet = files("grader.service.web.app") / "templates" / "service.css"
    return Response(sheet.read_bytes(), media_type="text/css")


@entrance.get("/login")
def login_page(call: Call, next: str = "/") -> Response:
    """It sets a cookie that stands for nobody, so that this form too can prove its origin."""
    cookie = call.request.cookies.get(cookie_name(call.request)) or secrets.token_urlsafe(32)
    page = render(call.request, "login.html", "Sign in", next=next, proof=form_proof(cookie))
    return _with_cookie(call, page, cookie)


@entrance.post("/login")
def login(
    call: Call, token: Annotated[str, Form()] = "", next: Annotated[str, Form()] = "/"
) -> Response:
    try:
        with call.database.writing() as session:
            cookie = accounts.begin_visit(session, token.strip())
    except Refusal as refusal:
        return render(call.request, "login.html", "Sign in", 401, next=next, problem=str(refusal))
    return _with_cookie(call, go_to(next if _OWN_PAGE.fullmatch(next) else "/"), cookie)


@router.post("/logout")
def logout(call: Call) -> Response:
    cookie = call.request.cookies[cookie_name(call.request)]
    with call.database.writing() as session:
        session.execute(delete(Visit).filter_by(cookie_hash=accounts.hashed(cookie)))
    return _with_cookie(call, go_to("/login"), secrets.token_urlsafe(32))


@router.get("/")
def home(call: Call) -> Response:
    return render(call.request, "home.html", "Assignments", assignments=api.list_assignments(call))


@router.get("/assignments/{name}")
def assignment_page(call: Call, name: str) -> Response:
    return _assignment_page(call, name)


def _assignment_page(call: Call, name: str, status: int = 200, problem: str = "") -> Response:
    with call.database.reading() as session:
        standing = standing_of(session, find_assignment(session, name, call.user), call.user)
    assignment = views.Assignment.of(standing)
    return render(
        call.request,
        "assignment.html",
        assignment.title,
        status,
        assignment=assignment,
        standing=standing,
        key=secrets.token_hex(16),
        site=call.site,
        problem=problem,
    )


@router.post("/assignments/{name}")
def hand_in(
    call: Call, name: str, file: list[UploadFile], key: Annotated[str, Form()] = ""
) -> Response:
    """The form's key makes a double click one attempt."""
    try:
        return go_to(f"/submissions/{api.submit(call, name, file, key).id}")
    except UsageError as error:
        status = error.status if isinstance(error, Refusal) else 422
        return _assignment_page(call, name, status, f"Nothing was handed in. {error}")


@router.get("/submissions/{id}")
def submission_page(call: Call, id: str) -> Response:
    with call.database.reading() as session:
        found = submissions.find_submission(session, id, call.user)
        standing = standing_of(session, found.assignment, found.user)
        report = submissions.report_for(session, found, call.user)
    counts = standing.counted is found
    grade = (standing if counts else standing.earned).grade(found)
    body = report and render_report_body(report, describe_adjustment([grade]))
    title = f"{found.user.login}: {found.assignment.name}"
    page = render(
        call.request, "submission.html", title, submission=found, standing=standing, report=body
    )
    if report is None:
        # Ever more slowly, so that a long queue is not also a flood of requests.
        waited = (now() - found.received_at).total_seconds()
        page.headers["Refresh"] = str(int(min(max(1, waited / 5), 30)))
    return page


@router.get("/submissions/{id}/file")
def submission_file(call: Call, id: str) -> Response:
    return api.read_file(call, id)
