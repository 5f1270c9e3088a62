"""Measures and removes folders that a guest has filled, however deep and with whatever modes."""

import contextlib
import errno
import os

MAX_ENTRIES = 2_000
_BLOCK = 4096


def exceeds(folder: str, room: int) -> bool:
    """Whether it holds more than `room` bytes, or more entries than can be counted quickly."""
    folders, entries = [folder], 0
    while folders:
        try:
            with os.scandir(_opened(folders.pop())) as listing:
                for entry in listing:
                    with contextlib.suppress(FileNotFoundError):
                        room -= entry.stat(follow_symlinks=False).st_size // _BLOCK * _BLOCK
                    if (entries := entries + 1) > MAX_ENTRIES or room < 0:
                        return True
                    if entry.is_dir(follow_symlinks=False):
                        folders.append(entry.path)
        except OSError as error:
            if error.errno not in (errno.ENOENT, errno.ENOTDIR):  # those have only just gone
                return True
    return room < 0


def remove(folder: str) -> None:
    """Remove as much as can be. Nothing may still be writing there."""
    # Each subfolder is first moved to the top, so that no path and no stack grows with the depth.
    folders = [folder]
    with contextlib.suppress(OSError):
        while folders:
            current = folders.pop()
            with os.scandir(_opened(current)) as listing:
                entries = list(listing)
            for entry in entries:
                if entry.is_dir(follow_symlinks=False):
                    folders.append(f"{folder}/{os.urandom(12).hex()}")
                    os.rename(_opened(entry.path), folders[-1])
                else:
                    os.unlink(entry.path)
            if current != folder:
                os.rmdir(current)
        os.rmdir(folder)


def _opened(folder: str) -> str:
    # A guest can make no links, so this cannot be led outside.
    if not os.access(folder, os.R_OK | os.W_OK | os.X_OK):
        os.chmod(folder, 0o700)
    return folder
