"""For GitHub Actions: the text report, then annotations; and the step's summary and outputs."""

import os
from pathlib import Path
from posixpath import join

from grader.core.report import CheckResult, Report, as_number
from grader.reporting import escape_ci_commands, phrases
from grader.reporting.formats.markdown import markdown
from grader.reporting.formats.text.failures import by_cause, explain_failure
from grader.reporting.formats.text.report import plain_text

_MOST_OF_A_KIND = 10
_LONGEST_MESSAGE = 4000
_LONGEST_PROPERTY = 250


def workflow_log(report: Report, folder: str = "") -> str:
    """Each mistake is annotated once. Those that only follow from another come last."""
    distinct: dict[object, CheckResult] = {}
    for check, *_ in by_cause(c for c in report.checks if c.status == "failed"):
        distinct.setdefault((check.message, check.location), check)
    failures = sorted(distinct.values(), key=lambda c: (bool(c.mend_first), c.hidden))
    lines = [_annotation(check, report, folder) for check in failures[:_MOST_OF_A_KIND]]
    if report.status == "graded":
        lines += [_command("notice", note, title="Note") for note in report.notes]
        del lines[min(len(failures), _MOST_OF_A_KIND) + _MOST_OF_A_KIND - 1 :]
        more = ". The summary has more failures." * (len(failures) > _MOST_OF_A_KIND)
        lines.append(
            _command("notice", phrases.describe_result(report) + more, title=report.assignment)
        )
    else:
        message = "\n".join((phrases.describe_result(report), *report.notes))
        lines.append(_command("error", message, title="Not graded"))
    return plain_text(report) + "".join(lines)


def tell_runner(report: Report) -> None:
    """Append to the files that the runner names for the step's summary and outputs."""
    score = "" if report.score is None else as_number(report.score)
    outputs = f"status={report.status}\nscore={score}\nmax-score={as_number(report.max_score)}\n"
    for variable, text in ("GITHUB_STEP_SUMMARY", markdown(report)), ("GITHUB_OUTPUT", outputs):
        if path := os.environ.get(variable):
            with Path(path).open("ab") as file:
                file.write(text.encode())


def _annotation(check: CheckResult, report: Report, folder: str) -> str:
    place = {}
    if check.location:
        place["file"] = join(folder, check.location.file)
        if not check.location.file.endswith(".ipynb"):  # its lines are those of its cells, joined
            place["line"] = str(check.location.line)
    title = f"{check.task}: {phrases.title(check)}"[:_LONGEST_PROPERTY]
    return _command("error", explain_failure(check, report), **place, title=title)


def _command(name: str, message: str, **properties: str) -> str:
    listed = ",".join(
        f"{key}={_escaped(value).replace(':', '%3A').replace(',', '%2C')}"
        for key, value in properties.items()
    )
    while len(_escaped(message)) > _LONGEST_MESSAGE:
        message = f"{message[: min(len(message) * 9 // 10, _LONGEST_MESSAGE)]}..."
    return f"::{name} {listed}::{_escaped(message)}\n"


def _escaped(text: str) -> str:
    return (
        escape_ci_commands.inline(text)
        .replace("%", "%25")
        .replace("\r", "%0D")
        .replace("\n", "%0A")
    )
