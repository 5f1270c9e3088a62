"""`grader init`: create an assignment folder."""

from pathlib import Path
from typing import Annotated

import typer


def init(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="The folder for the new assignment.")
    ],
    extends: Annotated[
        str,
        typer.Option(metavar="NAME", help="The built-in assignment or the folder to start from."),
    ] = "huffman-tuples",
) -> None:
    """Create your own assignment.

    The new folder has a hand-out and a starter that you can edit.
    """
    # These imports are slow, so they are left out of the start-up of other commands.
    from grader.assignment.load import load_assignment
    from grader.assignment.scaffold import create_assignment_folder

    for message in create_assignment_folder(folder, load_assignment(extends)):
        typer.echo(message)
    typer.echo("Edit these files. Then test the assignment with `grader validate`.")
