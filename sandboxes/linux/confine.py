"""Turns a fork of the zygote into a guest."""

import _socket
import contextlib
import os
import resource
import struct
import sys

from . import kernel, landlock, seccomp
from .plan import Plan

assert sys.platform == "linux"

REQUESTS, REPLIES = 100, 101
"""Past the low numbers, to which a careless os.write might go."""
OPEN_FILES = 128
_SIGKILL = 9
_CODE_AND_RESERVED_MB = 512


class Confinement:
    """Does all that can be done ahead of the fork."""

    def __init__(self, plan: Plan, stranger_needed: bool) -> None:
        self._plan = plan
        self._zygote = os.getpid()
        self._rules = landlock.Rules(plan) if plan.landlock else None
        self._supervised = seccomp.Filter(plan, supervised=True)
        # Something else must then count processes: the container, or RLIMIT_NPROC.
        counted = plan.contained or stranger_needed
        self._unsupervised = seccomp.Filter(plan, supervised=False) if counted else None
        self._limits = _resource_limits(plan, stranger_needed)

    def enter(self, user: int, channel: int, replies: int, prints: int, scratch: int) -> None:
        """Confine this process, and tell the supervisor its id. `user` is 0 to keep the user."""
        os.dup2(channel, seccomp.HANDOVER, inheritable=False)
        handover = _socket.socket(_socket.AF_UNIX, _socket.SOCK_STREAM, 0, seccomp.HANDOVER)
        try:
            self._restrict(user, scratch)
            _keep_only(replies, prints)
            for kind, limit in self._limits.items():
                resource.setrlimit(kind, (limit, limit))
            listeners = self._install_filter()
        except OSError as error:
            handover.send(str(error).encode())
            raise
        rights = [(_socket.SOL_SOCKET, _socket.SCM_RIGHTS, struct.pack("i", n)) for n in listeners]
        handover.sendmsg([b"%d" % os.getpid()], rights)
        handover.close()
        for listener in listeners:
            os.close(listener)

    def _restrict(self, user: int, scratch: int) -> None:
        os.setsid()
        os.fchdir(scratch)
        os.environ["HOME"] = os.environ["TMPDIR"] = os.getcwd()
        if user:
            _become(user)
        # After the change of user, which resets them.
        kernel.prctl(kernel.SET_PDEATHSIG, _SIGKILL)
        kernel.prctl(kernel.SET_DUMPABLE, 1)  # lets the supervisor see its open files
        _volunteer()
        if os.getppid() != self._zygote:
            raise OSError("the zygote has gone")
        if self._plan.programs:
            kernel.prctl(kernel.SET_CHILD_SUBREAPER, 1)  # keeps orphans' CPU time in the family
        if self._rules:
            self._rules.apply(scratch)

    def _install_filter(self) -> list[int]:
        try:
            return self._supervised.install()
        except OSError:
            if not self._unsupervised:
                raise
            return self._unsupervised.install()


def _volunteer() -> None:
    """If memory runs out, the kernel is to kill a guest before anything else."""
    with contextlib.suppress(OSError):
        score = os.open("/proc/self/oom_score_adj", os.O_WRONLY)
        os.write(score, b"1000")


def _keep_only(replies: int, prints: int) -> None:
    os.dup2(prints, 1)
    os.dup2(prints, 2)
    os.dup2(replies, REPLIES, inheritable=False)
    os.dup2(seccomp.HANDOVER, REQUESTS, inheritable=False)
    os.closerange(3, REQUESTS)
    os.closerange(REPLIES + 1, seccomp.HANDOVER)


def _become(user: int) -> None:
    """Give up root for a user and group of this number."""
    os.setgroups([])
    os.setresgid(user, user, user)
    os.setresuid(user, user, user)
    kernel.drop_capabilities()


def _resource_limits(plan: Plan, own_user: bool) -> dict[int, int]:
    limits = {
        resource.RLIMIT_DATA: plan.memory_mb << 20,
        resource.RLIMIT_FSIZE: plan.scratch_mb << 20,
        resource.RLIMIT_NOFILE: OPEN_FILES,
        resource.RLIMIT_CPU: plan.cpu_seconds,
        resource.RLIMIT_CORE: 1,  # unlike 0, this also keeps a dump from a crash reporter
    }
    if not (plan.contained and plan.programs):  # a JVM reserves gigabytes that it never uses
        limits[resource.RLIMIT_AS] = (plan.memory_mb + _CODE_AND_RESERVED_MB) << 20
    if own_user:
        limits[resource.RLIMIT_NPROC] = 2 * plan.tasks
    for kind, limit in limits.items():
        if 0 <= (ceiling := resource.getrlimit(kind)[1]) < limit:
            limits[kind] = ceiling
    return limits
