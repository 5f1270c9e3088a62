"""The supervisor's end of a zygote: its process, its socket and its home folder."""

import contextlib
import fcntl
import glob
import json
import os
import signal
import socket
import subprocess
import sys
import tempfile
import time

from ..interface import SandboxError
from . import policy, scratch
from .plan import Plan

assert sys.platform == "linux"

_PREFIX = "grader-sandbox-"
_SETTINGS = {
    "LANG": "C.UTF-8",
    "PYTHONHASHSEED": "0",
    "PYTHONUTF8": "1",
    "MALLOC_ARENA_MAX": "1",  # or each thread would reserve 64 MB
    "OPENBLAS_NUM_THREADS": "1",
}
_EARLY: list[tuple[socket.socket, subprocess.Popen[bytes]]] = []


def start_early() -> None:
    """Let the next zygote's interpreter start while this process does other things.

    If it is never used, it ends when this process does.
    """
    with contextlib.suppress(OSError):
        _EARLY.append(_start_interpreter(contained=False))


def _start_interpreter(contained: bool) -> tuple[socket.socket, subprocess.Popen[bytes]]:
    # The environment of a container is its image's. The grader's may hold passwords.
    passed = os.environ if contained else ["LD_LIBRARY_PATH"]
    ours, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
    with theirs:
        return ours, subprocess.Popen(
            [policy.PYTHON, "-S", os.path.dirname(os.path.abspath(__file__))],
            stdin=theirs.fileno(),
            stdout=subprocess.DEVNULL,
            env={name: os.environ[name] for name in passed if name in os.environ} | _SETTINGS,
            cwd="/",
            start_new_session=True,  # so that it outlives a Ctrl-C, to clear up
        )


class Zygote:
    """A `child.Parent`."""

    def __init__(self) -> None:
        self._resources = contextlib.ExitStack()

    def make_home(self, contained: bool) -> None:
        if contained:
            self.home = "/scratch"  # root's own, so that no guest can list it or change its mode
            return
        _sweep()
        self.home = os.path.realpath(tempfile.mkdtemp(prefix=_PREFIX))
        lock = os.open(self.home, os.O_RDONLY)
        self._resources.callback(os.close, lock)
        self._resources.callback(scratch.remove, self.home)
        fcntl.flock(lock, fcntl.LOCK_EX)

    def start(self, plan: Plan) -> None:
        self._orders, process = _EARLY.pop() if _EARLY else _start_interpreter(plan.contained)
        self._resources.callback(self._orders.close)
        self._resources.callback(process.wait)
        self._resources.callback(self._hang_up)
        self._orders.send(json.dumps(plan._asdict()).encode())
        if (answer := self._orders.recv(1000)) != b"ready":
            raise OSError(answer.decode(errors="replace") or f"{policy.PYTHON} did not start")

    def _hang_up(self) -> None:
        with contextlib.suppress(OSError):
            self._orders.shutdown(socket.SHUT_RDWR)  # closing is not enough if we have forked

    def fork(self, user: int, descriptors: list[int]) -> None:
        socket.send_fds(self._orders, [b"%d" % user], descriptors)

    def end(self, guest: int) -> int:
        try:
            self._orders.send(b"%d" % guest)
            return int(self._orders.recv(1000))
        except (OSError, ValueError) as error:
            with contextlib.suppress(OSError):
                os.killpg(guest, signal.SIGKILL)
            raise SandboxError(
                "The process that starts sandboxes was ended from outside. Grade it again."
            ) from error
        except BaseException:
            self._hang_up()  # its answer would be taken for the next guest's
            raise

    def close(self) -> None:
        self._resources.close()


def _sweep() -> None:
    """Remove what was left when a grader and its zygote were killed together."""
    for home in glob.glob(f"{glob.escape(tempfile.gettempdir())}/{_PREFIX}*"):
        with contextlib.suppress(OSError), contextlib.ExitStack() as stack:
            lock = os.open(home, os.O_RDONLY | os.O_DIRECTORY | os.O_NOFOLLOW)
            stack.callback(os.close, lock)
            status = os.fstat(lock)
            if status.st_uid == os.getuid() and time.time() - status.st_mtime > 60:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                scratch.remove(home)
