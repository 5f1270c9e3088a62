"""One Report, many formats. Each is imported only when it is asked for."""

from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from grader.report import Report

Format = Literal["text", "json", "html"]


def render(report: "Report", format: Format) -> str:
    """The report as a file's content. Pass a student's copy unless staff are to read it."""
    match format:
        case "text":
            from grader.writers.text import plain_text

            return plain_text(report)
        case "json":
            return report.model_dump_json(indent=2) + "\n"
        case "html":
            from grader.pages import report_page

            return report_page(report)
