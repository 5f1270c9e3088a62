"""The system calls that a guest may make, as a seccomp program. Any other fails with EPERM."""

import errno
import fcntl
import mmap
import os
import resource
import struct
import sys
import termios
from collections.abc import Iterable

from . import kernel, syscalls
from .plan import Plan

assert sys.platform == "linux"

HANDOVER = 999
"""The one descriptor that sendmsg works on. Once closed it is past RLIMIT_NOFILE, and gone."""

_LOAD, _AND, _EQUALS, _AT_LEAST, _ABOVE, _RETURN = 0x20, 0x54, 0x15, 0x35, 0x25, 0x06
_NUMBER, _ARCH, _ARGUMENTS = 0, 4, 16
_FIRST_MODERN_CALL = 424
_SET_MODE_FILTER, _NEW_LISTENER = 1, 8

_SIGCHLD, _CLONE_VM, _CLONE_VFORK = 17, 0x100, 0x4000
# SETTLS, PARENT_SETTID, CHILD_CLEARTID, DETACHED and CHILD_SETTID: a C library's bookkeeping.
_CLONE_TIDS = 0x80000 | 0x100000 | 0x200000 | 0x400000 | 0x1000000
# VM, FS, FILES, SIGHAND, THREAD and SYSVSEM, as pthread_create asks for.
_CLONE_THREAD = _CLONE_VM | 0x200 | 0x400 | 0x800 | 0x10000 | 0x40000
_AF_UNIX, _SOCK_STREAM, _PR_SET_NAME = 1, 1, 15

Code = list[bytes]


def _op(code: int, value: int, if_true: int = 0, if_false: int = 0) -> bytes:
    return struct.pack("HBBI", code, if_true, if_false, value & 0xFFFFFFFF)


def _fail(code: int) -> Code:
    return [_op(_RETURN, 0x00050000 | code)]


_ALLOW = [_op(_RETURN, 0x7FFF0000)]
_ASK = [_op(_RETURN, 0x7FC00000)]
_KILL = [_op(_RETURN, 0x80000000)]
_DENY = _fail(errno.EPERM)


def _when(argument: int, values: Iterable[int], then: Code, mask: int = -1) -> Code:
    """Do `then` if the argument's low half, masked, is one of the values; otherwise go on."""
    *others, last = values
    return [
        _op(_LOAD, _ARGUMENTS + 8 * argument),
        *([_op(_AND, mask)] if mask != -1 else []),
        *(_op(_EQUALS, value, len(others) - index) for index, value in enumerate(others)),
        _op(_EQUALS, last, 0, len(then)),
        *then,
    ]


def _conditions(plan: Plan, supervised: bool) -> dict[str, Code]:
    # A signal can interrupt a question, which a shell's fork does not expect. So in a container,
    # where the cgroup caps them anyway, programs start unasked and are counted afterwards.
    start = _ASK if supervised and not (plan.contained and plan.programs) else _ALLOW
    # Before its third version Landlock does not see truncation, even by an open for reading.
    truncating = [os.O_TRUNC, os.O_TRUNC | os.O_ACCMODE]
    # Such memory can be unmapped piece by piece and still be held, where no limit counts it.
    shared_memory = mmap.MAP_SHARED | mmap.MAP_ANONYMOUS
    # No locks, which guests could signal with, and no owners, which would be sent signals.
    commands = [fcntl.F_DUPFD, fcntl.F_DUPFD_CLOEXEC]
    commands += [fcntl.F_GETFD, fcntl.F_SETFD, fcntl.F_GETFL, fcntl.F_SETFL]
    controls = [termios.FIOCLEX, termios.FIONCLEX, termios.FIONBIO, termios.FIONREAD]
    rules = {
        "open": _when(1, truncating, _DENY, os.O_TRUNC | os.O_ACCMODE) + _ALLOW,
        "openat": _when(2, truncating, _DENY, os.O_TRUNC | os.O_ACCMODE) + _ALLOW,
        "mmap": _when(3, [shared_memory], _DENY, shared_memory) + _ALLOW,
        "fcntl": _when(1, commands, _ALLOW) + _DENY,
        "ioctl": _when(1, controls, _ALLOW) + _fail(errno.ENOTTY),
        # Lowering RLIMIT_CPU would bring on a SIGKILL that seems to come from outside.
        "prlimit64": _when(1, [resource.RLIMIT_CPU], _DENY) + _when(0, [0], _ALLOW) + _DENY,
        "prctl": _when(0, [_PR_SET_NAME], _ALLOW) + _DENY,
        # For asyncio. Unlike a datagram pair, a stream pair cannot be pointed elsewhere.
        "socketpair": _when(0, [_AF_UNIX], _when(1, [_SOCK_STREAM], _ALLOW, 0xF) + _DENY) + _DENY,
        "sendmsg": _when(0, [HANDOVER], _ALLOW) + _DENY,
        "clone": _when(0, [_CLONE_THREAD], start, ~_CLONE_TIDS) + _DENY,
    }
    if supervised:
        rules |= {"kill": _ASK, "tgkill": _ASK, "tkill": _ASK}
    if plan.programs:
        forking = _when(0, [_SIGCHLD], start, ~(_CLONE_TIDS | _CLONE_VM | _CLONE_VFORK))
        rules |= {"clone": forking + rules["clone"], "fork": start, "vfork": start}
        rules |= {"execve": _ALLOW}
    if plan.programs and plan.contained:
        # A linker needs these. Landlock ignores modes, but here a guest owns nothing else.
        rules |= dict.fromkeys(("chmod", "fchmod", "fchmodat", "umask"), _ALLOW)
    return rules


def _runs(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """The first and last of each consecutive run. A short program is quick to install."""
    known = set(numbers)
    firsts = sorted(n for n in known if n - 1 not in known)
    return list(zip(firsts, sorted(n for n in known if n + 1 not in known), strict=True))


def _program(plan: Plan, supervised: bool) -> bytes:
    assert syscalls.ARCH
    code = [_op(_LOAD, _ARCH), _op(_EQUALS, syscalls.ARCH, 1), *_KILL, _op(_LOAD, _NUMBER)]
    for name, rule in _conditions(plan, supervised).items():
        if name in syscalls.NUMBERS:
            code += [_op(_EQUALS, syscalls.NUMBERS[name], 0, len(rule)), *rule]
    runs = _runs(syscalls.HARMLESS.values())
    for index, (first, last) in enumerate(runs):
        after = 2 * (len(runs) - index - 1)  # instructions between this run and the verdicts
        code += [_op(_AT_LEAST, first, 0, after + 1), _op(_ABOVE, last, 0, after + 3)]
    # ENOSYS for new calls, such as clone3, makes the C library try the old ones.
    code += [_op(_AT_LEAST, _FIRST_MODERN_CALL, 1), *_DENY, *_fail(errno.ENOSYS), *_ALLOW]
    return b"".join(code)


class Filter:
    """Built in the zygote, and installed in each guest.

    If it is `supervised`, the supervisor is asked about each clone and kill. If not, clones are
    allowed, for some other limit to count, and kills are refused.
    """

    def __init__(self, plan: Plan, supervised: bool) -> None:
        self._supervised = supervised
        self._code = _program(plan, supervised)
        self._header = struct.pack("HP", len(self._code) // 8, kernel.address(self._code))

    def install(self) -> list[int]:
        """Returns the descriptor on which the questions arrive, if there is one."""
        flags = _NEW_LISTENER if self._supervised else 0
        listener = kernel.call("seccomp", _SET_MODE_FILTER, flags, self._header)
        return [listener] if self._supervised else []
