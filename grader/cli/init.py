"""`grader init`: start an assignment folder."""

from pathlib import Path
from typing import Annotated

import typer


def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="The folder to write.")],
    extends: Annotated[
        str, typer.Option(metavar="NAME", help="The built-in, or the folder, to start from.")
    ] = "huffman-tuples",
) -> None:
    """Start an assignment of your own, with a hand-out and a starter to edit."""
    from grader.assignment.load import load_assignment
    from grader.assignment.scaffold import write_folder

    for line in write_folder(folder, load_assignment(extends)):
        typer.echo(line)
    typer.echo("Edit these files, then test the folder with `grader validate`.")
