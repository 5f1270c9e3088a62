"""Work out the assignment and the submission from the arguments of `grader check`."""

import os
from pathlib import Path

from grader.assignment.config import FILE_NAME, read_config
from grader.assignment.kit_manifest import CHECKS_FOLDER, find_enclosing_kit
from grader.assignment.layers import built_ins
from grader.core.errors import UsageError


def resolve_arguments(assignment: str | None, path: Path | None) -> tuple[str | Path, Path]:
    """Return the name or path of the assignment to load, and the path of the submission.

    In a kit the assignment may be left out, so a single argument can also be the submission, as
    in `grader check huffman.py`.
    """
    if assignment in built_ins():
        return str(assignment), path or Path()
    if assignment is None:
        if kit := find_enclosing_kit(Path()):
            return kit.assignment, kit.folder
        if not Path(FILE_NAME).is_file():
            raise UsageError(
                "This folder is not a kit. Go to the folder that your course gave you, or name "
                "an assignment: `grader check ASSIGNMENT [PATH]`. To see the built-in "
                "assignments, run `grader list`."
            )
    argument = Path(assignment or ".")
    folder = argument.parent if argument.name == FILE_NAME else argument
    if (folder / FILE_NAME).is_file():
        _refuse_incomplete_kit(folder)
    elif path is None and os.path.lexists(argument):
        if kit := find_enclosing_kit(argument) or find_enclosing_kit(Path()):
            return kit.assignment, argument
        if argument.is_file():
            raise UsageError(
                f"Name the assignment before the file: `grader check ASSIGNMENT {argument}`."
            )
    elif path is None and argument.suffix == ".py":
        raise UsageError(
            f"There is no file {argument}. Check the spelling. The full command is "
            "`grader check ASSIGNMENT PATH`."
        )
    return assignment or folder, path or Path()


def _refuse_incomplete_kit(folder: Path) -> None:
    if (folder / CHECKS_FOLDER).is_dir():
        return
    if read_config(folder / FILE_NAME).extends == CHECKS_FOLDER:
        raise UsageError(
            f"The {CHECKS_FOLDER} folder of this kit is missing. File managers hide that folder, "
            "so it is easy to lose when you copy the kit. Download the kit again, and copy your "
            "own files into it."
        )
