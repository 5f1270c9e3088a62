"""Plans what guests may do, keeps a zygote running, and asks it for guests."""

import math
import os
import shutil
import sys
from collections.abc import Mapping, Sequence

from ..interface import Limits, Link, SandboxError
from ..watch import WatchedLink
from . import child, launch, policy, strangers
from .plan import Plan

assert sys.platform == "linux"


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
        guest = child.Guest(self._zygote, self._limits, self._contained)
        try:
            guest.start(self._zygote.home, self._strangers, capture)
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

    def _start(self) -> launch.Zygote:
        zygote = launch.Zygote()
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
