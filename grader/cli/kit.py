"""`grader kit`: build the folder that staff give out."""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.options import AssignmentArgument

IncludeOption = Annotated[
    list[str] | None,
    typer.Option(metavar="PATTERN", help="Also copy these data files of the assignment's folder."),
]
GraderFromOption = Annotated[
    str | None,
    typer.Option(metavar="URL@REF", help="Install the grader from this git commit, not a wheel."),
]


def kit(
    assignment: AssignmentArgument,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="A new or empty folder. By default, NAME-kit."),
    ] = None,
    checks_from: Annotated[
        str | None,
        typer.Option(metavar="URL@REF", help="Where you will publish the kit, for CI to fetch."),
    ] = None,
    grader_from: GraderFromOption = None,
    include: IncludeOption = None,
) -> None:
    """Build what students get: hand-out, starter, public checks and CI."""
    from grader.assignment.load import load_assignment
    from grader.distribution.kit.build import build_kit, warnings
    from grader.distribution.packing.checks import public_checks
    from grader.distribution.packing.files import require_vacant, write_folder
    from grader.distribution.packing.wheel import Pinned

    loaded = load_assignment(assignment)
    out = out or Path(f"{loaded.name}-kit")
    require_vacant(out)
    files = build_kit(
        loaded,
        include or (),
        Pinned.parse(grader_from, "--grader-from") if grader_from else None,
        Pinned.parse(checks_from, "--checks-from") if checks_from else None,
    )
    write_folder(out, files)
    counts = f"{len(public_checks(loaded))} public checks, and leaves out {len(loaded.hidden)}"
    typer.echo(f"The kit in {out} has {counts} hidden. Students can read all of it:")
    for name in sorted(files):
        typer.echo(f"  {name}")
    for warning in warnings(loaded):
        typer.echo(f"Warning: {warning}", err=True)
