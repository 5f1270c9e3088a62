"""Turn errors into HTTP responses: JSON for programs, and a page for people."""

from collections.abc import Mapping
from http import HTTPStatus
from typing import Any
from urllib.parse import quote, urlencode

import structlog
from fastapi import Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse
from procrastinate.exceptions import ConnectorException
from sqlalchemy import exc
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect

from grader.core.errors import UsageError
from grader.core.report import escape_unprintable
from grader.service import errors
from grader.service.web.forms import FIELD_LABELS
from grader.service.web.responses import page_response, redirect

log = structlog.get_logger(__name__)

_STATUS_CODES: dict[type[UsageError], int] = {
    errors.AuthenticationError: 401,
    errors.PermissionDeniedError: 403,
    errors.NotFoundError: 404,
    errors.ConflictError: 409,
    errors.TooLargeError: 413,
    errors.RateLimitError: 429,
}
_JSON_PATHS = ("/api/", "/hooks/", "/healthz", "/metrics")


def status_code_for(error: UsageError) -> int:
    """Return the error's HTTP status. A UsageError of no special kind means invalid input."""
    return _STATUS_CODES.get(type(error), 422)


def _error_response(
    request: Request, status: int, detail: str, headers: Mapping[str, str] | None = None
) -> Response:
    detail = escape_unprintable(detail)
    response: Response
    if request.scope["path"].startswith(_JSON_PATHS):
        response = JSONResponse({"detail": detail}, status)
        if status == 401:
            response.headers["WWW-Authenticate"] = "Bearer"
    elif status == 401:
        response = _redirect_to_login(request)
    else:
        title = HTTPStatus(status).phrase if status in (404, 503) else "That did not work"
        response = page_response(request, "error.html", title, status, problem=detail)
    response.headers.update(headers or {})
    return response


def _redirect_to_login(request: Request) -> Response:
    """Redirect to the sign-in page, which then returns to the requested page."""
    path = request.scope["path"]
    if request.method == "GET" and path != "/":
        return redirect(f"/login?{urlencode({'next': quote(path)})}")
    return redirect("/login")


def _handle_usage_error(request: Request, error: UsageError) -> Response:
    headers = {}
    if isinstance(error, errors.RateLimitError):
        headers["Retry-After"] = str(error.retry_seconds)
    return _error_response(request, status_code_for(error), str(error), headers)


def _handle_invalid_request(request: Request, error: RequestValidationError) -> Response:
    labels = None if request.scope["path"].startswith(_JSON_PATHS) else FIELD_LABELS
    return _error_response(request, 422, errors.describe_validation_error(error.errors(), labels))


def _handle_http_exception(request: Request, error: HTTPException) -> Response:
    return _error_response(request, error.status_code, error.detail, error.headers)


def _handle_disconnect(request: Request, _: Exception) -> Response:
    return _error_response(request, 400, "The connection closed before the request was complete.")


def _handle_concurrent_change(request: Request, _: Exception) -> Response:
    detail = "Another request changed the same data at the same time. Try again."
    return _error_response(request, 409, detail)


def _handle_database_outage(request: Request, error: Exception) -> Response:
    log.warning("the database is unavailable", cause=str(error.__cause__ or error))
    detail = "The service cannot reach its database. Try again in a moment."
    return _error_response(request, 503, detail, {"Retry-After": "2"})


EXCEPTION_HANDLERS: dict[int | type[Exception], Any] = {
    UsageError: _handle_usage_error,
    RequestValidationError: _handle_invalid_request,
    HTTPException: _handle_http_exception,
    ClientDisconnect: _handle_disconnect,
    exc.IntegrityError: _handle_concurrent_change,
    exc.OperationalError: _handle_database_outage,
    exc.TimeoutError: _handle_database_outage,
    ConnectorException: _handle_database_outage,
}
