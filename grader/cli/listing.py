"""`grader list`: the built-in assignments, or one assignment's checks."""

from typing import Annotated

import typer

from grader.core.errors import UsageError


def list_assignments(
    assignment: Annotated[
        str | None, typer.Argument(metavar="[ASSIGNMENT]", help="List this one's checks instead.")
    ] = None,
) -> None:
    """List the built-in assignments."""
    from grader.assignment.layers import built_ins, find_layers
    from grader.assignment.load import load_assignment
    from grader.core.report import as_number

    if assignment is None:
        rows = []
        for name in sorted(built_ins()):
            try:
                rows.append((name, find_layers(name)[-1].config.title))
            except UsageError as error:
                typer.echo(f"{name} cannot be used. {error}", err=True)
    else:
        loaded = load_assignment(assignment)
        rows = [
            (c.id, f"{as_number(c.points):>5}  {c.title}{' (hidden)' * (c.id in loaded.hidden)}")
            for c in loaded.checks
        ]
    width = max((len(name) for name, _ in rows), default=0)
    for name, text in rows:
        typer.echo(f"{name:<{width}}  {text}")
