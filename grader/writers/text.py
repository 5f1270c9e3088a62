"""The report for a terminal, written for a first-year student to act on."""

import io
import textwrap
from collections.abc import Sequence
from decimal import Decimal

from rich.console import Console
from rich.text import Text

from grader.report import CheckResult, Counterexample, Report, as_number
from grader.writers.trees import draw_trees

_WIDEST = 100
_INDENT = 6
_LABEL = 10
_LONGEST_CALL = 6000
_MARKS = {
    "passed": ("✓", "+", "green"),
    "failed": ("✗", "x", "red"),
    "skipped": ("-", "-", "yellow"),
}


def plain_text(report: Report) -> str:
    """Without colour, 80 columns wide."""
    file = io.StringIO()
    print_report(report, Console(file=file, width=80, color_system=None))
    return file.getvalue()


def print_report(report: Report, console: Console) -> None:
    _Page(report, console).write()


class _Page:
    """Prints Text objects alone, so that nothing a student wrote is ever read as markup."""

    def __init__(self, report: Report, console: Console) -> None:
        self.report, self.console = report, console
        self.width = max(40, min(console.width, _WIDEST))
        self.ascii_only = console.options.ascii_only
        self.shown: dict[object, CheckResult] = {}

    def write(self) -> None:
        report = self.report
        self.line(f"{report.assignment}: {report.submission}", "bold")
        if report.notes:
            self.line()
        for note in report.notes:
            self.wrap(note, 0, "Note: ", "yellow")
        causes = {check.message for check in report.checks}
        if len(report.tasks) > 1 and len(causes) == 1 and report.checks[0].status == "failed":
            self.line()
            self.failure(report.checks[0], indent=0)
        else:
            for task, checks in report.tasks.items():
                self.task(task, checks)
        self.line()
        if report.score is None:
            fault = "This is a fault of the grader's, and not of the submission."
            self.wrap(f"Not graded. {fault * (report.status == 'error')}", 0, style="bold red")
        else:
            score = f"Score: {as_number(report.score)}/{as_number(report.max_score)}"
            self.line(score, "bold green" if report.passed else "bold")

    def task(self, name: str, checks: Sequence[CheckResult]) -> None:
        score = sum((check.score for check in checks), Decimal(0))
        most = sum((check.max_score for check in checks), Decimal(0))
        self.line()
        self.line(f"{name}  {as_number(score)}/{as_number(most)}", "bold")
        for check in checks:
            mark, plain_mark, colour = _MARKS[check.status]
            lost = "" if check.status == "passed" else f" (0/{as_number(check.max_score)})"
            mark = f"{plain_mark if self.ascii_only else mark} "
            self.wrap((check.title or check.id) + lost, 2, mark, colour)
            if check.status != "passed":
                self.failure(check, _INDENT)

    def failure(self, check: CheckResult, indent: int) -> None:
        example = check.counterexample
        key = check.task, check.message, example and example.call
        repeated = self.shown.setdefault(key, check) is not check
        if repeated and check.status == "failed" and not check.hidden:
            self.wrap("For the same reason as above.", indent, style="dim")
            return
        if check.mend_first:
            names = " and ".join(check.mend_first)
            self.wrap(f"Mend {names} first: this check relies on it.", indent, style="dim")
        self.wrap(check.message, indent)
        if reached := self.report.run.limits_reached.get(check.id):
            self.wrap(reached, indent)
        if example:
            self.counterexample(example, brief=bool(check.mend_first))
        elif check.location and check.location.source:
            self.line(f"{' ' * indent}{check.location.line:>4} | {check.location.source}", "cyan")
        if check.diagnosis:
            self.line()
            self.wrap(check.diagnosis, indent, "Hint: ", "magenta")
        if example:
            self.line()

    def call(self, example: Counterexample) -> None:
        call = example.call
        if len(call) > _LONGEST_CALL:
            call = f"{call[:200]}... (--format json has the whole call)"
        self.block("Input", [example.label] * bool(example.label))
        # To be pasted, a call is never wrapped, and several lines are not indented.
        if "\n" in call:
            self.block("Try", ["these lines:"])
            self.line(call, "cyan")
        else:
            self.block("Try", [call], "cyan")

    def counterexample(self, example: Counterexample, brief: bool) -> None:
        self.line()
        self.call(example)
        room = self.width - _INDENT - _LABEL
        if example.differs_at is None:
            self.block("Expected", _folded(example.expected, room), "green")
            self.block("Actual", _folded(example.actual, room), "red")
        else:
            longest = max(len(example.expected), len(example.actual))
            start = max(0, min(example.differs_at - room // 2, longest - room))
            self.block("Expected", [_window(example.expected, start, room)], "green")
            caret = " " * (example.differs_at - start) + "^"
            self.block("Actual", [_window(example.actual, start, room), caret], "red")
        if brief:
            return
        trace = [
            line
            for frame in example.traceback
            for line in (
                f"{frame.file}, line {frame.line}, in {frame.function}",
                f"  {frame.source}",
            )
        ]
        self.block("Where", trace)
        printed = example.printed.splitlines()
        more = [f"({len(printed) - 10} more lines)"] * (len(printed) > 10)
        self.block(
            "Printed", [_window(f"| {line}", 0, room) for line in printed[:10]] + more, "dim"
        )
        if example.drawings:
            self.line()
            for line in draw_trees(example.drawings, self.width - _INDENT, self.ascii_only):
                self.line(" " * _INDENT + line)

    def block(self, label: str, lines: Sequence[str], style: str = "") -> None:
        for index, line in enumerate(lines):
            heading = " " * _INDENT + (label if index == 0 else "").ljust(_LABEL)
            self.print(Text.assemble((heading, "dim"), (line, style)))

    def wrap(
        self, text: str, indent: int, lead: str = "", colour: str = "", style: str = ""
    ) -> None:
        lines = textwrap.wrap(text, self.width - indent - len(lead), break_on_hyphens=False)
        for index, line in enumerate(lines):
            heading = lead if index == 0 else " " * len(lead)
            self.print(Text.assemble(" " * indent, (heading, colour), (line, style)))

    def line(self, text: str = "", style: str = "") -> None:
        self.print(Text(text, style))

    def print(self, text: Text) -> None:
        self.console.print(text, soft_wrap=True)


def _window(text: str, start: int, room: int) -> str:
    shown = text[start : start + room]
    if start:
        shown = "..." + shown[3:]
    return shown[:-3] + "..." if len(text) > start + room else shown


def _folded(text: str, room: int) -> list[str]:
    return textwrap.wrap(text, room, max_lines=4, placeholder="...")
