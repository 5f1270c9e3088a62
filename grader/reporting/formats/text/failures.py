"""Explains one failed check: the call to paste, expected beside actual, the place and the hint."""

from collections.abc import Iterable, Sequence
from itertools import groupby

from grader.core.report import CheckResult, Counterexample, Frame, Report
from grader.reporting.formats.text.layout import LABEL, TextLayout, columns
from grader.reporting.formats.text.trees import draw_trees
from grader.reporting.phrases import listed

_LONGEST_CALL = 4000
"""Terminals cut off a longer line when it is pasted."""
_VALUE_LINES = 4
_PRINTED_LINES = 10


def by_cause(checks: Iterable[CheckResult]) -> list[list[CheckResult]]:
    """The checks that did not pass, with those together that one explanation serves."""
    groups: dict[object, list[CheckResult]] = {}
    for check in checks:
        if check.status != "passed":
            call = check.counterexample and check.counterexample.call
            cause = check.task, check.message, call, check.diagnosis, check.mend_first
            groups.setdefault(cause, []).append(check)
    return list(groups.values())


def explain_failure(check: CheckResult, report: Report) -> str:
    """As plain text, for formats that show each check apart."""
    sheet = TextLayout()
    if check.mend_first:
        sheet.wrap(mend_first(check.mend_first))
    explain(sheet, check, report)
    return sheet.plain().rstrip()


def mend_first(names: Sequence[str]) -> str:
    return f"Mend {listed(names)} first: this relies on {'them' if names[1:] else 'it'}."


def explain(
    sheet: TextLayout, check: CheckResult, report: Report, indent: int = 0, hint: bool = True
) -> None:
    sheet.wrap(f"{check.message} {report.run.limits_reached.get(check.id, '')}", indent)
    example = check.counterexample
    frames = example.traceback if example else ()
    if example:
        sheet.gap()
        _call(sheet, example, indent)
        _values(sheet, example, indent)
    if check.location and not frames:
        frames = (check.location,)
    _where(sheet, frames, indent)
    if example:
        _printed(sheet, example.printed, indent)
        if example.drawings:
            sheet.gap()
            for line in draw_trees(example.drawings, sheet, indent):
                sheet.add((line, ""), indent=indent)
    if check.diagnosis and hint:
        sheet.gap()
        sheet.wrap(check.diagnosis, indent, lead=("Hint: ", "bold magenta"))


def can_be_pasted(example: Counterexample) -> bool:
    return max(map(len, example.call.split("\n"))) <= _LONGEST_CALL


def _call(sheet: TextLayout, example: Counterexample, indent: int) -> None:
    """To be pasted, a call is never wrapped, and several lines are not indented."""
    lines = example.call.split("\n")
    room = sheet.width - indent - LABEL
    sheet.block("Input", sheet.fold(example.label, room), indent)
    if not can_be_pasted(example):
        starts = [_window(sheet.spelt(line), 0, room) for line in lines]
        sheet.block("Call", [*starts, "(--format json has all of it)"], indent)
    elif lines[1:]:
        sheet.block("Try", ["these lines:"], indent)
        sheet.gap()
        for line in lines:
            sheet.add((line, "cyan"))
        sheet.gap()
    elif example.call:
        sheet.block("Try", lines, indent, "cyan")


def _values(sheet: TextLayout, example: Counterexample, indent: int) -> None:
    room = sheet.width - indent - LABEL
    if example.differs_at is None:
        for label, value, colour in (
            ("Expected", example.expected, "green"),
            ("Actual", example.actual, "red"),
        ):
            lines = [part for line in value.split("\n") for part in sheet.fold(line, room)]
            more = ["..."] * (len(lines) > _VALUE_LINES)
            sheet.block(label, lines[:_VALUE_LINES] + more, indent, colour)
        return
    expected, actual = sheet.spelt(example.expected), sheet.spelt(example.actual)
    at = len(actual) - len(sheet.spelt(example.actual[example.differs_at :]))
    start = 0
    if max(columns(expected), columns(actual)) > room:
        start = next(n for n in range(at + 1) if columns(actual[n:at]) <= room // 2)
    shown = _window(actual, start, room)
    before = 3 * bool(start) + columns(actual[start:at])
    legend = " first difference" * (before + 18 <= room)
    sheet.block("Expected", [_window(expected, start, room)], indent, "green")
    sheet.block("Actual", [shown, f"{' ' * before}^{legend}"], indent, "red")


def _where(sheet: TextLayout, frames: Sequence[Frame], indent: int) -> None:
    room = sheet.width - indent - LABEL
    lines = []
    for frame, repeats in groupby(frames):
        within = f", in {frame.function}" * (frame.function not in ("", "<module>"))
        again = " (again and again)" * (len(list(repeats)) > 2)
        lines += sheet.fold(f"{frame.file}, line {frame.line}{within}{again}", room)
        if frame.source and not frame.source.startswith("def "):
            lines.append(_window(sheet.spelt(f"    {frame.source}"), 0, room))
    sheet.block("Where", lines, indent)


def _printed(sheet: TextLayout, printed: str, indent: int) -> None:
    room = sheet.width - indent - LABEL
    lines = printed.splitlines()
    shown = [_window(sheet.spelt(f"| {line}"), 0, room) for line in lines[:_PRINTED_LINES]]
    more = [f"(and {len(lines) - len(shown)} more)"] * (len(lines) > len(shown))
    sheet.block("Printed", shown + more, indent)


def _window(text: str, start: int, room: int) -> str:
    """What fits of the text from `start` on, with dots for what is left out."""
    shown = "..." * bool(start) + text[start:]
    if columns(shown) <= room:
        return shown
    shown = shown[:room]
    while columns(shown) > room - 3:
        shown = shown[:-1]
    return f"{shown}..."
