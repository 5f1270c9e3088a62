"""One Report, many formats. Each is imported only when it is asked for."""

from typing import TYPE_CHECKING, Literal

from grader.reporting import escape_ci_commands

if TYPE_CHECKING:
    from grader.core.report import Report

Format = Literal["text", "json", "junit", "github", "gradescope", "classroom50", "html"]
Visibility = Literal["after_published", "after_due_date", "hidden", "visible"]
"""When Gradescope shows a hidden check to the student."""


def render(report: "Report", format: Format, folder: str = "") -> str:
    """The report as a file's content. Pass a student's copy unless staff are to read it.

    `folder` is where the submission lies in its repository, for formats that link to its lines.
    Every format is safe to print in a CI log.
    """
    match format:
        case "text":
            from grader.reporting.formats.text.report import plain_text

            return plain_text(report)
        case "json":
            return escape_ci_commands.json(report.model_dump_json(indent=2)) + "\n"
        case "junit":
            from grader.reporting.formats.junit import junit_xml

            return junit_xml(report, folder)
        case "github":
            from grader.reporting.formats.github import workflow_log

            return workflow_log(report, folder)
        case "gradescope":
            from grader.reporting.formats.gradescope import results_json

            return results_json(report)
        case "classroom50":
            from grader.reporting.formats.classroom50 import result_json

            return result_json(report)
        case "html":
            from grader.reporting.formats.html.report import render_report_page

            return escape_ci_commands.markup(render_report_page(report))
