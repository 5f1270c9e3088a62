"""Recognise a kit and read its manifest. `grader.distribution.kit` builds kits.

A kit is the folder that staff give to students: the hand-out, the starter, the public checks and a
CI job. The checks and the grader's wheel are in `.grader`, which both intake and pytest ignore.

The pytest plugin imports this module, so its imports must stay cheap.
"""

import json
from dataclasses import dataclass
from pathlib import Path

from grader.core.errors import UsageError

CHECKS_FOLDER = ".grader"
MANIFEST = f"{CHECKS_FOLDER}/kit.json"
FORMAT = 1


@dataclass(frozen=True)
class Kit:
    """A kit's folder and the content of its manifest."""

    folder: Path
    tasks: dict[str, list[str]]
    """The ids of the checks, by task."""

    @property
    def assignment(self) -> Path:
        """The assignment folder inside the kit.

        If the kit's top folder were loaded instead, a student's own checks.py or test_mine.py would
        count as part of the assignment.
        """
        return self.folder / CHECKS_FOLDER


def open_kit(folder: Path) -> Kit | None:
    """Return the kit in this folder, or None if the folder is not a kit.

    Raise UsageError if the kit is damaged or its format is too new.
    """
    path = folder / MANIFEST
    if not path.is_file():
        return None
    try:
        manifest = json.loads(path.read_bytes())
        if manifest["format"] > FORMAT:
            raise UsageError(
                f"This kit needs a newer grader, because it has format {manifest['format']}. "
                f"To install that grader, go to {folder} and run "
                "`python -m pip install -r requirements.txt`."
            )
        return Kit(folder, {str(task): list(ids) for task, ids in manifest["tasks"].items()})
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise UsageError(
            f"{path} is damaged. Get a new copy of the kit, and copy its {CHECKS_FOLDER} folder "
            "into your kit."
        ) from error


def find_enclosing_kit(start: Path) -> Kit | None:
    """Return the kit in this folder or in the nearest parent folder that is a kit."""
    start = start.resolve()
    for folder in (start, *start.parents):
        if kit := open_kit(folder):
            return kit
    return None
