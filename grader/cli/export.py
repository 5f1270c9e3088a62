"""`grader export`: build the autograder that a course site runs."""

from pathlib import Path
from typing import Annotated, Literal

import typer

from grader.cli.kit import GraderFromOption, IncludeOption
from grader.cli.options import AssignmentArgument
from grader.core.errors import UsageError
from grader.reporting.formats.registry import Visibility


def export(
    site: Annotated[
        Literal["gradescope", "classroom50"],
        typer.Argument(metavar="SITE", help="gradescope (a zip) or classroom50 (a folder)."),
    ],
    assignment: AssignmentArgument,
    out: Annotated[
        Path | None, typer.Option(metavar="PATH", help="By default, NAME-SITE, and .zip for a zip.")
    ] = None,
    hidden: Annotated[
        Visibility | None,
        typer.Option(help="When Gradescope shows hidden checks. By default, after_published."),
    ] = None,
    reveal: Annotated[
        bool, typer.Option("--reveal", help="Once they are shown, show their inputs too.")
    ] = False,
    grader_from: GraderFromOption = None,
    include: IncludeOption = None,
) -> None:
    """Build an autograder for Gradescope or Classroom 50."""
    from grader.assignment.load import load_assignment
    from grader.core.storage import write_atomically
    from grader.distribution.export.autograders import classroom50_folder, gradescope_zip
    from grader.distribution.packing.files import require_vacant, write_folder
    from grader.distribution.packing.wheel import Pinned

    loaded = load_assignment(assignment)
    source = Pinned.parse(grader_from, "--grader-from") if grader_from else None
    if site == "gradescope":
        out = out or Path(f"{loaded.name}-gradescope.zip")
        if out.is_dir() or out.suffix.lower() != ".zip":
            raise UsageError(f"--out must name a .zip file, and {out} is not one.")
        content = gradescope_zip(loaded, include or (), source, hidden or "after_published", reveal)
        write_atomically(out, content)
        typer.echo(
            f"Upload {out} as the autograder, worth {loaded.max_score.normalize():f} points."
        )
        typer.echo("It holds your hidden checks and your seed, so keep it from students.")
        return
    if hidden or reveal:
        raise UsageError("--hidden and --reveal are for Gradescope: Classroom 50 hides nothing.")
    out = out or Path(f"{loaded.name}-classroom50")
    require_vacant(out)
    write_folder(out, classroom50_folder(loaded, include or (), source))
    typer.echo(f"Copy what is in {out} to CLASSROOM/autograders/ASSIGNMENT/.")
    typer.echo("Classroom 50 publishes these files, so they hold only the public checks.")
