"""Measures and removes scratch folders, whatever depth and modes a guest has given them."""

import contextlib
import errno
import os

_MAX_ENTRIES = 2_000
_BLOCK_BYTES = 4096


def is_over_limit(folder: str, max_bytes: int) -> bool:
    """Return whether a folder holds more than `max_bytes`, or too many entries to count quickly."""
    pending = [folder]
    total_bytes = 0
    entry_count = 0
    while pending:
        try:
            with os.scandir(_make_accessible(pending.pop())) as entries:
                for entry in entries:
                    entry_count += 1
                    with contextlib.suppress(FileNotFoundError):
                        size = entry.stat(follow_symlinks=False).st_size
                        total_bytes += size // _BLOCK_BYTES * _BLOCK_BYTES
                    if entry_count > _MAX_ENTRIES or total_bytes > max_bytes:
                        return True
                    if entry.is_dir(follow_symlinks=False):
                        pending.append(entry.path)
        except OSError as error:
            # These two errors only mean that the guest has just removed or replaced the folder.
            if error.errno not in (errno.ENOENT, errno.ENOTDIR):
                return True
    return total_bytes > max_bytes


def remove(folder: str) -> None:
    """Remove as much of a folder as possible. No process may still be writing to it."""
    # Each subfolder is first moved to the top, so that no path or stack grows with the depth.
    pending = [folder]
    with contextlib.suppress(OSError):
        while pending:
            current = pending.pop()
            with os.scandir(_make_accessible(current)) as listing:
                entries = list(listing)
            for entry in entries:
                if entry.is_dir(follow_symlinks=False):
                    new_path = f"{folder}/{os.urandom(12).hex()}"
                    os.rename(_make_accessible(entry.path), new_path)
                    pending.append(new_path)
                else:
                    os.unlink(entry.path)
            if current != folder:
                os.rmdir(current)
        os.rmdir(folder)


def _make_accessible(folder: str) -> str:
    # A guest cannot create links, so it cannot redirect this chmod to a path outside its folder.
    if not os.access(folder, os.R_OK | os.W_OK | os.X_OK):
        os.chmod(folder, 0o700)
    return folder
