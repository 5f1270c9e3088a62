"""Turns verdicts into the Report's checks and notes."""

from collections.abc import Sequence
from decimal import Decimal

from grader.assignment.model import Assignment
from grader.core.report import CheckResult
from grader.engine import messages
from grader.engine.sources import Sources, place
from grader.engine.task_checks.run import Verdict
from sandboxes.client import Launcher, LoadError
from sandboxes.interface import Limits, Stop


def check_results(
    verdicts: Sequence[Verdict], assignment: Assignment, sources: Sources
) -> tuple[CheckResult, ...]:
    return tuple(
        CheckResult.model_validate(
            {
                "id": verdict.check.id,
                "task": verdict.check.task.name,
                "title": verdict.check.title,
                "status": verdict.status,
                "score": verdict.check.points if verdict.status == "passed" else Decimal(0),
                "max_score": verdict.check.points,
                "hidden": verdict.check.id in assignment.hidden,
                "mend_first": _mend_first(verdict, verdicts, sources),
                **verdict.details,
            }
        )
        for verdict in verdicts
    )


def _mend_first(verdict: Verdict, verdicts: Sequence[Verdict], sources: Sources) -> list[str]:
    """The functions behind this failure that fail on ordinary inputs, or on the same edge."""
    if not verdict.called:
        return []
    suspects = {
        other.check.task.name: None
        for other in verdicts
        if other.status == "failed"
        and other.check.kind == "property"
        and other.check.task.name != verdict.check.task.name
        and (not other.check.source or other.check.name == verdict.check.name)
    }
    return [sources.name(name) for name in suspects if sources.relies_on(verdict.called, name)]


def unloadable(
    error: LoadError, assignment: Assignment, sources: Sources, limits: Limits
) -> list[Verdict]:
    """Every check fails, for the one reason."""
    location = None
    if isinstance(error.outcome, Stop):
        cause = messages.stopped(error.outcome, limits, 2 * limits.call_seconds)
        message = f"Your file cannot be loaded: its top-level code {cause}"
    else:
        assert error.outcome.raised
        raised = error.outcome.raised
        location = next(reversed(sources.frames(raised)), None)
        message = f"Your file cannot be loaded: {raised}."
        if location and "SyntaxError" in raised.kinds:
            message = messages.syntax_error(raised, place(location), location.source)
    details = {"message": message, "location": location}
    return [Verdict(check, "failed", details) for check in assignment.checks]


def load_notes(launcher: Launcher, sources: Sources) -> list[str]:
    notes = []
    for note in launcher.notes:
        if frame := sources.frame(note.file, note.line):
            inner = next(reversed(sources.frames(note.raised)), None) if note.raised else None
            if inner and note.raised and "SyntaxError" in note.raised.kinds:
                notes.append(messages.syntax_error(note.raised, place(inner), inner.source))
            else:
                notes.append(messages.load_note(note, place(frame), launcher.limits))
    return list(dict.fromkeys(notes))
