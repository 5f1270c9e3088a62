"""The settings that the supervisor sends to the zygote when it starts."""

from typing import NamedTuple

PACKET_BYTES = 4096
"""The settings are sent in packets of this size. They can be larger than a socket's buffer."""


class ZygoteConfig(NamedTuple):
    """How to confine guests. A guest can find this in its memory, so it holds nothing secret."""

    scratch_root: str
    """The folder that holds the guests' scratch folders."""
    landlock_version: int
    """The Landlock ABI version to use, or 0 to run without Landlock."""
    uid_isolation: bool
    """Whether each guest runs as its own user, in place of Landlock."""
    in_container: bool
    """Whether this is the grader's own container, which has a read-only root and cgroup limits."""
    allowed_roots: list[str]
    """The files and folders that a guest has access to. It may list any folder under them."""
    readable_paths: list[str]
    """The parts of `allowed_roots` whose files a guest may read. The secrets are left out."""
    packages: dict[str, str]
    """Maps each allowed third-party package to the folder that holds it."""
    allow_subprocesses: bool
    """Whether a guest may fork and exec."""
    memory_mb: int
    scratch_mb: int
    cpu_seconds: int
    """The kernel's limit on CPU time, in case the supervisor fails to stop a guest."""
    max_tasks: int
    """The limit on threads and processes together."""
