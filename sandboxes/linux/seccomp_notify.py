"""Allows or denies a guest's clone and kill calls, which wait in the kernel for the answer.

See seccomp_unotify(2). RLIMIT_NPROC cannot do this job: it does not apply to root, and for any
other user it counts all of that user's processes.

Each decision depends only on the values in registers, which the guest cannot change while it waits.
"""

import contextlib
import errno
import fcntl
import signal
import struct
import sys

from . import process_tree, syscall_numbers, usage

assert sys.platform == "linux"

_IOCTL_NOTIF_RECV = 0xC0502100
_IOCTL_NOTIF_SEND = 0xC0182101
_NOTIFICATION = struct.Struct("<Q8xi12x i4x i4x i4x 24x")
"""`struct seccomp_notif`: its id, the system call's number, and the first three arguments.

The kernel reads these arguments as 32-bit integers, so the rest of each register is ignored.
"""
_RESPONSE = struct.Struct("QqiI")
"""`struct seccomp_notif_resp`: the id, a return value, an error number and flags."""
_FLAG_CONTINUE = 1
_CLONE_THREAD = 0x10000


class NotificationHandler:
    """Answers the seccomp notifications of one guest."""

    def __init__(self, tree: process_tree.ProcessTree, meter: usage.UsageMeter) -> None:
        self._tree = tree
        self._meter = meter
        self.signals_sent: set[int] = set()
        """The signals that the guest has sent to its own processes."""

    def handle(self, listener: int) -> None:
        """Answer one notification.

        A clone that would exceed the limit gets no answer. The meter records it, and the guest is
        ended at the next sample.
        """
        numbers = syscall_numbers.BY_NAME
        notification = bytearray(_NOTIFICATION.size)
        # These errors mean that the guest was interrupted or killed while it waited.
        with contextlib.suppress(FileNotFoundError, InterruptedError):
            fcntl.ioctl(listener, _IOCTL_NOTIF_RECV, notification)
            notification_id, number, *args = _NOTIFICATION.unpack(notification)
            if number == numbers["tgkill"]:
                allowed = self._approve_signal(target=args[1], signal_number=args[2])
            elif number in (numbers["kill"], numbers["tkill"]):
                allowed = self._approve_signal(target=args[0], signal_number=args[1])
            else:
                if number == numbers["clone"] and args[0] & _CLONE_THREAD:
                    allowed = self._meter.check_task_limits(new_threads=1)
                else:
                    allowed = self._meter.check_task_limits(new_processes=1)
                if not allowed:
                    return
            error, flags = (0, _FLAG_CONTINUE) if allowed else (-errno.EPERM, 0)
            response = _RESPONSE.pack(notification_id, 0, error, flags)
            fcntl.ioctl(listener, _IOCTL_NOTIF_SEND, response)

    def _approve_signal(self, target: int, signal_number: int) -> bool:
        """Return whether the guest may send a signal, and record the signal if it may."""
        is_own_group = target in (0, -self._tree.leader)
        if not is_own_group and not self._tree.contains(target):
            return False
        if signal_number == signal.SIGCONT:  # It would undo the supervisor's SIGSTOP.
            return False
        self.signals_sent.add(signal_number)
        return True
