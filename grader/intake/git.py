"""Read a clone's commit without running git, which would obey the student's configuration."""

import re

from grader.intake.limits import MB, Rejected
from grader.intake.listing import Child

_COMMIT = re.compile(r"[0-9a-f]{40}|[0-9a-f]{64}")
_MOST_HOPS = 5


def is_clone(folder: Child) -> bool:
    return bool(folder.find(".git/HEAD") or folder.find(".git"))


def head_commit(clone: Child) -> str | None:
    """None if there is no commit yet, or if the refs are kept outside the clone."""
    target = _read(clone, "HEAD")
    for _ in range(_MOST_HOPS):
        if not target.startswith("ref: refs/"):
            break
        ref = target.removeprefix("ref: ")
        target = _read(clone, ref) or _packed(clone, ref)
    return target if _COMMIT.fullmatch(target) else None


def _packed(clone: Child, ref: str) -> str:
    lines = (line.partition(" ") for line in _read(clone, "packed-refs").splitlines())
    return next((commit for commit, _, name in lines if name == ref), "")


def _read(clone: Child, path: str) -> str:
    file = clone.find(f".git/{path}")
    try:
        return file.read(10 * MB).decode(errors="replace").strip() if file else ""
    except Rejected:
        return ""
