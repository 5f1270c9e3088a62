"""The pages' templates, and the headers that keep a browser from running anything but ours."""

from datetime import datetime
from decimal import Decimal
from functools import cache
from urllib.parse import quote

from fastapi import Request
from fastapi.responses import HTMLResponse
from jinja2 import Environment

from grader.core.report import escape_unprintable
from grader.reporting.formats.html.page import asset_policy, html_environment, inline_assets
from grader.service.web.guard import cookie_name, form_proof

_POLICY = "default-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
_ASSETS = asset_policy().replace("style-src", "style-src 'self'")
SAFETY_HEADERS = {
    "Content-Security-Policy": f"{_POLICY}; img-src data:; {_ASSETS}",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def render(
    request: Request, template: str, title: str, status: int = 200, /, **values: object
) -> HTMLResponse:
    """Every value is escaped."""
    cookie = request.cookies.get(cookie_name(request), "")
    user = getattr(request.state, "user", None)
    shared = {"title": title, "me": user, "proof": form_proof(cookie), "problem": ""}
    page = _environment().get_template(template).render(shared | values)
    return HTMLResponse(escape_unprintable(page), status)


def _points(points: Decimal | None) -> str:
    return "–" if points is None else f"{points.normalize():f}"


def _when(moment: datetime | None) -> str:
    return f"{moment:%a %d %b %Y, %H:%M %Z}" if moment else "None"


@cache
def _environment() -> Environment:
    environment = html_environment("grader.service.web.app")
    environment.filters.update(points=_points, when=_when, segment=lambda s: quote(s, safe=""))
    environment.globals.update(inline_assets=inline_assets)
    return environment
