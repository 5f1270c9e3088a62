"""Stands in for Landlock, for root in a throw-away container: each guest is a user of its own.

File modes are then all that stands between a guest and the answers, so they are checked first.
"""

import grp
import os
import pwd
import shlex
import socket
import stat
import sys
from collections.abc import Iterator
from contextlib import ExitStack, suppress

from ..interface import SandboxError
from . import policy

assert sys.platform == "linux"

_USERS = range(61_000, 65_000)
"""Above the ids of accounts, and among those that a user namespace maps."""
_SYSTEM = ("/proc", "/sys")


def reserve_user(until_closed: ExitStack) -> int:
    """An id that no account has, and no living guest of any grader in this container."""
    taken = {account.pw_uid for account in pwd.getpwall()} | {g.gr_gid for g in grp.getgrall()}
    token = until_closed.enter_context(socket.socket(socket.AF_UNIX))
    for user in (user for user in _USERS if user not in taken):
        with suppress(OSError):
            token.bind(f"\0grader-guest-{user}")  # a lock that leaves no file behind
            return user
    raise SandboxError("No user id is free for the submission.")


def verify(secrets: list[str], home: str) -> None:
    """Raise unless a stranger can run Python, reach no secret and write nowhere."""
    for path in (policy.standard_library(), policy.PYTHON, home):
        if barrier := _barrier(os.path.dirname(path)):
            raise SandboxError(
                f"Without Landlock the submission runs as another user, who cannot reach {path} "
                f"because {barrier} is closed. Move it to where every user can."
            )
    if exposed := [path for path in secrets if not _closed(path)]:
        raise SandboxError(
            "Without Landlock the submission runs as another user, who could read what must be "
            f"secret. Run: chmod o= {shlex.join(exposed)}"
        )
    if writable := sorted(_writable("/")):
        raise SandboxError(
            "Without Landlock the submission runs as another user, who could write outside its "
            f"scratch folder. Run: chmod o-w {shlex.join(writable[:20])}"
        )


def _barrier(folder: str) -> str | None:
    """A folder on the way to this one, or itself, that others may not pass through."""
    while folder != "/":
        if os.path.exists(folder) and not os.stat(folder).st_mode & stat.S_IXOTH:
            return folder
        folder = os.path.dirname(folder)
    return None


def _closed(path: str) -> bool:
    """A secret that does not exist yet is closed only if the way to it is."""
    if _barrier(os.path.dirname(path)):
        return True
    return os.path.exists(path) and not os.stat(path).st_mode & stat.S_IRWXO


def _writable(folder: str) -> Iterator[str]:
    try:
        entries = [(entry.path, entry.stat(follow_symlinks=False)) for entry in os.scandir(folder)]
    except OSError:
        return
    for path, status in entries:
        is_folder = stat.S_ISDIR(status.st_mode)
        if path in _SYSTEM or not (is_folder or stat.S_ISREG(status.st_mode)):
            continue
        if status.st_mode & stat.S_IWOTH and not os.statvfs(path).f_flag & os.ST_RDONLY:
            yield path
        elif is_folder and status.st_mode & stat.S_IXOTH:
            yield from _writable(path)
