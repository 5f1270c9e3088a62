"""`grader batch`: grade a class."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from grader.cli.options import AssignmentArgument, ExitCode, SandboxOption, SeedOption

if TYPE_CHECKING:
    from grader.course.batch.report_cache import Outcome
    from grader.course.batch.run import Finished

_MOST_ROWS = 40


def _file(help: str) -> Any:
    return typer.Option(metavar="FILE", help=help)


def batch(
    assignment: AssignmentArgument,
    source: Annotated[
        Path,
        typer.Argument(metavar="SOURCE", help="A folder of submissions, or a course site's zip."),
    ],
    out: Annotated[
        Path, typer.Option(metavar="DIR", help="Where to write. Run again to resume or regrade.")
    ],
    jobs: Annotated[
        int | None, typer.Option(min=1, metavar="N", help="Workers. Default: one for each core.")
    ] = None,
    roster: Annotated[Path | None, _file("A class list or gradebook, as CSV.")] = None,
    column: Annotated[
        str | None, typer.Option(metavar="NAME", help="The gradebook's column to fill in.")
    ] = None,
    overrides: Annotated[
        Path | None, _file("Scores and extensions that staff set, as CSV.")
    ] = None,
    late_policy: Annotated[Path | None, _file("The deadline and penalties, as TOML.")] = None,
    sandbox: SandboxOption = "auto",
    seed: SeedOption = None,
    server: Annotated[
        str | None,
        typer.Option(metavar="URL", help="Grade on this service, with the token in GRADER_TOKEN."),
    ] = None,
) -> None:
    """Grade a class: grades.csv, a report for each submission, and a page for the lecturer."""
    from grader.course.batch.run import run_batch

    finished = run_batch(
        assignment,
        source,
        out,
        sandbox=sandbox,
        seed=seed,
        jobs=jobs,
        server=server,
        roster=roster,
        column=column,
        overrides=overrides,
        late_policy=late_policy,
        track=_with_progress,
    )
    _summarise(finished, out)
    if any(outcome.fault for outcome in finished.outcomes):
        raise typer.Exit(ExitCode.INTERNAL_ERROR)


def _with_progress(outcomes: Iterator["Outcome"], total: int) -> Iterator["Outcome"]:
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    console = Console(stderr=True)
    columns = *Progress.get_default_columns(), MofNCompleteColumn()
    # No refreshing thread: the workers are forked while the bar is up.
    with Progress(
        *columns, console=console, auto_refresh=False, redirect_stdout=False, redirect_stderr=False
    ) as progress:
        task = progress.add_task("Grading", total=total)
        for done, outcome in enumerate(outcomes, 1):
            progress.update(task, completed=done, refresh=done % (1 + total // 200) == 0)
            yield outcome


def _summarise(finished: "Finished", out: Path) -> None:
    from grader.core.report import escape_unprintable

    def say(line: str = "", err: bool = False) -> None:
        typer.echo(escape_unprintable(line), err=err)

    summaries = [outcome.summary for outcome in finished.outcomes]
    if len(summaries) <= _MOST_ROWS:
        width = max((len(summary.submission) for summary in summaries), default=0)
        finals = defaultdict[str, list[Decimal | None]](list)
        for grade in finished.results.grades:
            if grade.score not in finals[grade.submission]:
                finals[grade.submission].append(grade.score)
        for summary in summaries:
            faults = dict.fromkeys(m.name or m.check.partition(".")[0] for m in summary.mistakes)
            remark = ", ".join(faults) if summary.status == "graded" else summary.status
            if (final := finals[summary.submission]) != [summary.score]:
                remark = f"{remark} (final score: {', '.join(map(_score, final))})".lstrip()
            say(f"{summary.submission:<{width}}  {_score(summary.score):>6}  {remark}".rstrip())
        say()
    statuses = Counter(summary.status for summary in summaries)
    counts = ", ".join(f"{count} {status}" for status, count in sorted(statuses.items()))
    reused = sum(outcome.reused for outcome in finished.outcomes)
    say(counts + f" ({reused} unchanged since the last run)" * bool(reused) + ".")
    if finished.score_changes:
        say("Scores that moved:")
    for move in finished.score_changes:
        say(f"  {move.id}: {_score(move.before)} -> {_score(move.after)}")
    if attention := sum(bool(grade.concerns) for grade in finished.results.grades):
        say(f"Rows that need a human: {attention}.")
    say(f"Grades: {out / 'grades.csv'}")
    if book := finished.results.course.gradebook:
        say(f"Gradebook to upload: {out / book.file_name}")
    say(f"Class overview and feedback: {out / 'index.html'}")

    for note in finished.notes:
        say(f"Note: {note}", err=True)
    for fault, count in Counter(o.fault for o in finished.outcomes if o.fault).most_common(5):
        say(f"Error, on {count} of them: {fault}", err=True)
    for outcome in finished.outcomes:
        if outcome.fault and outcome.summary.status == "graded":
            say(f"{outcome.summary.submission} keeps the score of an earlier run.", err=True)


def _score(score: Decimal | None) -> str:
    return "none" if score is None else f"{score.normalize():f}"
