"""The template environment, and the frame that makes a body into a self-contained page."""

import base64
import hashlib
from decimal import Decimal
from functools import cache
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from grader.core.report import escape_unprintable


def render_template(package: str, template: str, /, **values: object) -> Markup:
    """Fill in one of a package's templates. Every value is escaped."""
    return Markup(escape_unprintable(_environment(package).get_template(template).render(values)))


def render_page(title: str, body: Markup, *, script: bool = False) -> str:
    """A whole document that can load nothing, and run nothing but our own script."""
    template = _environment(__package__).get_template("page.html")
    policy, assets = asset_policy(script=script), inline_assets(script=script)
    return template.render(title=escape_unprintable(title), body=body, policy=policy, assets=assets)


@cache
def inline_assets(*, script: bool = True) -> Markup:
    """The style element and, for the dashboard, the script element."""
    style = f"<style>{_asset('style.css')}</style>"
    return Markup(style + (f'<script type="module">{_asset("table.js")}</script>' * script))


@cache
def asset_policy(*, script: bool = True) -> str:
    """The Content-Security-Policy directives that allow `inline_assets` and no others."""
    scripts = _hash(_asset("table.js")) if script else "'none'"
    return f"style-src {_hash(_asset('style.css'))}; script-src {scripts}"


def _asset(name: str) -> str:
    return (files("grader.reporting.formats.html") / "templates" / name).read_text(encoding="utf-8")


def _hash(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"


def _points(points: Decimal | None) -> str:
    return "" if points is None else f"{points.normalize():f}"


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def html_environment(package: str) -> Environment:
    """For a package's templates. It escapes every value, and refuses one that is missing."""
    return Environment(
        loader=PackageLoader(package),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )


@cache
def _environment(package: str) -> Environment:
    environment = html_environment(package)
    environment.filters.update(points=_points, count_of=_count)
    return environment
