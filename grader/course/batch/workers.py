"""Grades a class's entries: in worker processes here, or on a server."""

import gc
import multiprocessing.util
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import as_completed
from concurrent.futures.process import BrokenProcessPool
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from grader.assignment.load import load_assignment
from grader.assignment.model import Assignment
from grader.core.processes import process_pool
from grader.core.report import make_error_report
from grader.core.submission import Submission
from grader.course.batch.report_cache import Outcome, ReportCache
from grader.engine.grading import Grader
from grader.intake.listing import SubmissionEntry
from sandboxes.choose import SandboxName

_ATTEMPTS = 2


@dataclass(frozen=True)
class Job:
    """All that a worker needs, in a form that can be sent to it."""

    assignment: str | Path
    sandbox: SandboxName
    seed: int
    cache: ReportCache


def grade_here(
    job: Job, assignment: Assignment, entries: Sequence[SubmissionEntry], jobs: int
) -> Iterator[Outcome]:
    """An outcome for every entry, in any order, even if workers are killed."""
    waiting = deque(entries)
    yield from _until_a_worker_dies(job, waiting, jobs)
    attempts = 0
    while waiting:
        # One at a time, it is known which entry was being graded when the worker died.
        left = len(waiting)
        yield from _until_a_worker_dies(job, waiting, jobs if attempts == 0 else 1)
        attempts = attempts + 1 if len(waiting) == left else 0
        if attempts > _ATTEMPTS:
            id, attempts = waiting.popleft().receipt.id, 0
            note = "The grader's worker process kept dying. This is not the student's fault."
            report = make_error_report(assignment.name, id, assignment.max_score, note)
            yield job.cache.put(id, "", report)


def _until_a_worker_dies(job: Job, waiting: deque[SubmissionEntry], jobs: int) -> Iterator[Outcome]:
    """Leaves in `waiting` whatever was not finished."""
    pool = process_pool(min(jobs, len(waiting)))
    unfinished = dict(enumerate(waiting))
    try:
        futures = {pool.submit(_grade, job, entry): index for index, entry in unfinished.items()}
        for future in as_completed(futures):
            yield future.result()
            del unfinished[futures.pop(future)]
    except BrokenProcessPool:
        pass
    finally:
        pool.shutdown(cancel_futures=True)
    waiting.clear()
    waiting.extend(unfinished.values())


def _grade(job: Job, entry: SubmissionEntry) -> Outcome:
    submission = entry.read(_assignment(job.assignment).required_files)
    id, key = submission.id, job.cache.key(submission)
    return job.cache.current(id, key) or job.cache.put(id, key, _grader(job).grade(submission))


_assignment = cache(load_assignment)


@cache
def _grader(job: Job) -> Grader:
    grader = Grader(_assignment(job.assignment), job.sandbox, job.seed)
    multiprocessing.util.Finalize(grader, grader.close, exitpriority=1)  # workers skip atexit
    gc.freeze()  # or every full collection would walk the imports and the corpus again
    return grader


def grade_on_server(
    url: str, job: Job, assignment: Assignment, entries: Sequence[SubmissionEntry]
) -> Iterator[Outcome]:
    from grader.distribution.remote.batch import grade_remotely

    keys: dict[str, str] = {}
    stale = []
    for entry in entries:
        submission = entry.read(assignment.required_files)
        if outcome := job.cache.current(submission.id, job.cache.key(submission)):
            yield outcome
        else:
            stale.append(entry)

    def submissions() -> Iterator[Submission]:
        for submission in (entry.read(assignment.required_files) for entry in stale):
            keys[submission.id] = job.cache.key(submission)
            yield submission

    for report in grade_remotely(url, assignment, job.seed, submissions()) if stale else ():
        yield job.cache.put(report.submission, keys.pop(report.submission), report)
