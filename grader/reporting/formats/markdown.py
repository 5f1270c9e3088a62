"""The report as Markdown. Whatever a student could have written stands in a code block."""

import re

from grader.core.report import Report
from grader.reporting import phrases
from grader.reporting.formats.text.failures import by_cause, explain_failure

_MOST_BYTES = 900_000
"""GitHub drops a step's summary at 1 MiB."""
_RESULTS = {"passed": "✅ passed", "failed": "❌ failed", "skipped": "⏭️ skipped"}


def markdown(report: Report) -> str:
    parts = [f"## {_escaped(report.assignment)}", f"**{phrases.describe_result(report)}**"]
    if report.notes:
        parts.append(_fenced("\n\n".join(report.notes)))
    if report.checks:
        rows = [
            f"| {_escaped(c.task)} | {_escaped(phrases.title(c))} | {_RESULTS[c.status]} "
            f"| {phrases.fraction([c])} |"
            for c in report.checks
        ]
        parts.append("\n".join(["| Task | Check | Result | Points |", "|---|---|---|--:|", *rows]))
    for first, *others in by_cause(report.checks):
        more = f" (and {len(others)} more)" * bool(others)
        heading = _escaped(f"{first.task}: {phrases.title(first)}{more}")
        parts.append(f"### {heading}\n\n{_fenced(explain_failure(first, report))}")
    kept, room = [], _MOST_BYTES
    for part in parts:
        if (room := room - len(part.encode()) - 2) < 0:
            kept.append("The rest is in the log.")
            break
        kept.append(part)
    return "\n\n".join(kept) + "\n"


def _escaped(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>&|~$#!@:]", r"\\\g<0>", " ".join(text.split()))


def _fenced(text: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}text\n{text}\n{fence}"
