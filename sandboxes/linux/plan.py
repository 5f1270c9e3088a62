"""What the supervisor tells the zygote, once."""

from typing import NamedTuple


class Plan(NamedTuple):
    """Guests can find it in memory, so it holds nothing secret."""

    home: str
    """Holds the scratch folders. The zygote removes it when it ends."""
    landlock: int
    """The version of Landlock, or 0 to do without."""
    trees: list[str]
    """The files and folders in which a guest may read."""
    readable: list[str]
    """The same, less the secrets that lie inside them."""
    packages: dict[str, str]
    contained: bool
    """In our own container, where the root is read-only and a cgroup is the last resort."""
    programs: bool
    """Whether a guest may fork and exec."""
    memory_mb: int
    scratch_mb: int
    cpu_seconds: int
    tasks: int
    """Threads and processes together."""
