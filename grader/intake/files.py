"""Files that are listed but not yet read, and functions that list the files in a folder."""

import os
import re
import stat
from collections import deque
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice
from pathlib import Path
from posixpath import join
from typing import Protocol

from grader.intake import limits, names

IS_LINK = "is a link. The grader does not follow links, so submit the real file or folder"
IS_SPECIAL = "is not a regular file"
IS_ENCRYPTED = "is encrypted. Submit an archive without a password"

# A file may have been replaced by a link or a pipe since it was listed.
_SAFE_OPEN_FLAGS = getattr(os, "O_NOFOLLOW", 0) | getattr(os, "O_NONBLOCK", 0)
_WINDOWS_JUNCTION_TAG = 0xA0000003
_ENVIRONMENT_MARKER = re.compile(r"(?<![^/])(?:pyvenv\.cfg|conda-meta)(?![^/])")
"""A file or folder that shows that its parent is a virtual environment."""


class IntakeError(Exception):
    """A submission, or a part of it, cannot be read. The message tells the student why."""


class ArchiveMember(Protocol):
    """The content of a file inside an archive."""

    def unpack(self, size: int) -> bytes:
        """Return exactly `size` bytes, or raise ValueError."""


@dataclass(frozen=True, slots=True)
class File:
    """One file of a submission."""

    path: str
    """The submitted path, with forward slashes. It is never used to open or create anything."""
    size: int = 0
    content: str | bytes | ArchiveMember = b""
    """A string is the file's path on disk."""
    problem: str = ""
    """Why the file cannot be read, as the rest of a sentence that starts with its path."""

    def with_path(self, path: str) -> "File":
        return replace(self, path=path)

    def read(self, limit: int) -> bytes:
        """Return the content. Raise IntakeError if it is unreadable or over `limit` bytes."""
        if self.problem:
            raise self.make_error(self.problem)
        if self.size > limit:
            raise self.make_error(f"is larger than the limit of {limits.format_megabytes(limit)}")
        if isinstance(self.content, bytes):
            return self.content
        try:
            if isinstance(self.content, str):
                with open(self.content, "rb", opener=_open_safely) as stream:
                    return stream.read(self.size) or b""
            return self.content.unpack(self.size)
        except OSError as error:
            raise self.make_error(_describe_os_error(error)) from error
        except ValueError as error:
            raise self.make_error("cannot be unpacked, because the archive is damaged") from error

    def make_error(self, problem: str) -> IntakeError:
        """Return an error whose message is the file's path, the problem and a full stop."""
        return IntakeError(f"{names.format_path(self.path)} {problem}.")


@dataclass(frozen=True, slots=True)
class Folder:
    """A folder on disk whose files belong under `path` in a submission."""

    path: str
    disk_path: str


def inspect_path(disk_path: str, path: str) -> File | Folder:
    """Return the file or folder at `disk_path`, without opening it or following a link."""
    try:
        status = os.lstat(disk_path)
    except OSError as error:
        return File(path, problem=_describe_os_error(error))
    # A Windows junction is a link that looks like a folder. Cloud files have other tags.
    is_junction = getattr(status, "st_reparse_tag", 0) == _WINDOWS_JUNCTION_TAG
    if stat.S_ISLNK(status.st_mode) or is_junction:
        return File(path, problem=IS_LINK)
    if stat.S_ISDIR(status.st_mode):
        return Folder(path, disk_path)
    if stat.S_ISREG(status.st_mode):
        return File(path, status.st_size, disk_path)
    return File(path, problem=IS_SPECIAL)


def find_file(folder: str, path: str) -> File | None:
    """Return the file at a relative path in a folder on disk, or the first link on that path."""
    if names.escapes_root(path) or not names.is_portable(path):
        return None
    found: File | Folder = Folder("", folder)
    for name in path.split("/"):
        if isinstance(found, File):
            return found if found.problem else None
        disk_path = str(Path(found.disk_path, name))
        if not os.path.lexists(disk_path):
            return None
        found = inspect_path(disk_path, join(found.path, name))
    return found if isinstance(found, File) else None


def walk_folder(root: Folder) -> tuple[list[File], list[str]]:
    """Return a folder's files without junk, and a sentence about each folder that was skipped.

    The walk is breadth first, so that a large data folder cannot use up the limit before the code
    above it is found.
    """
    files: list[File] = []
    skipped: list[str] = []
    remaining = limits.FILES
    queue = deque([root])
    while queue:
        folder = queue.popleft()
        label = names.format_path(f"{folder.path}/") if folder.path else "The folder"
        if folder.path.count("/") >= limits.FOLDER_DEPTH:
            skipped.append(f"{label} is more than {limits.FOLDER_DEPTH} folders deep.")
            continue
        try:
            children = _list_names(folder)
        except OSError as error:
            skipped.append(f"{label} {_describe_os_error(error)}.")
            continue
        if len(children) > remaining:
            skipped.append(
                f"{label} has too many files. A submission can have at most {limits.FILES:,} files."
            )
            continue
        remaining -= len(children)
        for name in children:
            found = inspect_path(str(Path(folder.disk_path, name)), join(folder.path, name))
            if isinstance(found, Folder):
                queue.append(found)
            else:
                files.append(found)
    return files, skipped


def remove_junk(files: list[File]) -> list[File]:
    """Drop the files of an archive that `walk_folder` would ignore on disk."""
    environments = {
        file.path[: marker.start()]
        for file in files
        if (marker := _ENVIRONMENT_MARKER.search(file.path))
    }

    @cache
    def is_junk(path: str) -> bool:
        folder, slash, name = path.rpartition("/")
        if name.lower() in names.ENVIRONMENT_PARTS and folder + slash in environments:
            return True
        return names.is_junk(name) or (bool(folder) and is_junk(folder))

    def should_keep(file: File) -> bool:
        # Keep unsafe paths, and ignore the names below the depth limit. The caller rejects both.
        within_limit = "/".join(file.path.split("/")[: limits.FOLDER_DEPTH + 1])
        return names.escapes_root(file.path) or not is_junk(within_limit)

    return [file for file in files if should_keep(file)]


def _list_names(folder: Folder) -> list[str]:
    with os.scandir(folder.disk_path) as entries:
        found = [entry.name for entry in islice(entries, limits.ARCHIVE_ENTRIES)]
    if any(map(_ENVIRONMENT_MARKER.fullmatch, found)):
        found = [name for name in found if name.lower() not in names.ENVIRONMENT_PARTS]
    return sorted(name for name in found if not names.is_junk(name))


def _open_safely(disk_path: str, flags: int) -> int:
    return os.open(disk_path, flags | _SAFE_OPEN_FLAGS)


def _describe_os_error(error: OSError) -> str:
    # The whole error would reveal the absolute path.
    return f"cannot be read ({error.strerror})"
