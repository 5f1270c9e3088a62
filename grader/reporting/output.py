"""Send reports and status messages to the terminal, a pipe or a file."""

import sys
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from pathlib import Path

from grader.core.errors import UsageError
from grader.core.report import Report
from grader.core.storage import write_atomically
from grader.reporting.formats.github import write_step_results
from grader.reporting.formats.registry import Format, render
from grader.reporting.formats.text.report import print_report


class ReportOutput:
    """Where a command writes its reports, and in which format."""

    def __init__(
        self, format: Format, output: Path | None, work: Path, wanted: Collection[str]
    ) -> None:
        """Check that `output` is safe to write. None means standard output.

        `work` is the path that is graded, and `wanted` names the files that students submit.
        """
        if output and output.is_dir():
            raise UsageError(f"--output needs a file name, but {output} is a folder.")
        if output and (output.name in wanted or output.resolve() == work.resolve()):
            raise UsageError(
                f"--output {output} would overwrite the work that you want to grade. "
                "Choose another file name."
            )
        self.format = format
        self.output = output
        self.folder = _folder_in_repository(work)

    def write(self, report: Report) -> None:
        if self.output:
            _save(self.output, render(report, self.format, self.folder))
        elif self.format == "text":
            print_report(report)
        else:
            sys.stdout.buffer.write(render(report, self.format, self.folder).encode())
            sys.stdout.buffer.flush()
        if self.format in ("github", "classroom50"):  # Both run in GitHub Actions.
            write_step_results(report)


@contextmanager
def show_status(message: str) -> Iterator[None]:
    """Show the message while the block runs, if standard error is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    print(message, end="\r", file=sys.stderr, flush=True)
    try:
        yield
    finally:
        print(" " * len(message), end="\r", file=sys.stderr, flush=True)


def _save(path: Path, content: str) -> None:
    try:
        if path.absolute().is_relative_to("/dev") or (path.exists() and not path.is_file()):
            path.write_bytes(content.encode())  # A device or a pipe must not be replaced.
        else:
            write_atomically(path, content)
    except OSError as error:
        raise UsageError(f"{path} cannot be written: {error.strerror}.") from error


def _folder_in_repository(work: Path) -> str:
    """Return the work's folder, relative to its git repository or else to the current folder."""
    folder = (work if work.is_dir() else work.parent).resolve()
    repositories = (path for path in (folder, *folder.parents) if (path / ".git").exists())
    root = next(repositories, Path.cwd())
    return "/".join(folder.relative_to(root).parts) if folder.is_relative_to(root) else ""
