"""Turning what went wrong into an answer: JSON for programs, a page for people."""

from collections.abc import Mapping
from http import HTTPStatus
from typing import Any
from urllib.parse import quote, urlencode

import structlog
from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, RedirectResponse
from procrastinate.exceptions import ConnectorException
from sqlalchemy import exc
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from grader.core.errors import UsageError
from grader.core.report import escape_unprintable
from grader.service.errors import Refusal, explain
from grader.service.web.rendering import render

log = structlog.get_logger(__name__)

_FOR_PROGRAMS = ("/api/", "/hooks/", "/healthz", "/metrics")


def _answer(
    request: Request, status: int, detail: str, headers: Mapping[str, str] | None = None
) -> Response:
    path, detail = request.scope["path"], escape_unprintable(detail)
    if path.startswith(_FOR_PROGRAMS):
        response: Response = JSONResponse({"detail": detail}, status)
        if status == 401:
            response.headers["WWW-Authenticate"] = "Bearer"
    elif status == 401:
        wanted = f"?{urlencode({'next': quote(path)})}" * (request.method == "GET" and path != "/")
        response = RedirectResponse(f"/login{wanted}", 303)
    else:
        title = HTTPStatus(status).phrase if status in (404, 503) else "That did not work"
        response = render(request, "failure.html", title, status, problem=detail)
    response.headers.update(headers or {})
    return response


def _refused(request: Request, error: UsageError) -> Response:
    if not isinstance(error, Refusal):
        return _answer(request, 422, str(error))
    headers = {"Retry-After": str(error.retry_after)} if error.retry_after else {}
    return _answer(request, error.status, str(error), headers)


def _invalid(request: Request, error: RequestValidationError) -> Response:
    return _answer(request, 422, explain(list(error.errors())))


def _http(request: Request, error: HTTPException) -> Response:
    return _answer(request, error.status_code, error.detail, error.headers)


def _gone(request: Request, _: Exception) -> Response:
    return _answer(request, 400, "The request was cut off.")


def _raced(request: Request, _: Exception) -> Response:
    return _answer(request, 409, "Another request changed the same thing just now. Try again.")


def _unavailable(request: Request, error: Exception) -> Response:
    log.warning("the database is unavailable", cause=str(error.__cause__ or error))
    detail = "The database is not answering. Try again in a moment."
    return _answer(request, 503, detail, {"Retry-After": "2"})


HANDLERS: dict[int | type[Exception], Any] = {
    UsageError: _refused,
    RequestValidationError: _invalid,
    HTTPException: _http,
    ClientDisconnect: _gone,
    exc.IntegrityError: _raced,
    **dict.fromkeys((exc.OperationalError, exc.TimeoutError, ConnectorException), _unavailable),
}
