"""The list of output formats, and the function that renders a report in any of them.

The command line imports this module before it starts the sandbox, so pydantic and each format are
imported only when they are needed. That saves start-up time: the HTML format alone needs Jinja.
"""

from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from grader.core.report import Report

Format = Literal["text", "json", "junit", "github", "gradescope", "classroom50", "html"]


def render(report: "Report", format: Format, folder: str = "") -> str:
    """Return the report in the given format. The result is safe to print in a CI log.

    Pass `report.for_student()` unless only staff will read the result. `folder` is the
    submission's folder in its repository, for formats that link to lines of code.
    """
    match format:
        case "text":
            from grader.reporting.formats.text.report import render_text

            return render_text(report)
        case "json":
            from grader.reporting.formats.json import render_json

            return render_json(report)
        case "junit":
            from grader.reporting.formats.junit import render_junit

            return render_junit(report, folder)
        case "github":
            from grader.reporting.formats.github import render_github

            return render_github(report, folder)
        case "gradescope":
            from grader.reporting.formats.gradescope import render_gradescope

            return render_gradescope(report)
        case "classroom50":
            from grader.reporting.formats.classroom50 import render_classroom50

            return render_classroom50(report)
        case "html":
            from grader.reporting.formats.html.report import render_html

            return render_html(report)
