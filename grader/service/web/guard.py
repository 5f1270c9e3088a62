"""Who may use a route, and how much they may send. Both are settled before a body is read.

The API takes only tokens, and the pages only cookies. So no other site can make a browser call
the API, and every form must carry a value that is derived from the cookie.
"""

import hmac
from collections.abc import Callable, Coroutine
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import structlog
from fastapi import APIRouter, Depends, HTTPException, Request, Response
from fastapi.routing import APIRoute
from fastapi.security import HTTPBearer
from starlette.concurrency import run_in_threadpool
from starlette.types import Message

from grader.service import accounts
from grader.service.database import Database
from grader.service.errors import Refusal
from grader.service.settings import Settings
from grader.service.tables import User
from grader.service.web.views import Problem

Audience = Literal["anyone", "members", "staff"]
_Handler = Callable[[Request], Coroutine[Any, Any, Response]]

_FORM_BYTES = 20_000
_HOOK_BYTES = 5_000_000
_STAFF_BYTES = 50_000_000


@dataclass(frozen=True)
class Context:
    request: Request
    database: Database
    settings: Settings

    @property
    def user(self) -> User:
        user: User = self.request.state.user
        return user

    @property
    def site(self) -> str:
        return self.settings.public_url or str(self.request.base_url).rstrip("/")


async def _context(request: Request) -> Context:
    return Context(request, request.app.state.database, request.app.state.settings)


Call = Annotated[Context, Depends(_context)]


def api_router(audience: Audience, tag: str, public: bool = True) -> APIRouter:
    return APIRouter(
        prefix="/api/v1",
        tags=[tag],
        include_in_schema=public,
        route_class=_guarded(audience, page=False),
        dependencies=[Depends(HTTPBearer(auto_error=False))],  # for the OpenAPI document
        responses={"4XX": {"model": Problem}, 503: {"model": Problem}},
    )


def page_router(audience: Audience, prefix: str = "") -> APIRouter:
    route_class = _guarded(audience, page=True)
    return APIRouter(prefix=prefix, route_class=route_class, include_in_schema=False)


def open_router() -> APIRouter:
    return APIRouter(route_class=_guarded("anyone", page=False), include_in_schema=False)


def is_secure(request: Request) -> bool:
    public_url: str = request.app.state.settings.public_url
    return public_url.startswith("https:") or request.url.scheme == "https"


def cookie_name(request: Request) -> str:
    """The prefix keeps other hosts of the same university from setting it."""
    return "__Host-grader" if is_secure(request) else "grader"


def form_proof(cookie: str) -> str:
    return accounts.hashed(f"form {cookie}")


def too_large(limit: int) -> HTTPException:
    return HTTPException(413, f"That is more than the limit of {limit / 1e6:g} MB.")


def _guarded(audience: Audience, page: bool) -> type[APIRoute]:
    class Guarded(APIRoute):
        def get_route_handler(self) -> _Handler:
            handler = super().get_route_handler()

            async def guarded(request: Request) -> Response:
                if audience == "anyone":
                    request = _limited(request, _FORM_BYTES if page else _HOOK_BYTES)
                else:
                    user = await _admit(request, audience, page)
                    limit = request.app.state.settings.max_upload_bytes
                    staff = user.role == "staff"
                    request = _limited(request, max(limit, _STAFF_BYTES) if staff else limit)
                try:
                    if page and request.method == "POST":
                        await _check_form(request)
                    return await handler(request)
                finally:
                    await request.close()

            return guarded

    return Guarded


async def _admit(request: Request, audience: Audience, page: bool) -> User:
    if (user := await run_in_threadpool(_identify, request, page)) is None:
        raise Refusal(401, "The token is missing, mistyped or revoked.")
    request.state.user = user
    structlog.contextvars.bind_contextvars(user=user.login)
    if audience == "staff" and user.role != "staff":
        raise Refusal(403, "Only staff may do this.")
    return user


def _identify(request: Request, page: bool) -> User | None:
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    cookie = request.cookies.get(cookie_name(request))
    with request.app.state.database.reading() as session:
        if page:
            return accounts.user_with_cookie(session, cookie) if cookie else None
        bearer = scheme.lower() == "bearer"
        return accounts.user_with_token(session, token.strip()) if bearer else None


def _limited(request: Request, limit: int) -> Request:
    """Refuses at once by the declared length, and otherwise as soon as the limit is passed."""
    room = limit + _FORM_BYTES  # a form's own framing does not count against a file
    if int(request.headers.get("content-length", 0)) > room:
        raise too_large(limit)

    async def receive() -> Message:
        nonlocal room
        message = await request.receive()
        if (room := room - len(message.get("body", b""))) < 0:
            raise too_large(limit)
        return message

    return Request(request.scope, receive)


async def _check_form(request: Request) -> None:
    cookie, proof = request.cookies.get(cookie_name(request)), (await request.form()).get("proof")
    ours = request.headers.get("sec-fetch-site", "none") in ("same-origin", "none")
    given = str(proof).encode(errors="replace")
    if not (ours and cookie and hmac.compare_digest(given, form_proof(cookie).encode())):
        raise Refusal(403, "That form was out of date. Go back, reload the page and try again.")
