"""`grader list`: list the built-in assignments, or the checks of one assignment."""

from typing import Annotated

import typer

from grader.core.errors import UsageError


def list_assignments(
    assignment: Annotated[
        str | None,
        typer.Argument(metavar="ASSIGNMENT", help="List the checks of this assignment."),
    ] = None,
) -> None:
    """List the built-in assignments, or the checks of one assignment."""
    rows = _describe_built_ins() if assignment is None else _describe_checks(assignment)
    width = max(map(len, rows), default=0)
    for name, description in rows.items():
        typer.echo(f"{name:<{width}}  {description}")


def _describe_built_ins() -> dict[str, str]:
    """Return the title of each built-in by its name. Print a message for any that is broken."""
    # Slow modules are imported inside functions. See the docstring of grader.cli.
    from grader.assignment.layers import built_ins, find_layers

    titles = {}
    for name in sorted(built_ins()):
        try:
            titles[name] = find_layers(name)[-1].config.title
        except UsageError as error:
            typer.echo(f"{name} cannot be used. {error}", err=True)
    return titles


def _describe_checks(name_or_path: str) -> dict[str, str]:
    """Return the points and the sentence of each check, by its id."""
    from grader.assignment.load import load_assignment
    from grader.core.report import as_number

    assignment = load_assignment(name_or_path)
    descriptions = {}
    for check in assignment.checks:
        suffix = " (hidden)" if check.id in assignment.hidden else ""
        descriptions[check.id] = f"{as_number(check.points):>5}  {check.title}{suffix}"
    return descriptions
