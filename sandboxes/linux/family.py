"""Measures a guest and all that it started, through /proc."""

import contextlib
import os
import sys
from typing import NamedTuple

assert sys.platform == "linux"

_TICKS = os.sysconf("SC_CLK_TCK")
_PAGE = os.sysconf("SC_PAGE_SIZE")


class Task(NamedTuple):
    """A process or a thread."""

    folder: str
    state: str
    own_seconds: float
    reaped_seconds: float
    threads: int
    born: int


def read_task(folder: str) -> Task | None:
    # The name comes first, in brackets, and may hold anything.
    fields = _read(f"{folder}/stat").rpartition(b")")[2].split()
    if not fields:
        return None
    user, system, reaped_user, reaped_system = map(int, fields[11:15])
    own, reaped = (user + system) / _TICKS, (reaped_user + reaped_system) / _TICKS
    return Task(folder, fields[0].decode(), own, reaped, int(fields[17]), int(fields[19]))


class Family:
    """A guest's process group."""

    def __init__(self, leader: int, may_fork: bool) -> None:
        self._leader, self._may_fork = leader, may_fork
        self._seen: dict[tuple[int, int], float] = {}

    def has(self, task: int) -> bool:
        try:
            return task > 0 and os.getpgid(task) == self._leader
        except OSError:
            return False

    def ended(self) -> bool:
        leader = read_task(f"/proc/{self._leader}")
        return not leader or (leader.state in "ZX" and leader.threads <= 1)

    def processes(self) -> dict[int, Task]:
        ids = [self._leader]
        if self._may_fork:
            ids = [int(n) for n in os.listdir("/proc") if n.isdigit() and self.has(int(n))]
        found = {pid: task for pid in ids if (task := read_task(f"/proc/{pid}"))}
        # Rounded up, or a chain of brief processes could run for ever at no cost.
        self._seen |= {(p, t.born): max(t.own_seconds, 1 / _TICKS) for p, t in found.items()}
        return found

    def cpu_seconds(self, processes: dict[int, Task]) -> float:
        """The kernel forgets the time of a child whose parent ignores SIGCHLD. We do not."""
        counted = sum(task.own_seconds + task.reaped_seconds for task in processes.values())
        return max(counted, sum(self._seen.values()))


def live_threads(process: Task) -> list[Task]:
    """The first thread may have ended, and then /proc shows nothing of the others under it."""
    threads: list[Task | None] = [process]
    if process.threads > 1:
        threads = [read_task(path) for path in _entries(f"{process.folder}/task")]
    return [thread for thread in threads if thread and thread.state not in "ZX"]


def awaits_storage(thread: Task) -> bool:
    """A wait for FUSE, on which rootless Docker may keep its images, passes for ordinary sleep."""
    place = _read(f"{thread.folder}/wchan")
    return thread.state == "D" or place.startswith((b"request_wait_answer", b"fuse_", b"__fuse_"))


def memory_bytes(task: Task) -> int:
    """What is resident, other than files, which the kernel can drop."""
    pages = _read(f"{task.folder}/statm").split()
    return (int(pages[1]) - int(pages[2])) * _PAGE if pages else 0


def deleted_files(task: Task, scratch: str, largest: int) -> dict[int, int]:
    """By inode, the sizes of files that have no name but still take room.

    The size of one that is only mapped cannot be learnt, so it counts as the largest.
    """
    sizes = {}
    for line in _read(f"{task.folder}/maps").splitlines():
        if line.endswith(b" (deleted)") and os.fsencode(scratch) in line:
            sizes[int(line.split()[4])] = largest
    for path in _entries(f"{task.folder}/fd"):
        with contextlib.suppress(OSError):
            if os.readlink(path).endswith(" (deleted)"):
                status = os.stat(path)
                sizes[status.st_ino] = status.st_size
    return sizes


def oom_kills() -> int:
    """How many processes this container's memory limit has killed."""
    report = _read("/sys/fs/cgroup/memory.events")
    words = (report or _read("/sys/fs/cgroup/memory/memory.oom_control")).split()
    return int(words[words.index(b"oom_kill") + 1]) if b"oom_kill" in words else 0


def _read(path: str) -> bytes:
    try:
        with open(path, "rb", buffering=0) as file:
            return file.read()
    except (FileNotFoundError, ProcessLookupError, PermissionError):
        return b""


def _entries(folder: str) -> list[str]:
    try:
        return [f"{folder}/{name}" for name in os.listdir(folder)]
    except (FileNotFoundError, ProcessLookupError, PermissionError):
        return []
