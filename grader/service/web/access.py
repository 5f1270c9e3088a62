"""Routers that check who may use a route, and how much they may send, before a body is read.

The API accepts only tokens, and the pages accept only cookies. Another site therefore cannot make
a browser call the API, and every form needs a CSRF token.
"""

from collections.abc import Callable, Coroutine
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import structlog
from fastapi import APIRouter, Depends, HTTPException, Request, Response
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer
from starlette.concurrency import run_in_threadpool
from starlette.types import Message

from grader.service.accounts import find_user_by_cookie, find_user_by_token
from grader.service.database import Database
from grader.service.errors import AuthenticationError, PermissionDeniedError, TooLargeError
from grader.service.settings import Settings
from grader.service.tables import User
from grader.service.web.cookies import read_cookie, verify_csrf_token
from grader.service.web.error_handlers import status_code_for
from grader.service.web.schemas import Problem

Audience = Literal["anyone", "users", "staff"]
_Handler = Callable[[Request], Coroutine[Any, Any, Response]]

_MAX_FORM_BYTES = 20_000
_MAX_WEBHOOK_BYTES = 5_000_000
_MAX_STAFF_BYTES = 50_000_000


@dataclass(frozen=True)
class RequestContext:
    """What every route needs. A route receives it through a parameter of type `Context`."""

    request: Request
    database: Database
    settings: Settings

    @property
    def user(self) -> User:
        """The authenticated user. A route that is open to anyone has none."""
        user: User = self.request.state.user
        return user

    @property
    def base_url(self) -> str:
        """The service's address as its users see it."""
        return self.settings.public_url or str(self.request.base_url).rstrip("/")


async def _create_context(request: Request) -> RequestContext:
    return RequestContext(request, request.app.state.database, request.app.state.settings)


Context = Annotated[RequestContext, Depends(_create_context)]


def api_router(audience: Audience, tag: str, public: bool = True) -> APIRouter:
    """Return a router under /api/v1 whose users authenticate with a bearer token."""
    return APIRouter(
        prefix="/api/v1",
        tags=[tag],
        include_in_schema=public,
        route_class=_protected_route_class(audience, is_page=False),
        dependencies=[Depends(HTTPBearer(auto_error=False))],  # only for the OpenAPI document
        responses={"4XX": {"model": Problem}, 503: {"model": Problem}},
    )


def page_router(audience: Audience, prefix: str = "") -> APIRouter:
    """Return a router whose users authenticate with a cookie, and whose forms need a CSRF token."""
    route_class = _protected_route_class(audience, is_page=True)
    return APIRouter(prefix=prefix, route_class=route_class, include_in_schema=False)


def anonymous_router() -> APIRouter:
    """Return a router for programs that have no token, such as forges and monitoring tools."""
    route_class = _protected_route_class("anyone", is_page=False)
    return APIRouter(route_class=route_class, include_in_schema=False)


def size_limit_error(max_bytes: int) -> TooLargeError:
    return TooLargeError(f"The upload is larger than the limit of {max_bytes / 1e6:g} MB.")


def _protected_route_class(audience: Audience, is_page: bool) -> type[APIRoute]:
    """Return a route class that does the checks. A dependency would run after the body is read."""

    class ProtectedRoute(APIRoute):
        def get_route_handler(self) -> _Handler:
            handler = super().get_route_handler()

            async def protected_handler(request: Request) -> Response:
                if audience == "anyone":
                    max_bytes = _MAX_FORM_BYTES if is_page else _MAX_WEBHOOK_BYTES
                else:
                    user = await _authorise(request, audience, is_page)
                    max_bytes = request.app.state.settings.max_upload_bytes
                    if user.role == "staff":
                        max_bytes = max(max_bytes, _MAX_STAFF_BYTES)
                request = _limit_body_size(request, max_bytes)
                try:
                    if is_page and request.method == "POST":
                        await verify_csrf_token(request)
                    return await handler(request)
                finally:
                    await request.close()

            return protected_handler

    return ProtectedRoute


async def _authorise(request: Request, audience: Audience, is_page: bool) -> User:
    user = await run_in_threadpool(_find_cookie_user if is_page else _find_token_user, request)
    if user is None:
        raise AuthenticationError("The token is missing, mistyped or revoked.")
    request.state.user = user
    structlog.contextvars.bind_contextvars(user=user.login)
    if audience == "staff" and user.role != "staff":
        raise PermissionDeniedError("Only staff may do this.")
    return user


def _find_cookie_user(request: Request) -> User | None:
    cookie = read_cookie(request)
    if not cookie:
        return None
    with request.app.state.database.read_session() as session:
        return find_user_by_cookie(session, cookie)


def _find_token_user(request: Request) -> User | None:
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    if scheme.lower() != "bearer":
        return None
    with request.app.state.database.read_session() as session:
        return find_user_by_token(session, token.strip())


def _limit_body_size(request: Request, max_bytes: int) -> Request:
    """Refuse a body that is declared too large. Return a request that also counts what arrives."""
    remaining = max_bytes + _MAX_FORM_BYTES  # a form's own framing does not count towards the limit
    if int(request.headers.get("content-length", 0)) > remaining:
        raise size_limit_error(max_bytes)

    async def receive() -> Message:
        nonlocal remaining
        message = await request.receive()
        remaining -= len(message.get("body", b""))
        if remaining < 0:
            # While FastAPI reads a body, it turns every other kind of exception into status 400.
            error = size_limit_error(max_bytes)
            raise HTTPException(status_code_for(error), str(error))
        return message

    return Request(request.scope, receive)
