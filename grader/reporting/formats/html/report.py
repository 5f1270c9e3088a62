"""One submission's report as HTML."""

from dataclasses import dataclass
from decimal import Decimal

from markupsafe import Markup

from grader.core.report import CheckResult, Report
from grader.reporting.formats.html.excerpts import excerpts
from grader.reporting.formats.html.page import render_page, render_template
from grader.reporting.formats.html.trees import NODE_HEIGHT, lay_out


@dataclass(frozen=True)
class Adjustment:
    """The score that counts after a late penalty or an override, and sentences that say why."""

    score: Decimal | None
    reasons: tuple[str, ...]


def render_report_page(report: Report, adjustment: Adjustment | None = None) -> str:
    """A self-contained page of all that the report holds. Students get `report.for_student()`."""
    return render_page(
        f"{report.submission}: {report.assignment}", render_report_body(report, adjustment)
    )


def render_report_body(report: Report, adjustment: Adjustment | None = None) -> Markup:
    """The content of `render_report_page`, to go inside a layout's main element."""
    failed = [check for check in report.checks if check.status == "failed"]
    return render_template(
        "grader.reporting.formats.html",
        "report.html",
        report=report,
        adjustment=adjustment,
        tasks=report.tasks,
        start=min(failed, key=lambda c: (bool(c.mend_first), not c.counterexample), default=None),
        repeats=_repeats(report),
        excerpts=excerpts,
        lay_out=lay_out,
        node_height=NODE_HEIGHT,
    )


def _repeats(report: Report) -> dict[str, CheckResult]:
    """By check id, an earlier check with the same story: a syntax error need be read only once."""
    first: dict[object, CheckResult] = {}
    repeats = {}
    for check in report.checks:
        if check.status != "passed" and (check.counterexample or check.location):
            call = check.counterexample and check.counterexample.call
            story = check.message, call, check.diagnosis, check.location
            earlier = first.setdefault(story, check)
            if earlier is not check and earlier.counterexample == check.counterexample:
                repeats[check.id] = earlier
    return repeats
