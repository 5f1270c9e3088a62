"""`grader check`: grade one submission."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from grader.cli.options import ExitCode, SandboxOption, SeedOption
from grader.core.errors import UsageError, did_you_mean
from grader.reporting.formats.registry import Format
from sandboxes.choose import start_early

if TYPE_CHECKING:
    from grader.assignment.model import Assignment
    from grader.core.report import Report
    from grader.core.submission import Submission

_OTHERS_CODE = ("github", "gradescope", "classroom50")
"""With these, code without a sandbox could write its own result, so `auto` never falls so far."""


def _complete_assignment(incomplete: str) -> list[str]:
    from grader.assignment.layers import built_ins

    return [name for name in sorted(built_ins()) if name.startswith(incomplete)]


def _complete_task(context: typer.Context, incomplete: str) -> list[str]:
    from grader.assignment.load import load_assignment
    from grader.cli.locate import locate

    named = context.params.get("assignment") or next(iter(context.args), None)
    with suppress(UsageError):
        tasks = load_assignment(locate(named, None)[0]).tasks
        return [name for name in tasks if name.startswith(incomplete)]
    return []


def check(
    assignment: Annotated[
        str | None,
        typer.Argument(
            metavar="[ASSIGNMENT]",
            help="A built-in's name, or an assignment folder or kit. In a kit, leave it out.",
            autocompletion=_complete_assignment,
        ),
    ] = None,
    path: Annotated[
        Path | None,
        typer.Argument(
            metavar="[PATH]", help="A file, folder or archive. By default, this folder."
        ),
    ] = None,
    task: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            help="Grade only this task. Repeat for more.",
            autocompletion=_complete_task,
        ),
    ] = None,
    watch: Annotated[bool, typer.Option("--watch", help="Grade again after each save.")] = False,
    format: Annotated[Format, typer.Option(help="How to write the report.")] = "text",
    output: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Write it here, and not to standard output.")
    ] = None,
    sandbox: SandboxOption = "auto",
    seed: SeedOption = None,
    reveal: Annotated[
        bool, typer.Option("--reveal", help="For staff: show what hidden checks saw.")
    ] = False,
) -> None:
    """Grade one submission, and say what to mend."""
    start_early(sandbox)  # on another core, during these imports
    from grader.assignment.load import load_assignment
    from grader.cli.locate import locate
    from grader.engine.grading import Grader
    from grader.intake.read import read_submission
    from grader.reporting.output import ReportOutput, escape_ci_commands_in_logs, show_status

    escape_ci_commands_in_logs()
    reference, work = locate(assignment, path)
    loaded = load_assignment(reference)
    only = _tasks(loaded, task or [])
    outlet = ReportOutput(format, output, work, loaded.required_files)
    submission = read_submission(work, loaded.required_files)

    with show_status("Making the cases, once..."):
        grader = Grader(loaded, sandbox, seed, own_code=format not in _OTHERS_CODE)
    with grader:

        def grade(submission: "Submission") -> "Report":
            with show_status("Grading..."):
                report = grader.grade(submission, only=only)
            if not reveal:
                report = _students_copy(report, seed)
            if only:
                note = f"Only part of the assignment was graded: {', '.join(only)}."
                report = report.model_copy(update={"notes": (note, *report.notes)})
            outlet.write(report)
            return report

        if watch:
            from grader.cli.watch import keep_grading

            report = keep_grading(submission, work, loaded.required_files, grade, output)
        else:
            report = grade(submission)
    if report.status == "error":
        raise typer.Exit(ExitCode.INTERNAL_ERROR)
    # Classroom 50 takes any other code for a failure of its own.
    raise typer.Exit(ExitCode.OK if report.passed or format == "classroom50" else ExitCode.FAILED)


def _tasks(assignment: "Assignment", names: list[str]) -> list[str]:
    """A task goes by its own name, and by the course's name for its function."""
    known = {assignment.functions.get(name, name): name for name in assignment.tasks}
    known |= {name: name for name in assignment.tasks}
    for name in names:
        if name not in known:
            hint = did_you_mean(name, known) or f" The tasks are: {', '.join(assignment.tasks)}."
            raise UsageError(f"There is no task {name!r}.{hint}")
    return list(dict.fromkeys(known[name] for name in names))


def _students_copy(report: "Report", typed_seed: int | None) -> "Report":
    report = report.for_student()
    if typed_seed is None:
        return report
    # It is no secret from whoever typed it.
    return report.model_copy(update={"run": report.run.model_copy(update={"seed": typed_seed})})
