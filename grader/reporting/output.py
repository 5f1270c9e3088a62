"""Sends a report to the terminal, a pipe or a file."""

import logging
import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from grader.core.errors import UsageError
from grader.core.report import Report
from grader.core.storage import write_atomically
from grader.reporting import escape_ci_commands
from grader.reporting.formats.registry import Format, render


class ReportOutput:
    def __init__(
        self, format: Format, output: Path | None, work: Path, wanted: Collection[str]
    ) -> None:
        """`work` is the path that is graded, and `wanted` names the files to hand in."""
        if output and output.is_dir():
            raise UsageError(f"--output takes a file, and {output} is a folder.")
        if output and (output.name in wanted or output.resolve() == work.resolve()):
            raise UsageError(f"--output {output} would overwrite the work that is to be graded.")
        self.format, self.output, self.folder = format, output, _place_in_repository(work)

    def write(self, report: Report) -> None:
        if self.output:
            _save(self.output, render(report, self.format, self.folder))
        elif self.format == "text":
            from grader.reporting.formats.text.layout import TextLayout
            from grader.reporting.formats.text.report import lay_out

            lay_out(report, TextLayout.for_stdout()).print()
        else:
            sys.stdout.buffer.write(render(report, self.format, self.folder).encode())
            sys.stdout.buffer.flush()
        if self.format in ("github", "classroom50"):
            from grader.reporting.formats.github import tell_runner

            tell_runner(report)


@contextmanager
def show_status(message: str) -> Iterator[None]:
    """Shows the message in a terminal, and wipes it afterwards."""
    shown = sys.stderr.isatty()
    print(message * shown, end="\r" * shown, file=sys.stderr, flush=True)
    try:
        yield
    finally:
        print(" " * len(message) * shown, end="\r" * shown, file=sys.stderr, flush=True)


def escape_ci_commands_in_logs() -> None:
    """A runner obeys standard error too, and a check that crashes may quote a student's answer."""
    for handler in logging.getLogger().handlers:
        handler.setFormatter(_Defusing())


class _Defusing(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        return escape_ci_commands.text(super().format(record).replace("\r", "\\r"))


def _save(path: Path, content: str) -> None:
    try:
        if path.absolute().is_relative_to("/dev") or (path.exists() and not path.is_file()):
            path.write_bytes(content.encode())  # a device or a pipe, which must not be replaced
        else:
            write_atomically(path, content)
    except OSError as error:
        raise UsageError(f"{path} cannot be written: {error.strerror}.") from error


def _place_in_repository(work: Path) -> str:
    """The work's folder, from the top of its repository or else from the current folder."""
    folder = (work if work.is_dir() else work.parent).resolve()
    top = next((f for f in (folder, *folder.parents) if (f / ".git").exists()), Path.cwd())
    return "/".join(folder.relative_to(top).parts) if folder.is_relative_to(top) else ""
