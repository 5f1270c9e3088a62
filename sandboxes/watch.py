"""Holds a guest process to its limits from outside, trusting nothing that it reports.

Limits count CPU time and time asleep, never the clock on the wall, so a busy host changes no grade.
"""

import time
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from .guest import OUT_OF_MEMORY
from .interface import Exchange, Limits, Stop

TICK = 0.05
_WORTH_A_LOOK = 0.01
MAX_REPLY_BYTES = 16 << 20
"""For all the replies of one exchange."""


class Usage(NamedTuple):
    """A process and its descendants, as the operating system sees them."""

    cpu_seconds: float
    runnable: bool
    """Running, or waiting for a core or the disk."""
    excess: Stop | None = None
    """A limit other than time that has been passed."""


class Child(Protocol):
    """The few things that differ between ways of starting a process."""

    def send(self, data: bytes) -> None:
        """Queue data for the request channel, without blocking."""

    def receive(self, timeout: float) -> bytes | None:
        """Data from the reply channel: None if none came in time, empty once it has closed."""

    def pause(self) -> None:
        """Keep it from running until the next `send`, since nobody is watching."""

    def output(self) -> bytes:
        """What was printed since the last time, up to the cap."""

    def usage(self) -> Usage: ...

    def kill(self) -> int:
        """End it, if it still runs. Returns its exit code, or its signal's number negated."""

    def close(self) -> None: ...


class WatchedLink:
    """A Link to a Child."""

    def __init__(self, child: Child, limits: Limits) -> None:
        self._child = child
        self._limits = limits
        self._stop: Stop | None = None
        self._cpu = self._blocked = 0.0
        self._unwatched = 0.0
        """How long it has run since the last look. Many short exchanges add up."""

    def exchange(self, requests: bytes, seconds: Sequence[float]) -> Exchange:
        if self._stop:
            return Exchange(b"", self._stop)
        self._child.send(requests)
        replies = bytearray()
        stop = self._stop = self._collect(replies, seconds)
        if stop:
            self._child.kill()
        return Exchange(bytes(replies), stop, self._child.output())

    def close(self) -> None:
        self._child.close()

    def _collect(self, replies: bytearray, seconds: Sequence[float]) -> Stop | None:
        answered = 0
        call_began: tuple[float, float] | None = None
        looked = time.monotonic() - self._unwatched
        while True:
            # Looks keep to our clock. Just after a guest has written, it would always seem busy.
            data = self._child.receive(max(0, looked + TICK - time.monotonic()))
            if data == b"":
                return _ending(self._child.kill())
            if data:
                replies += data
                answered += data.count(b"\n")
                if len(replies) > MAX_REPLY_BYTES:
                    return Stop("garbled")
                if answered >= len(seconds):
                    self._unwatched = time.monotonic() - looked
                    return self._finish(replies)
                if b"\n" in data or b"\r" in data:
                    call_began = None
            if (elapsed := time.monotonic() - looked) < TICK:
                continue
            looked += elapsed
            if stop := self._look(elapsed):
                return stop
            # A call's clocks start at the first look after it began, which errs in its favour.
            cpu, blocked = call_began = call_began or (self._cpu, self._blocked)
            if self._cpu - cpu > seconds[answered]:
                return Stop("time")
            if self._blocked - blocked > self._limits.blocked_seconds:
                return Stop("blocked")

    def _finish(self, replies: bytearray) -> Stop | None:
        """Look once more, so that a limit binds however the looks happened to fall."""
        self._child.pause()
        if self._unwatched < _WORTH_A_LOOK:
            return None
        self._unwatched = 0.0
        if stop := self._look(0):
            del replies[max(replies.rfind(b"\n", 0, -1), replies.rfind(b"\r")) + 1 :]
        return stop

    def _look(self, elapsed: float) -> Stop | None:
        usage = self._child.usage()
        if not usage.runnable:
            # If we were held up ourselves, one look says little about the time in between.
            self._blocked += max(0, min(elapsed, 2 * TICK) - (usage.cpu_seconds - self._cpu))
        self._cpu = max(self._cpu, usage.cpu_seconds)
        if max(self._cpu, self._blocked) > self._limits.total_seconds:
            return usage.excess or Stop("total")
        return usage.excess


def _ending(code: int) -> Stop:
    if code == OUT_OF_MEMORY:
        return Stop("memory")
    return Stop("signal", -code) if code < 0 else Stop("exit", code)
