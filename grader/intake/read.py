"""Read one submission from a path or from an upload."""

import os
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from grader.core.errors import UsageError
from grader.core.submission import Submission
from grader.intake import names
from grader.intake.assemble import from_file, from_parts
from grader.intake.files import LINK, File, Folder, look_at


def read_submission(path: Path, wanted: Sequence[str], id: str | None = None) -> Submission:
    """Read a file, folder or archive that should hold the files named in `wanted`.

    A path that does not exist raises UsageError. Whatever is wrong with the content gives a
    rejected submission, with the cause in its notes.
    """
    if not os.path.lexists(path):
        raise UsageError(f"{path} does not exist.")
    found = look_at(str(path), path.name)
    # A link to a folder is the user's own way to their work. A link to a file may be a student's.
    if isinstance(found, Folder) or (found.fault == LINK and _leads_to_folder(path)):
        id = id or names.safe_id(path.resolve().name)
        return from_parts(id, [Folder("", str(path))], wanted, top_wins=True)
    return from_file(id or _default_id(path.name), found, wanted, str(path.parent))


def read_upload(name: str, data: bytes, wanted: Sequence[str], id: str | None = None) -> Submission:
    """Read an uploaded file or archive, as `read_submission` would."""
    name = name.replace("\\", "/").rpartition("/")[2][-255:].lstrip(".") or "upload"
    return from_parts(id or _default_id(name), [File(name, len(data), data)], wanted)


def _leads_to_folder(link: Path) -> bool:
    with suppress(OSError):
        return link.is_dir()
    return False


def _default_id(name: str) -> str:
    return names.safe_id(names.split(name)[0])
