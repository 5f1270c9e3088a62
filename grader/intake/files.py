"""Files that are listed but not yet read, and the walk that lists a folder's."""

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
from grader.intake.limits import Rejected

LINK = "is a link, and links are not followed"
SPECIAL = "is not a regular file"

# A file may have become a link or a pipe since it was listed.
_CAREFULLY = getattr(os, "O_NOFOLLOW", 0) | getattr(os, "O_NONBLOCK", 0)
_ENVIRONMENT_MARK = re.compile(r"(?<![^/])(?:pyvenv\.cfg|conda-meta)(?![^/])")


class Packed(Protocol):
    """Content inside an archive."""

    def unpack(self, size: int) -> bytes:
        """Exactly `size` bytes, or ValueError."""


@dataclass(frozen=True, slots=True)
class File:
    """One file of a submission."""

    path: str
    """As handed in, with forward slashes. It is never used to open or to create anything."""
    size: int = 0
    content: str | bytes | Packed = b""
    """A string is a place on disk."""
    fault: str = ""
    """Why it cannot be read, as the end of a sentence that starts with its name."""

    def at(self, path: str) -> "File":
        return replace(self, path=path)

    def read(self, limit: int) -> bytes:
        if self.fault:
            raise self.rejected(self.fault)
        if self.size > limit:
            raise self.rejected(f"is larger than the limit of {limits.megabytes(limit)}")
        if isinstance(self.content, bytes):
            return self.content
        try:
            if isinstance(self.content, str):
                with open(self.content, "rb", opener=_open_carefully) as stream:
                    return stream.read(self.size) or b""
            return self.content.unpack(self.size)
        except OSError as error:
            raise self.rejected(_unreadable(error)) from error
        except ValueError as error:
            raise self.rejected("cannot be unpacked: the archive is damaged") from error

    def rejected(self, cause: str) -> Rejected:
        return Rejected(f"{names.shown(self.path)} {cause}.")


@dataclass(frozen=True, slots=True)
class Folder:
    """A folder on disk whose files belong under `path` in a submission."""

    path: str
    place: str


def look_at(place: str, path: str) -> File | Folder:
    """Whatever is at a place on disk, without opening it or following a link."""
    try:
        status = os.lstat(place)
    except OSError as error:
        return File(path, fault=_unreadable(error))
    # Windows' junctions are links that pass for folders. Its cloud files have other tags.
    if stat.S_ISLNK(status.st_mode) or getattr(status, "st_reparse_tag", 0) == 0xA0000003:
        return File(path, fault=LINK)
    if stat.S_ISDIR(status.st_mode):
        return Folder(path, place)
    if stat.S_ISREG(status.st_mode):
        return File(path, status.st_size, place)
    return File(path, fault=SPECIAL)


def find(place: str, path: str) -> File | None:
    """The file at a relative path under a folder, or the link that stands in the way."""
    if names.escapes(path) or not names.is_portable(path):
        return None
    found: File | Folder = Folder("", place)
    for name in path.split("/"):
        if isinstance(found, File):
            return found if found.fault else None
        inner = str(Path(found.place, name))
        if not os.path.lexists(inner):
            return None
        found = look_at(inner, join(found.path, name))
    return found if isinstance(found, File) else None


def walk(top: Folder) -> tuple[list[File], list[str]]:
    """A folder's files less junk, and a sentence for each folder that the limits kept us out of.

    Breadth first, so that a big data folder cannot crowd out the work above it.
    """
    files: list[File] = []
    unsearched: list[str] = []
    room = limits.FILES
    queue = deque([top])
    while queue:
        folder = queue.popleft()
        label = names.shown(f"{folder.path}/") if folder.path else "The folder"
        if folder.path.count("/") >= limits.FOLDER_DEPTH:
            unsearched.append(f"{label} lies past the limit of {limits.FOLDER_DEPTH} folders deep.")
            continue
        try:
            inside = _names_in(folder)
        except OSError as error:
            unsearched.append(f"{label} {_unreadable(error)}.")
            continue
        if len(inside) > room:
            unsearched.append(f"{label} goes past the limit of {limits.FILES:,} files.")
            continue
        room -= len(inside)
        for name in inside:
            found = look_at(str(Path(folder.place, name)), join(folder.path, name))
            if isinstance(found, Folder):
                queue.append(found)
            else:
                files.append(found)
    return files, unsearched


def without_junk(files: list[File]) -> list[File]:
    """What `walk` would have listed, had these files of an archive been on disk."""
    environments = {
        file.path[: mark.start()] for file in files if (mark := _ENVIRONMENT_MARK.search(file.path))
    }

    @cache
    def is_junk(path: str) -> bool:
        folder, slash, name = path.rpartition("/")
        if name.lower() in names.ENVIRONMENT_PARTS and folder + slash in environments:
            return True
        return names.is_junk(name) or (bool(folder) and is_junk(folder))

    def head(path: str) -> str:
        """Anything deeper is past the limit, whatever it is called."""
        return "/".join(path.split("/")[: limits.FOLDER_DEPTH + 1])

    return [file for file in files if names.escapes(file.path) or not is_junk(head(file.path))]


def _names_in(folder: Folder) -> list[str]:
    with os.scandir(folder.place) as entries:
        found = [entry.name for entry in islice(entries, limits.ARCHIVE_ENTRIES)]
    if any(map(_ENVIRONMENT_MARK.fullmatch, found)):
        found = [name for name in found if name.lower() not in names.ENVIRONMENT_PARTS]
    return sorted(name for name in found if not names.is_junk(name))


def _open_carefully(place: str, flags: int) -> int:
    return os.open(place, flags | _CAREFULLY)


def _unreadable(error: OSError) -> str:
    # Not the error itself, which holds the absolute path.
    return f"cannot be read ({error.strerror})"
