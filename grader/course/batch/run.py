"""From a class's submissions to a folder of grades, reports and gradebooks."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from grader.assignment.corpus.cache import load_corpus
from grader.assignment.load import load_assignment
from grader.core.errors import UsageError
from grader.core.processes import process_pool, usable_cores
from grader.course.batch.manifest import RunManifest, ScoreChange, claim
from grader.course.batch.report_cache import Outcome, ReportCache
from grader.course.batch.workers import Job, grade_here, grade_on_server
from grader.course.course import load_course
from grader.course.grades import ClassGrades
from grader.course.outputs import write_class
from grader.intake.download import list_class
from grader.intake.listing import SubmissionEntry
from grader.reporting.output import show_status
from sandboxes.choose import SandboxName

_WORTH_A_POOL = 100
"""Students' pages to write."""


@dataclass(frozen=True)
class Finished:
    results: ClassGrades
    outcomes: list[Outcome]
    score_changes: list[ScoreChange]
    notes: list[str]
    """What was assumed about the download and the roster."""


def run_batch(
    assignment: str | Path,
    source: Path,
    out: Path,
    *,
    sandbox: SandboxName = "auto",
    seed: int | None = None,
    jobs: int | None = None,
    server: str | None = None,
    roster: Path | None = None,
    column: str | None = None,
    overrides: Path | None = None,
    late_policy: Path | None = None,
    track: Callable[[Iterator[Outcome], int], Iterator[Outcome]] = lambda outcomes, _: outcomes,
) -> Finished:
    """Every mistake in the arguments or in staff's files is a UsageError before any grading."""
    loaded = load_assignment(assignment)
    seed = loaded.seed if seed is None else seed
    jobs = jobs or usable_cores()
    download = list_class(source)
    entries = _without_output(download.entries, source, out)
    course = load_course(
        (entry.receipt for entry in entries),
        name=loaded.name,
        title=loaded.title,
        max_score=loaded.max_score,
        out=out,
        roster=roster,
        column=column,
        overrides=overrides,
        late_policy=late_policy,
    )
    if not server:
        with show_status("Making the cases, once..."):
            load_corpus(loaded, seed)  # before the workers all want it
    with claim(out):
        files = {"--roster": roster, "--overrides": overrides, "--late-policy": late_policy}
        manifest = RunManifest(out, loaded.name, [option for option in files if files[option]])
        # A score earned with no sandbox could be forged, so a sandboxed run does not reuse it.
        key_prefix = f"{loaded.name} {loaded.fingerprint} {seed} {sandbox == 'none'}"
        job = Job(assignment, sandbox, seed, ReportCache(out, key_prefix))
        if server:
            grading = grade_on_server(server, job, loaded, entries)
        else:
            grading = grade_here(job, loaded, entries, jobs)
        outcomes = sorted(track(grading, len(entries)), key=lambda o: o.summary.submission)
        summaries = [outcome.summary for outcome in outcomes]
        dropped = "The last run had {}, and these grades were made without it."
        course = replace(course, notes=(*download.notes, *map(dropped.format, manifest.dropped)))
        with process_pool(jobs) as pool:
            many = sum(not outcome.reused for outcome in outcomes) > _WORTH_A_POOL
            results = write_class(out, course, summaries, pool if many else None)
        scores = {summary.submission: summary.score for summary in summaries}
        manifest.record(scores)
    return Finished(results, outcomes, manifest.score_changes(scores), course.notices)


def _without_output(
    entries: Sequence[SubmissionEntry], source: Path, out: Path
) -> Sequence[SubmissionEntry]:
    """An output folder inside SOURCE is not a student."""
    source, out = source.resolve(), out.resolve()
    if not out.is_relative_to(source):
        return entries
    is_ours = not out.exists() or (out / ".batch.lock").exists() or not any(out.iterdir())
    if out.parent != source or not is_ours:
        raise UsageError(f"{out} lies among the submissions. Choose another folder for --out.")
    return [entry for entry in entries if entry.receipt.entry.rstrip("/") != out.name]
