"""Turns a fork of the zygote into a confined guest."""

import _socket  # The `socket` module is much slower to import.
import contextlib
import errno
import os
import resource
import struct
import sys

from . import kernel, landlock, seccomp
from .config import ZygoteConfig

assert sys.platform == "linux"

# The numbers are high, so that a careless os.write in the student's code does not hit them.
REQUEST_FD = 100
REPLY_FD = 101

_MAX_OPEN_FILES = 128
_EXTRA_ADDRESS_SPACE_MB = 512
"""Address space beyond the memory limit, for program code and for memory that is only reserved."""
_LISTENER_IS_TAKEN = (
    "Linux allows a process only one seccomp listener, and another program already holds it. "
    "WSL 2 does this when its networking is mirrored. There, set networkingMode=nat in the file "
    ".wslconfig in your Windows user folder, and run `wsl --shutdown`. Elsewhere, run the grader "
    "outside the container or the tool that holds the listener, or use Docker."
)


class Confinement:
    """The restrictions on a guest. The zygote builds them once, and each fork enters them."""

    def __init__(self, config: ZygoteConfig) -> None:
        self._config = config
        self._zygote_pid = os.getpid()
        self._landlock_rules = landlock.Rules(config) if config.landlock_version else None
        self._supervised_filter = seccomp.Filter(config, supervised=True)
        # If the kernel cannot notify the supervisor, something else must limit the number of
        # processes: the container, or RLIMIT_NPROC for a guest that has its own user id.
        self._fallback_filter = None
        if config.in_container or config.uid_isolation:
            self._fallback_filter = seccomp.Filter(config, supervised=False)
        self._resource_limits = _choose_resource_limits(config)

    def enter(
        self, uid: int, request_fd: int, reply_fd: int, output_fd: int, scratch_fd: int
    ) -> None:
        """Confine this process, and send its id and its seccomp listener to the supervisor.

        If `uid` is 0, the process keeps its user. On failure, the supervisor gets the error.
        """
        os.dup2(request_fd, seccomp.HANDSHAKE_FD, inheritable=False)
        handshake = _socket.socket(_socket.AF_UNIX, _socket.SOCK_STREAM, 0, seccomp.HANDSHAKE_FD)
        try:
            self._isolate_process(uid, scratch_fd)
            _arrange_descriptors(reply_fd, output_fd)
            for kind, limit in self._resource_limits.items():
                resource.setrlimit(kind, (limit, limit))
            listeners = self._install_seccomp_filter()
        except OSError as error:
            handshake.send(str(error).encode())
            raise
        rights = [
            (_socket.SOL_SOCKET, _socket.SCM_RIGHTS, struct.pack("i", fd)) for fd in listeners
        ]
        handshake.sendmsg([b"%d" % os.getpid()], rights)
        handshake.close()
        for listener in listeners:
            os.close(listener)

    def _isolate_process(self, uid: int, scratch_fd: int) -> None:
        """Give this process its own process group, folder and user, and apply Landlock."""
        os.setsid()
        os.fchdir(scratch_fd)
        os.environ["HOME"] = os.environ["TMPDIR"] = os.getcwd()
        if uid:
            _switch_user(uid)
        # These two settings come after the change of user, because that resets them.
        kernel.prctl(kernel.PR_SET_PDEATHSIG, kernel.SIGKILL)
        kernel.prctl(kernel.PR_SET_DUMPABLE, 1)  # This lets the supervisor see its open files.
        _raise_oom_score()
        if os.getppid() != self._zygote_pid:
            raise OSError("the zygote process has exited")
        if self._config.allow_subprocesses:
            # The guest adopts its orphaned descendants, so their CPU time is still counted.
            kernel.prctl(kernel.PR_SET_CHILD_SUBREAPER, 1)
        if self._landlock_rules:
            self._landlock_rules.apply(scratch_fd)

    def _install_seccomp_filter(self) -> list[int]:
        try:
            return self._supervised_filter.install()
        except OSError as error:
            if self._fallback_filter:
                return self._fallback_filter.install()
            if error.errno == errno.EBUSY:
                raise OSError(_LISTENER_IS_TAKEN) from error
            raise


def _raise_oom_score() -> None:
    """Ask the kernel to kill this process before any other if memory runs out."""
    with contextlib.suppress(OSError):
        descriptor = os.open("/proc/self/oom_score_adj", os.O_WRONLY)
        os.write(descriptor, b"1000")


def _arrange_descriptors(reply_fd: int, output_fd: int) -> None:
    """Move the guest's descriptors to their fixed numbers, and close the zygote's."""
    os.dup2(output_fd, 1)
    os.dup2(output_fd, 2)
    os.dup2(reply_fd, REPLY_FD, inheritable=False)
    os.dup2(seccomp.HANDSHAKE_FD, REQUEST_FD, inheritable=False)
    os.closerange(3, REQUEST_FD)
    os.closerange(REPLY_FD + 1, seccomp.HANDSHAKE_FD)


def _switch_user(uid: int) -> None:
    """Give up root, and become the user and the group with this id."""
    os.setgroups([])
    os.setresgid(uid, uid, uid)
    os.setresuid(uid, uid, uid)
    kernel.drop_capabilities()


def _choose_resource_limits(config: ZygoteConfig) -> dict[int, int]:
    """Return a guest's rlimits. None of them is above the hard limit of this process."""
    limits = {
        resource.RLIMIT_DATA: config.memory_mb << 20,
        resource.RLIMIT_FSIZE: config.scratch_mb << 20,
        resource.RLIMIT_NOFILE: _MAX_OPEN_FILES,
        resource.RLIMIT_CPU: config.cpu_seconds,
        resource.RLIMIT_CORE: 1,  # Unlike 0, this also stops a dump from going to a crash reporter.
    }
    # A JVM in a container reserves gigabytes of address space that it never uses.
    if not (config.in_container and config.allow_subprocesses):
        limits[resource.RLIMIT_AS] = (config.memory_mb + _EXTRA_ADDRESS_SPACE_MB) << 20
    if config.uid_isolation:
        limits[resource.RLIMIT_NPROC] = 2 * config.max_tasks
    for kind, limit in limits.items():
        _, hard_limit = resource.getrlimit(kind)
        if 0 <= hard_limit < limit:  # A negative value means that there is no limit.
            limits[kind] = hard_limit
    return limits
