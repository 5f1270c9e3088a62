"""The whole report as JSON. docs/staff/api.md describes its fields."""

from grader.core.report import Report
from grader.reporting import ci_commands


def render_json(report: Report) -> str:
    return ci_commands.escape_json(report.model_dump_json(indent=2)) + "\n"
