"""The report for a terminal, written for a first-year student to act on.

A terminal shows the end of what is printed, so the notes, the score and the next step come last.
Each mistake is explained once.
"""

import re
from collections.abc import Sequence

from grader.core.report import CheckResult, Report
from grader.reporting import phrases
from grader.reporting.formats.text.failures import by_cause, can_be_pasted, explain, mend_first
from grader.reporting.formats.text.layout import TextLayout

_INDENT = 4
_BAR = 20
_MARKS = {
    "passed": ("✓ ", "+ ", "green"),
    "failed": ("✗ ", "x ", "bold red"),
    "skipped": ("- ", "- ", "yellow"),
}


def plain_text(report: Report) -> str:
    """Without colour, 80 columns wide."""
    return lay_out(report, TextLayout()).plain()


def lay_out(report: Report, sheet: TextLayout) -> TextLayout:
    sheet.wrap(f"{report.assignment}: {report.submission}", style="bold")
    sheet.gap()
    unloadable = _is_unloadable(report)
    if unloadable:
        explain(sheet, next(c for c in report.checks if not c.hidden), report)
        sheet.gap()
        sheet.wrap("No check can pass until that is mended.")
    else:
        hints: set[str | None] = set()
        for name, checks in report.tasks.items():
            _task(sheet, name, checks, report, hints)
    sheet.gap()
    for note in report.notes:
        sheet.wrap(note, lead=("Note: ", "yellow"))
    sheet.gap()
    if len(report.tasks) > 1 and not (unloadable or report.passed):
        _scoreboard(sheet, report)
    if report.passed:
        sheet.wrap(f"{phrases.describe_result(report)}. Every check passed.", style="bold green")
    else:
        sheet.wrap(phrases.describe_result(report), style="bold" if report.checks else "bold red")
    if not unloadable:
        _next_step(sheet, report)
    return sheet


def _is_unloadable(report: Report) -> bool:
    """Whether all checks failed for one reason, before any function was called."""
    shown = [check for check in report.checks if not check.hidden]
    alike = len({check.message for check in shown}) == 1 and len({c.task for c in shown}) > 1
    return alike and not report.score and not any(check.counterexample for check in shown)


def _is_unwritten(checks: Sequence[CheckResult]) -> bool:
    """Whether the function is still as the starter has it."""
    examples = [check.counterexample for check in checks if check.counterexample]
    stubs = [example.actual.startswith("raised NotImplementedError") for example in examples]
    return bool(stubs) and all(stubs) and not any(c.score or c.mend_first for c in checks)


def _task(
    sheet: TextLayout,
    name: str,
    checks: Sequence[CheckResult],
    report: Report,
    hints: set[str | None],
) -> None:
    sheet.gap()
    sheet.add((f"{name}  {phrases.fraction(checks)}", "bold"))
    if _is_unwritten(checks):
        _headlines(sheet, checks)
        place = next((check.location for check in checks if check.location), None)
        at = f": {place.file}, line {place.line}" if place else ""
        sheet.wrap(f"Not written yet{at} raises NotImplementedError.", _INDENT, "yellow")
        return
    _headlines(sheet, [check for check in checks if check.status == "passed"])
    for group in by_cause(c for c in checks if c.status == "failed" and not c.mend_first):
        first = group[0]
        _headlines(sheet, group)
        explain(sheet, first, report, _INDENT, hint=first.diagnosis not in hints)
        hints.add(first.diagnosis)
        if first.counterexample:
            sheet.gap()
    # Their examples would only repeat, at greater length, a mistake that is explained above.
    if waiting := [c for c in checks if c.status == "failed" and c.mend_first]:
        _headlines(sheet, waiting)
        causes = list(dict.fromkeys(cause for check in waiting for cause in check.mend_first))
        sheet.wrap(mend_first(causes), _INDENT, "yellow")
    for group in by_cause(check for check in checks if check.status == "skipped"):
        _headlines(sheet, group)
        sheet.wrap(group[0].message, _INDENT)


def _headlines(sheet: TextLayout, checks: Sequence[CheckResult]) -> None:
    for check in checks:
        mark, plain_mark, colour = _MARKS[check.status]
        lost = f" ({phrases.fraction([check])})" * (check.status != "passed")
        lead = plain_mark if sheet.ascii_only else mark, colour
        sheet.wrap(phrases.title(check) + lost, 2, "bold" * (check.status == "failed"), lead)


def _scoreboard(sheet: TextLayout, report: Report) -> None:
    full, empty = "#." if sheet.ascii_only else "█░"
    longest = max(map(len, report.tasks))
    length = max(0, min(_BAR, sheet.width - longest - 16))
    for name, checks in report.tasks.items():
        share = sum(check.score for check in checks) / (sum(c.max_score for c in checks) or 1)
        filled = int(share * length)
        sheet.add(
            (name.ljust(longest + 2), ""),
            (full * filled, "green"),
            (empty * (length - filled), "red"),
            (f"  {phrases.fraction(checks)}", ""),
            indent=2,
        )
    sheet.gap()


def _next_step(sheet: TextLayout, report: Report) -> None:
    """Points at the first mistake that waits for no other."""
    failed = [c for c in report.checks if c.status == "failed" and not c.hidden]
    if not failed:
        return
    first = min(failed, key=lambda check: bool(check.mend_first))
    place, example = first.location, first.counterexample
    name = place.function if place and place.function.isidentifier() else first.task
    at = f" ({place.file}, line {place.line})" if place else ""
    unwritten = _is_unwritten(report.tasks[first.task])
    step = f"Write {name}{at}." if unwritten else f"Start with {name}{at}."
    if place and example and not unwritten and can_be_pasted(example):
        is_python = re.match(r"\w+(\(| = )", example.call)
        # Only a name that no shell reads as more than a name. A folder's dot may be an archive's.
        if is_python and re.fullmatch(r"(\w[\w-]*/)*\w[\w.-]*\.py", place.file):
            step += f"\nTo see it fail, run `python -i {place.file}` in your work's folder, and "
            step += "paste the call after Try."
    sheet.wrap(step, lead=("Next: ", "bold cyan"))
