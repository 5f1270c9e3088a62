"""The reports in a batch's output folder, which also serve as a cache for later runs.

Each report records a cache key, which is a hash of all its inputs. A rerun grades a submission
again only if its key has changed or its last result was an error. Reports are written atomically,
so a killed batch never leaves half of one.
"""

import hashlib
import json
import sys
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from grader.core.errors import UsageError
from grader.core.report import SCHEMA_VERSION, Report
from grader.core.storage import write_atomically
from grader.core.submission import Submission
from grader.course.summary import ReportSummary
from grader.reporting.formats.html.report import render_report_page

_EARLIER_SCORE_KEPT = "An internal error stopped the regrade, so this score is from an earlier run."


class GradingOutcome(NamedTuple):
    """What a batch did with one submission."""

    summary: ReportSummary
    reused: bool = False
    """Whether the report came from the cache."""
    error: str = ""
    """The description of an internal error, if there was one."""


@dataclass(frozen=True)
class ReportCache:
    """The reports in `out/reports`."""

    out: Path
    key_prefix: str
    """The part of the cache key that is the same for every submission."""

    def make_key(self, submission: Submission) -> str:
        """Return the cache key for a submission."""
        inputs = f"{self.key_prefix} {sys.version_info[:2]} {submission.digest}"
        return hashlib.sha256(inputs.encode()).hexdigest()[:32]

    def get(self, id: str, key: str) -> GradingOutcome | None:
        """Return the stored result if it has this key and is not an error."""
        stored = self._read(id)
        if stored is None or stored.run.inputs != key or stored.status == "error":
            return None
        if not self._path(id, "html").exists():
            write_atomically(self._path(id, "html"), render_report_page(stored))
        return GradingOutcome(ReportSummary.from_report(stored), reused=True)

    def put(self, id: str, key: str, report: Report) -> GradingOutcome:
        """Store a new report, unless it is an internal error that would replace a score."""
        error = " ".join(report.notes) if report.status == "error" else ""
        stored = self._read(id) if error else None
        if stored and stored.status == "graded":
            reason = f"{_EARLIER_SCORE_KEPT} {error}"
            summary = replace(ReportSummary.from_report(stored), outdated_reason=reason)
            return GradingOutcome(summary, error=error)
        report = report.model_copy(update={"run": report.run.model_copy(update={"inputs": key})})
        # The old page is deleted first, so that it can never be seen next to the new JSON.
        self._path(id, "html").unlink(missing_ok=True)
        write_atomically(self._path(id, "json"), report.model_dump_json(indent=2) + "\n")
        write_atomically(self._path(id, "html"), render_report_page(report))
        return GradingOutcome(ReportSummary.from_report(report), error=error)

    def _path(self, id: str, extension: str) -> Path:
        return self.out / "reports" / f"{id}.{extension}"

    def _read(self, id: str) -> Report | None:
        """Return the stored report, or None if it is missing or damaged."""
        path = self._path(id, "json")
        try:
            stored = json.loads(path.read_bytes())
            if stored["schema_version"] > SCHEMA_VERSION:
                raise UsageError(
                    f"{path} was written by a newer huffman-grader. "
                    "Upgrade huffman-grader, or choose another folder for --out."
                )
            return Report.model_validate(stored)
        except (FileNotFoundError, ValueError, LookupError, TypeError):
            return None
