"""Keeps a zygote running, and asks it for guests."""

import contextlib
import fcntl
import glob
import json
import math
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence

from ..interface import Limits, Link, SandboxError
from ..watch import WatchedLink
from . import child, policy, scratch, strangers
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


class Supervisor:
    """An `interface.Session` that can be used again after `end_guests`.

    `landlock` is the version to use. `contained` says that this process is the warden.
    """

    def __init__(
        self,
        limits: Limits,
        packages: Mapping[str, str],
        secrets: Sequence[str],
        landlock: int,
        contained: bool = False,
    ) -> None:
        self._limits, self._packages, self._secrets = limits, packages, secrets
        self._landlock, self._contained = landlock, contained
        self._strangers = not landlock and not contained
        self._guests: list[child.Guest] = []
        self._spawned = 0
        self._zygote = self._start()

    def spawn(self, capture: bool) -> Link:
        try:
            guest = self._spawn(capture)
        except OSError:
            self._zygote.close()
            self._zygote = self._start()
            try:
                guest = self._spawn(capture)
            except OSError as error:
                raise SandboxError(f"Cannot start a confined process: {error}") from error
        self._guests = [*(other for other in self._guests if not other.closed), guest]
        return WatchedLink(guest, self._limits)

    def _spawn(self, capture: bool) -> child.Guest:
        self._spawned += 1
        guest = child.Guest(self._zygote, self._limits, self._contained)
        user = strangers.user_for(self._spawned) if self._strangers else 0
        try:
            guest.start(self._zygote.home, user, capture)
        except BaseException:
            guest.close()
            raise
        return guest

    def end_guests(self) -> None:
        while self._guests:
            self._guests.pop().close()

    def close(self) -> None:
        self.end_guests()
        self._zygote.close()

    def _start(self) -> "_Zygote":
        zygote = _Zygote()
        try:
            zygote.make_home(self._contained)
            zygote.start(self._plan(zygote.home))
        except BaseException as error:
            zygote.close()
            if isinstance(error, OSError):
                raise SandboxError(f"Cannot start the sandbox: {error}") from error
            raise
        return zygote

    def _plan(self, home: str) -> Plan:
        packages = dict(self._packages)
        if self._contained:
            trees = readable = policy.image_trees()
        else:
            trees = policy.host_trees()
            entries = policy.package_entries(packages)
            shelf = self._shelve(entries, home)
            packages = dict.fromkeys(packages, shelf)
            granted = [shelf, *map(os.path.realpath, entries)]
            readable = [*policy.without(trees, policy.secrets(trees, self._secrets)), *granted]
            trees += granted
        if self._strangers:
            strangers.verify([*map(os.path.realpath, self._secrets), policy.INSTALLED_IN], home)
            os.chmod(home, 0o711)
        limits = self._limits
        return Plan(
            home=home,
            landlock=self._landlock,
            trees=trees,
            readable=readable,
            packages=packages,
            contained=self._contained,
            programs=limits.processes > 1,
            memory_mb=limits.memory_mb,
            scratch_mb=limits.scratch_mb,
            cpu_seconds=math.ceil(2 * limits.total_seconds) + 10,  # in case nobody is watching
            tasks=limits.threads + limits.processes,
        )

    def _shelve(self, entries: list[str], home: str) -> str:
        """A folder with the allowed packages alone, for a Python that a guest starts too."""
        shelf = f"{home}/packages"
        os.mkdir(shelf)
        for entry in entries:
            place = f"{shelf}/{os.path.basename(entry)}"
            if not self._strangers:
                os.symlink(entry, place)
            else:  # the originals lie beside the answers, closed to a stranger
                (shutil.copytree if os.path.isdir(entry) else shutil.copy)(entry, place)
        os.chmod(shelf, 0o755)
        return shelf


class _Zygote:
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
        # The environment of a container is its image's. The grader's may hold passwords.
        passed = os.environ if plan.contained else ["LD_LIBRARY_PATH"]
        environment = {name: os.environ[name] for name in passed if name in os.environ}
        environment |= _SETTINGS | {"SANDBOX_MEMORY_MB": str(plan.memory_mb)}
        self._orders, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        with theirs:
            self._resources.callback(self._orders.close)
            process = subprocess.Popen(
                [policy.PYTHON, "-S", os.path.dirname(os.path.abspath(__file__))],
                stdin=theirs,
                stdout=subprocess.DEVNULL,
                env=environment,
                cwd="/",
                start_new_session=True,  # so that it outlives a Ctrl-C, to clear up
            )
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
