"""The login cookie, and the CSRF token that is derived from it."""

import hmac

from fastapi import Request, Response

from grader.service.accounts import hash_secret
from grader.service.errors import PermissionDeniedError


def read_cookie(request: Request) -> str:
    """Return the login cookie's value, or "" if the browser sent none."""
    return request.cookies.get(_cookie_name(request), "")


def set_cookie(request: Request, response: Response, cookie: str) -> None:
    # With "lax", a student who follows the link in a commit status is still signed in.
    response.set_cookie(
        _cookie_name(request), cookie, httponly=True, samesite="lax", secure=_is_https(request)
    )


def csrf_token_for(cookie: str) -> str:
    return hash_secret(f"form {cookie}")


async def verify_csrf_token(request: Request) -> None:
    """Refuse a form unless it comes from this site and has the cookie's CSRF token."""
    cookie = read_cookie(request)
    form = await request.form()
    given = str(form.get("csrf_token")).encode(errors="replace")
    is_valid = hmac.compare_digest(given, csrf_token_for(cookie).encode())
    is_same_origin = request.headers.get("sec-fetch-site", "none") in ("same-origin", "none")
    if not (cookie and is_valid and is_same_origin):
        raise PermissionDeniedError(
            "This form has expired. Go back, reload the page and try again."
        )


def _cookie_name(request: Request) -> str:
    # The __Host- prefix stops other sites in the university's domain from setting the cookie.
    return "__Host-grader" if _is_https(request) else "grader"


def _is_https(request: Request) -> bool:
    public_url: str = request.app.state.settings.public_url
    return public_url.startswith("https:") or request.url.scheme == "https"
