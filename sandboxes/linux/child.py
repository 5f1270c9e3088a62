"""The supervisor's end of one guest: its pipes, its folder and its life."""

import contextlib
import fcntl
import os
import select
import signal
import socket
import sys
import termios
from typing import Protocol

from ..guest import OUT_OF_MEMORY
from ..interface import Limits, SandboxError
from ..watch import Usage
from . import family, overseer, scratch, strangers

assert sys.platform == "linux"

_PIPE_BYTES = 1 << 18
_OPERATORS_SIGNALS = (signal.SIGKILL, signal.SIGTERM, signal.SIGHUP, signal.SIGQUIT)


class Parent(Protocol):
    """The zygote."""

    def fork(self, user: int, descriptors: list[int]) -> None: ...

    def end(self, guest: int) -> int: ...


class Guest:
    """A `watch.Child`."""

    def __init__(self, parent: Parent, limits: Limits, contained: bool) -> None:
        self._parent, self._limits, self._contained = parent, limits, contained
        self._resources = contextlib.ExitStack()
        self._poll = select.poll()
        self._unsent = memoryview(b"")
        self._printed = b""
        self._code: int | None = None
        self._paused = self._hung_up = self._bell_gone = False
        self._oom_kills = family.oom_kills() if contained else 0
        self.closed = False

    def start(self, home: str, stranger: bool, capture: bool) -> None:
        """Have the zygote fork it, and wait until it is confined. Raises OSError."""
        user = strangers.reserve_user(self._resources) if stranger else 0
        # Landlock does not hide a file's size or existence, so no other guest may know this name.
        folder = f"{home}/{os.urandom(12).hex()}"
        os.mkdir(folder, 0o700)
        self._resources.callback(scratch.remove, folder)
        if user:
            os.chown(folder, user, user)
        with contextlib.ExitStack() as theirs:
            self._requests, channel = socket.socketpair()
            self._resources.enter_context(self._requests)
            given = [_closing(theirs, channel.detach())]
            self._replies = self._pipe(theirs, given)
            self._prints = self._pipe(theirs, given) if capture else None
            if not capture:
                given.append(_closing(theirs, os.open(os.devnull, os.O_WRONLY)))
            given.append(_closing(theirs, os.open(folder, os.O_PATH)))
            self._parent.fork(user, given)

        greeting, listeners, _, _ = socket.recv_fds(self._requests, 1000, 1)
        for listener in listeners:
            os.set_inheritable(listener, False)
            self._poll.register(_closing(self._resources, listener), select.POLLIN)
        if not greeting.isdigit():
            raise OSError(greeting.decode(errors="replace") or "the zygote has gone")
        self.pid = int(greeting)
        self._resources.callback(self._end)
        self._overseer = overseer.Overseer(self.pid, folder, self._limits)
        self._requests.setblocking(False)
        # The guest rings for its replies, but could fill a small pipe before it does.
        roomy = fcntl.fcntl(self._replies, fcntl.F_GETPIPE_SZ) >= _PIPE_BYTES
        self._between_replies = 0 if roomy else select.POLLIN
        self._poll.modify(self._replies, self._between_replies)

    def _pipe(self, theirs: contextlib.ExitStack, given: list[int]) -> int:
        ours, other = os.pipe()
        given.append(_closing(theirs, other))
        self._poll.register(_closing(self._resources, ours), select.POLLIN)
        os.set_blocking(ours, False)
        with contextlib.suppress(OSError):
            fcntl.fcntl(ours, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)
        return ours

    def send(self, data: bytes) -> None:
        self._unsent = memoryview(bytes(self._unsent) + data)
        self._write()
        if self._paused:
            self._paused = False
            self._signal(signal.SIGCONT)

    def pause(self) -> None:
        self._paused = True
        self._signal(signal.SIGSTOP)

    def _signal(self, number: int) -> None:
        if self._code is None:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self.pid, number)

    def _write(self) -> None:
        try:
            self._unsent = self._unsent[self._requests.send(self._unsent, socket.MSG_NOSIGNAL) :]
        except BlockingIOError:
            pass
        except ConnectionError:
            self._unsent = memoryview(b"")
        if not self._bell_gone:
            self._poll.register(self._requests, select.POLLIN | select.POLLOUT * bool(self._unsent))

    def receive(self, timeout: float) -> bytes | None:
        if self._code is not None:
            return b""
        for descriptor, event in self._poll.poll(1 if self._hung_up else timeout * 1000):
            if descriptor == self._requests.fileno():
                self._answer_bell(event)
            elif not event & select.POLLIN:
                self._poll.unregister(descriptor)
                self._hung_up |= descriptor == self._replies
            elif descriptor == self._prints:
                self._keep_prints()
            elif descriptor != self._replies and not self._overseer.excess:
                self._overseer.rule(descriptor)
        data = _read(self._replies)
        if data and not self._hung_up:
            # Half a reply is followed closely. Otherwise a guest could idle on a full pipe, and
            # seem busy at each look, because we would just have woken it.
            events = self._between_replies if data.endswith(b"\n") else select.POLLIN
            self._poll.modify(self._replies, events)
        # A closed pipe proves nothing: a guest can close it and live, or die and leave it open.
        if data or not self._overseer.family.ended():
            return data or None
        return _read(self._replies)

    def _answer_bell(self, event: int) -> None:
        if event & select.POLLOUT:
            self._write()
        try:
            self._bell_gone = not self._requests.recv(4096)
        except OSError as error:
            self._bell_gone = not isinstance(error, BlockingIOError)
        if self._bell_gone:
            self._poll.unregister(self._requests)

    def _keep_prints(self) -> None:
        if self._prints is not None:
            room = self._limits.output_kb * 1024 - len(self._printed)
            self._printed += _read(self._prints)[:room]

    def output(self) -> bytes:
        self._keep_prints()
        printed, self._printed = self._printed, b""
        return printed

    def usage(self) -> Usage:
        usage = self._overseer.usage()
        waiting_for_us = any(_is_full(pipe) for pipe in (self._replies, self._prints) if pipe)
        waiting_for_us |= bool(self._unsent) and _is_drained(self._requests)
        return usage._replace(runnable=usage.runnable or waiting_for_us)

    def kill(self) -> int:
        if self._code is not None:
            return self._code
        ended = self._overseer.family.ended()
        code = self._code = self._parent.end(self.pid)
        if ended and -code in _OPERATORS_SIGNALS and -code not in self._overseer.signals_sent:
            if self._contained and family.oom_kills() > self._oom_kills:
                return OUT_OF_MEMORY
            raise SandboxError(
                f"The submission's process was ended from outside by {signal.Signals(-code).name}. "
                "The machine may have run out of memory. Grade it again."
            )
        return code

    def _end(self) -> None:
        if self._code is None:
            self._code = -signal.SIGKILL
            with contextlib.suppress(SandboxError):  # its answers are in, so nothing is lost
                self._parent.end(self.pid)

    def close(self) -> None:
        self.closed = True
        self._resources.close()


def _closing(stack: contextlib.ExitStack, descriptor: int) -> int:
    stack.callback(os.close, descriptor)
    return descriptor


def _is_full(pipe: int) -> bool:
    held = int.from_bytes(fcntl.ioctl(pipe, termios.FIONREAD, bytes(4)), sys.byteorder)
    return 2 * held >= fcntl.fcntl(pipe, fcntl.F_GETPIPE_SZ)  # its pages need not be packed


def _is_drained(requests: socket.socket) -> bool:
    try:
        return not any(fcntl.ioctl(requests, termios.TIOCOUTQ, bytes(4)))
    except OSError:  # not every kernel can say
        return False


def _read(pipe: int) -> bytes:
    try:
        return os.read(pipe, _PIPE_BYTES)
    except BlockingIOError:
        return b""
