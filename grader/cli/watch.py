"""`grader check --watch`: grade the submission again whenever it changes, until Ctrl-C."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from pathlib import Path

import watchfiles
from rich.console import Console

from grader.core.errors import UsageError
from grader.core.report import Report, as_number
from grader.core.submission import Submission
from grader.intake.read import read_submission

_POLL_MILLISECONDS = 2000
"""How often to read the files without an event.

Shared and network folders send no events, and a file may be saved before the watch starts.
"""


def grade_on_each_save(
    submission: Submission,
    path: Path,
    required_files: Sequence[str],
    grade: Callable[[Submission], Report],
    output: Path | None,
) -> Report:
    """Grade the submission now and after each change to `path`. Return the last report."""
    report = grade(submission)
    with suppress(KeyboardInterrupt):
        _print_prompt()
        for latest in _watch_submission(path, required_files):
            if _take_snapshot(latest, output) == _take_snapshot(submission, output):
                continue
            if sys.stdout.isatty():
                Console().clear()
            previous = report
            submission = latest
            report = grade(submission)
            _print_prompt(_describe_change(previous, report))
    return report


def _watch_submission(path: Path, required_files: Sequence[str]) -> Iterator[Submission]:
    """Read the submission again whenever it may have changed."""
    # Editors save a file by replacing it, so watch its folder. Do not watch subfolders, because
    # a virtual environment could use up the system's limit on watches.
    folder = path if path.is_dir() else path.parent
    for _ in watchfiles.watch(
        folder, recursive=False, rust_timeout=_POLL_MILLISECONDS, yield_on_timeout=True
    ):
        with suppress(UsageError):  # The file can be missing for a moment during a save.
            yield read_submission(path, required_files)


def _take_snapshot(submission: Submission, output: Path | None) -> object:
    """Return a value that changes when the submission needs to be graded again.

    The output file is left out, or else writing a report would start another round of grading.
    """
    ignored = output.name if output else None
    files = {name: data for name, data in submission.files.items() if Path(name).name != ignored}
    return files or submission.notes


def _describe_change(previous: Report, report: Report) -> str:
    if report.score is None or previous.score is None or report.score == previous.score:
        return ""
    direction = "up" if report.score > previous.score else "down"
    return f"Your score went {direction} from {as_number(previous.score)}. "


def _print_prompt(change: str = "") -> None:
    prompt = "Save your code to grade it again, or press Ctrl-C to stop."
    print(f"\n{change}{prompt}", file=sys.stderr, flush=True)
