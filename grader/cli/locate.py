"""Works out what `grader check` is to grade, and against what, from what was typed."""

import os
from pathlib import Path

from grader.assignment.config import FILE_NAME, read_config
from grader.assignment.kit_manifest import CHECKS_FOLDER, find_enclosing_kit
from grader.assignment.layers import built_ins
from grader.core.errors import UsageError


def locate(assignment: str | None, path: Path | None) -> tuple[str | Path, Path]:
    """The assignment to load and the path to read."""
    if assignment in built_ins():
        return str(assignment), path or Path()
    if assignment is None:
        if kit := find_enclosing_kit(Path()):
            return kit.assignment, kit.folder
        if not Path(FILE_NAME).is_file():
            raise UsageError(
                "This folder is no kit. Go to the folder that your course gave out, or name an "
                "assignment: grader check ASSIGNMENT [PATH]. `grader list` shows the built-ins."
            )
    named = Path(assignment or ".")
    folder = named.parent if named.name == FILE_NAME else named
    if (folder / FILE_NAME).is_file():
        if (
            not (folder / CHECKS_FOLDER).is_dir()
            and read_config(folder / FILE_NAME).extends == CHECKS_FOLDER
        ):
            raise UsageError(
                f"This kit has lost its {CHECKS_FOLDER} folder, which file managers hide. Get "
                "the kit again, and copy your own files into it."
            )
    elif path is None and os.path.lexists(named):  # `grader check huffman.py`
        if kit := find_enclosing_kit(named) or find_enclosing_kit(Path()):
            return kit.assignment, named
        if named.is_file():
            raise UsageError(f"Name the assignment first: grader check ASSIGNMENT {named}")
    elif path is None and named.suffix == ".py":
        raise UsageError(f"There is no file {named}. The command is: grader check ASSIGNMENT PATH")
    return assignment or folder, path or Path()
