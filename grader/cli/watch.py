"""`grader check --watch`: grades again whenever the work changes, until Ctrl-C."""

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

_LOOK_ANYWAY_MS = 2000
"""Shared and network folders send no events, and a save may precede the watch."""


def keep_grading(
    submission: Submission,
    work: Path,
    wanted: Sequence[str],
    grade: Callable[[Submission], Report],
    output: Path | None,
) -> Report:
    """Returns the last report."""

    def content(submission: Submission) -> object:
        """Less our own report, or writing it would start the next round."""
        own = output.name if output else None
        files = {name: data for name, data in submission.files.items() if Path(name).name != own}
        return files or submission.notes

    report = grade(submission)
    with suppress(KeyboardInterrupt):
        _wait(report, report)
        for latest in _readings(work, wanted):
            if content(latest) != content(submission):
                if sys.stdout.isatty():
                    Console().clear()
                submission, earlier, report = latest, report, grade(latest)
                _wait(report, earlier)
    return report


def _readings(work: Path, wanted: Sequence[str]) -> Iterator[Submission]:
    # Editors save by replacing the file, so it is the folder that must be watched. Only its top is,
    # as a virtual environment below could use up the system's watches.
    folder = work if work.is_dir() else work.parent
    for _ in watchfiles.watch(
        folder, recursive=False, rust_timeout=_LOOK_ANYWAY_MS, yield_on_timeout=True
    ):
        with suppress(UsageError):  # it is gone for a moment
            yield read_submission(work, wanted)


def _wait(report: Report, earlier: Report) -> None:
    change = ""
    if report.score is not None and earlier.score is not None and report.score != earlier.score:
        way = "Up" if report.score > earlier.score else "Down"
        change = f"{way} from {as_number(earlier.score)}. "
    print(f"\n{change}Save to grade again. Ctrl-C stops.", file=sys.stderr, flush=True)
