"""Read one submission from a path or from an upload."""

import os
from collections.abc import Sequence
from pathlib import Path

from grader.core.errors import UsageError
from grader.core.submission import Submission
from grader.intake import names
from grader.intake.assemble import assemble_from_file, assemble_from_parts
from grader.intake.files import IS_LINK, File, Folder, inspect_path


def read_submission(path: Path, wanted: Sequence[str], id: str | None = None) -> Submission:
    """Read a file, folder or archive that should hold the files named in `wanted`.

    Raise UsageError if the path does not exist. Any problem with the content gives a rejected
    submission, with the reason in its notes.
    """
    if not os.path.lexists(path):
        raise UsageError(f"{path} does not exist.")
    found = inspect_path(str(path), path.name)
    # A link to a folder is the user's own shortcut, so it is followed. A link to a file may have
    # come from a student, so it is not.
    if isinstance(found, Folder) or (found.problem == IS_LINK and _points_to_folder(path)):
        id = id or names.safe_id(path.resolve().name)
        return assemble_from_parts(id, [Folder("", str(path))], wanted, prefer_top_level=True)
    return assemble_from_file(id or _default_id(path.name), found, wanted, str(path.parent))


def read_upload(name: str, data: bytes, wanted: Sequence[str], id: str | None = None) -> Submission:
    """Read an uploaded file or archive, in the same way as `read_submission`."""
    base_name = name.replace("\\", "/").rpartition("/")[2]
    name = base_name[-255:].lstrip(".") or "upload"
    return assemble_from_parts(id or _default_id(name), [File(name, len(data), data)], wanted)


def _points_to_folder(link: Path) -> bool:
    try:
        return link.is_dir()
    except OSError:
        return False


def _default_id(name: str) -> str:
    return names.safe_id(names.split_extension(name)[0])
