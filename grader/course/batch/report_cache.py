"""The reports in a batch's output folder, which are also its memory between runs.

Each report records a hash of all that went into it, and is written atomically. So after a
kill a submission is either done or not, and a rerun grades only those whose hash has changed.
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

_KEPT = "Grading it again hit a fault of ours, so this is the score of an earlier run."


class Outcome(NamedTuple):
    summary: ReportSummary
    reused: bool = False
    fault: str = ""
    """Why grading failed, if the fault was ours."""


@dataclass(frozen=True)
class ReportCache:
    out: Path
    key_prefix: str
    """Whatever decides a report, besides the submission."""

    def key(self, submission: Submission) -> str:
        whole = f"{self.key_prefix} {sys.version_info[:2]} {submission.digest}"
        return hashlib.sha256(whole.encode()).hexdigest()[:32]

    def current(self, id: str, key: str) -> Outcome | None:
        """The stored result, if it is still good."""
        stored = self._read(id)
        if stored is None or stored.run.inputs != key or stored.status == "error":
            return None
        if not self._path(id, "html").exists():
            write_atomically(self._path(id, "html"), render_report_page(stored))
        return Outcome(ReportSummary.from_report(stored), reused=True)

    def put(self, id: str, key: str, report: Report) -> Outcome:
        """Store a new report, unless it is a fault of ours that would replace a score."""
        fault = " ".join(report.notes) if report.status == "error" else ""
        if fault and (stored := self._read(id)) and stored.status == "graded":
            return Outcome(
                replace(ReportSummary.from_report(stored), outdated_reason=f"{_KEPT} {fault}"),
                fault=fault,
            )
        report = report.model_copy(update={"run": report.run.model_copy(update={"inputs": key})})
        self._path(id, "html").unlink(missing_ok=True)  # so that the two never disagree
        write_atomically(self._path(id, "json"), report.model_dump_json(indent=2) + "\n")
        write_atomically(self._path(id, "html"), render_report_page(report))
        return Outcome(ReportSummary.from_report(report), fault=fault)

    def _path(self, id: str, extension: str) -> Path:
        return self.out / "reports" / f"{id}.{extension}"

    def _read(self, id: str) -> Report | None:
        """None if it is missing or damaged."""
        path = self._path(id, "json")
        try:
            stored = json.loads(path.read_bytes())
            if stored["schema_version"] > SCHEMA_VERSION:
                raise UsageError(f"{path} was written by a newer huffman-grader.")
            return Report.model_validate(stored)
        except (FileNotFoundError, ValueError, LookupError, TypeError):
            return None
