"""Rules on a guest's clones and kills, which wait in the kernel for our word, and on its usage.

RLIMIT_NPROC does not bind root, and counts all of any other user's processes, so it will not do.
Each ruling rests on numbers in registers, which the guest cannot change while it waits.
"""

import contextlib
import errno
import fcntl
import os
import signal
import struct
import sys
import time

from ..interface import Limits, Stop
from ..watch import TICK, Usage
from . import family, scratch, syscalls

assert sys.platform == "linux"

_RECEIVE, _SEND = 0xC0502100, 0xC0182101
# The kernel takes these arguments as 32-bit integers, whatever the rest of each register holds.
_QUESTION = struct.Struct("<Q8xi12x i4x i4x i4x 24x")
_ANSWER = struct.Struct("QqiI")
_GO_AHEAD = 1
_CLONE_THREAD = 0x10000


class Overseer:
    """For one guest."""

    def __init__(self, guest: int, folder: str, limits: Limits) -> None:
        self._guest, self._folder, self._limits = guest, folder, limits
        self.family = family.Family(guest, may_fork=limits.processes > 1)
        self.signals_sent: set[int] = set()
        self.excess: Stop | None = None
        self._disk_waits = 0
        """A slow disk is forgiven, but not for ever: fsync and vfork can make one at will."""

    def rule(self, listener: int) -> None:
        """Answer one question. A clone past the limit gets no answer, and sets `excess`."""
        question = bytearray(_QUESTION.size)
        with contextlib.suppress(FileNotFoundError, InterruptedError):  # it was withdrawn
            fcntl.ioctl(listener, _RECEIVE, question)
            ticket, number, first, second, third = _QUESTION.unpack(question)
            if number == syscalls.NUMBERS["tgkill"]:
                allowed = self._may_signal(second, third)
            elif number in (syscalls.NUMBERS["kill"], syscalls.NUMBERS["tkill"]):
                allowed = self._may_signal(first, second)
            else:
                thread = number == syscalls.NUMBERS["clone"] and bool(first & _CLONE_THREAD)
                if not (allowed := self._admit(thread, not thread)):
                    return
            verdict = (0, _GO_AHEAD) if allowed else (-errno.EPERM, 0)
            fcntl.ioctl(listener, _SEND, _ANSWER.pack(ticket, 0, *verdict))

    def _may_signal(self, target: int, number: int) -> bool:
        within = target in (0, -self._guest) or self.family.has(target)
        if allowed := within and number != signal.SIGCONT:  # which would undo our SIGSTOP
            self.signals_sent.add(number)
        return allowed

    def _admit(self, threads: int, forks: int) -> bool:
        for _ in range(10):
            if not self._too_many(self.family.processes(), threads, forks):
                return True
            time.sleep(0.01)  # a thread that has been joined may not have quite gone
        self.excess = Stop("processes")
        return False

    def _too_many(self, processes: dict[int, family.Task], threads: int, forks: int) -> bool:
        threads += sum(process.threads - 1 for process in processes.values())
        return threads > self._limits.threads or len(processes) + forks > self._limits.processes

    def usage(self) -> Usage:
        processes = self.family.processes()
        living = [threads for p in processes.values() if (threads := family.live_threads(p))]
        everyone = [thread for threads in living for thread in threads]
        runnable = any(thread.state == "R" for thread in everyone)
        if not runnable and any(map(family.awaits_storage, everyone)):
            self._disk_waits += 1
            runnable = self._disk_waits * TICK < self._limits.total_seconds
        if self._too_many(processes, 0, 0):
            self._admit(0, 0)
        excess = self.excess or self._excess([threads[0] for threads in living])
        return Usage(self.family.cpu_seconds(processes), runnable, excess)

    def _excess(self, living: list[family.Task]) -> Stop | None:
        if sum(map(family.memory_bytes, living)) > self._limits.memory_mb << 20:
            return Stop("memory")
        room = self._limits.scratch_mb << 20
        deleted: dict[int, int] = {}
        for task in living:
            deleted |= family.deleted_files(task, os.path.basename(self._folder), room)
        return Stop("disk") if scratch.exceeds(self._folder, room - sum(deleted.values())) else None
