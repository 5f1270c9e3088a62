"""A kit is what staff give out: the hand-out, the starter, the public checks and a CI job.

The checks and the grader's wheel lie in `.grader`, where neither intake nor pytest looks. This
module only recognises kits, and stays light; `build` makes them.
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
    folder: Path
    tasks: dict[str, list[str]]
    """The ids of the checks, by task."""

    @property
    def assignment(self) -> Path:
        """Not the folder itself, where a student's checks.py or test_mine.py counts as ours."""
        return self.folder / CHECKS_FOLDER


def open_kit(folder: Path) -> Kit | None:
    """None if the folder is no kit. Raises UsageError if it is one that cannot be used."""
    path = folder / MANIFEST
    if not path.is_file():
        return None
    try:
        manifest = json.loads(path.read_bytes())
        if manifest["format"] > FORMAT:
            raise UsageError(
                f"This kit has format {manifest['format']}, and needs a newer grader. Install "
                f"its own: in {folder}, run `python -m pip install -r requirements.txt`."
            )
        return Kit(folder, {str(task): list(ids) for task, ids in manifest["tasks"].items()})
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise UsageError(f"{path} is damaged. Copy {CHECKS_FOLDER} from a fresh kit.") from error


def find_enclosing_kit(start: Path) -> Kit | None:
    """The kit that this folder is, or lies in."""
    start = start.resolve()
    return next((kit for folder in (start, *start.parents) if (kit := open_kit(folder))), None)
