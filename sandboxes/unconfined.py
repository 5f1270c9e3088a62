"""The `none` back end: a child process with limits on time, memory and output, and no isolation.

It is the one that works everywhere, so it uses threads and psutil, and no fork, select or signal.
"""

import json
import os
import queue
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from .interface import Environment, Limits, Link, SandboxError, Session, Stop
from .packages import locate_packages
from .watch import Usage, WatchedLink

# On Windows a virtual environment's python.exe is only a launcher for this one.
_PYTHON = getattr(sys, "_base_executable", sys.executable)
_GUEST = Path(__file__).with_name("guest")
_PASSED_ON = ("PATH", "SYSTEMROOT", "LD_LIBRARY_PATH")


class Unconfined:
    """For one's own code."""

    name = "none"

    @contextmanager
    def session(self, environment: Environment) -> Iterator[Session]:
        yield _Session(environment.limits, locate_packages(environment.packages))

    def close(self) -> None:
        """Nothing is kept between submissions."""


class _Session:
    def __init__(self, limits: Limits, packages: dict[str, str]) -> None:
        self.limits, self.packages = limits, packages

    def spawn(self, capture: bool) -> Link:
        try:
            return WatchedLink(_Child(self.limits, self.packages, capture), self.limits)
        except OSError as error:
            raise SandboxError(f"Cannot start Python for the submission: {error}") from error


class _Child:
    def __init__(self, limits: Limits, packages: dict[str, str], capture: bool) -> None:
        self.limits = limits
        self.folder = tempfile.TemporaryDirectory(prefix="grader-", ignore_cleanup_errors=True)
        scratch = Path(self.folder.name, "scratch")
        scratch.mkdir()
        # Prints go to a file: unlike a pipe that a thread drains, it is complete when a reply is.
        self.prints = Path(self.folder.name, "prints").open("a+b", buffering=0)  # noqa: SIM115
        self.kept = b""
        environment = {name: os.environ[name] for name in _PASSED_ON if name in os.environ}
        environment |= dict.fromkeys(("TMPDIR", "TEMP", "HOME"), str(scratch))
        self.popen = subprocess.Popen(
            [_PYTHON, "-S", "-X", "utf8", str(_GUEST), json.dumps(packages)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.prints if capture else subprocess.DEVNULL,
            cwd=scratch,
            env=environment | {"PYTHONHASHSEED": "0", "OPENBLAS_NUM_THREADS": "1"},
        )
        self.process = psutil.Process(self.popen.pid)
        self.requests: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        self.replies: queue.Queue[bytes] = queue.Queue(maxsize=4096)
        self.closed = False
        self.start(self.write)
        self.start(self.read)

    def start(self, work: Callable[[], None]) -> None:
        threading.Thread(target=work, daemon=True).start()

    def write(self) -> None:
        assert self.popen.stdin
        with suppress(OSError), self.popen.stdin as pipe:
            while data := self.requests.get():
                pipe.write(data)
                pipe.flush()

    def read(self) -> None:
        assert self.popen.stdout
        with self.popen.stdout as pipe:
            while (data := os.read(pipe.fileno(), 1 << 16)) and not self.closed:
                self.replies.put(data)
        self.replies.put(b"")

    def send(self, data: bytes) -> None:
        self.requests.put(data)

    def receive(self, timeout: float) -> bytes | None:
        try:
            return self.replies.get(timeout=timeout)
        except queue.Empty:
            return None

    def pause(self) -> None:
        """One's own code may run on."""

    def keep_prints(self) -> None:
        self.prints.seek(0)
        self.kept += self.prints.read(self.limits.output_kb * 1024 - len(self.kept))
        self.prints.truncate(0)

    def output(self) -> bytes:
        self.keep_prints()
        kept, self.kept = self.kept, b""
        return kept

    def family(self) -> list[psutil.Process]:
        try:
            # Listing children reads the whole process table, so look only where some may be.
            return [
                self.process,
                *(self.process.children(True) if self.limits.processes > 1 else []),
            ]
        except psutil.Error:
            return []

    def usage(self) -> Usage:
        if os.fstat(self.prints.fileno()).st_size > self.limits.output_kb * 1024:
            self.keep_prints()
        cpu, memory, runnable = 0.0, 0, False
        for process in self.family():
            with suppress(psutil.Error), process.oneshot():
                cpu += sum(process.cpu_times()[:4])
                memory += process.memory_info().rss
                # Only Linux tells a sleeping process from a running one. Elsewhere, time in which
                # it gets no CPU counts as waiting.
                runnable |= psutil.LINUX and process.status() in ("running", "disk-sleep")
        return Usage(
            cpu, runnable, Stop("memory") if memory > self.limits.memory_mb << 20 else None
        )

    def kill(self) -> int:
        for process in self.family()[1:]:
            with suppress(psutil.Error):
                process.kill()
        self.popen.kill()
        return self.popen.wait()

    def close(self) -> None:
        self.kill()
        self.closed = True
        self.requests.put(b"")
        while self.receive(0):
            pass  # so that the reading thread is not left waiting for room
        self.prints.close()
        self.folder.cleanup()
