"""The process that guests are forked from.

The supervisor first sends a `ZygoteConfig` as a line of JSON, and the zygote answers `ready`. After
that, each command is a number:

- A number with four file descriptors attached asks for a new guest. It is the guest's user id, or
  0 to keep the zygote's user. The guest itself responds, on its request socket.
- A number on its own is the process id of a guest to end. The response is the guest's exit code.
"""

import _socket  # The `socket` module is much slower to import.
import contextlib
import gc
import importlib
import json
import os
import resource
import struct
import sys
from collections.abc import Callable, Mapping
from typing import NoReturn

from . import confine, kernel, scratch
from .config import PACKET_BYTES, ZygoteConfig

assert sys.platform == "linux"

_ServeFunction = Callable[[int, int, Mapping[str, str], bool], NoReturn]
"""The type of `guest.server.serve`."""

_PRELOADED_MODULES = ("bisect", "copy", "dataclasses", "heapq", "string")
"""So many submissions import these that it is faster to import them once, before forking."""
_DESCRIPTORS = struct.Struct("4i")


def main(serve: _ServeFunction) -> NoReturn:
    """Run commands until the supervisor disconnects. Then end all guests, clean up and exit."""
    for name in _PRELOADED_MODULES:
        importlib.import_module(name)
    control_socket = _socket.socket(fileno=os.dup(0))
    config = _receive_config(control_socket)
    guests: set[int] = set()
    try:
        _prepare_interpreter(config)
        _drop_privileges(config)
        confinement = confine.Confinement(config)
        gc.freeze()  # Otherwise garbage collection in a guest would copy every page of memory.
        _run_commands(control_socket, confinement, config, serve, guests)
    except Exception as error:
        with contextlib.suppress(OSError):
            control_socket.send(f"{type(error).__name__}: {error}".encode())
    finally:
        for pid in guests:
            _end_guest(pid)
        if not config.in_container:
            scratch.remove(config.scratch_root)
        os._exit(0)


def _receive_config(control_socket: _socket.socket) -> ZygoteConfig:
    line = bytearray()
    while not line.endswith(b"\n"):
        packet = control_socket.recv(PACKET_BYTES)
        if not packet:  # This zygote was started early, and was never needed.
            sys.exit()
        line += packet
    return ZygoteConfig(**json.loads(line))


def _prepare_interpreter(config: ZygoteConfig) -> None:
    """Set up the state that every guest inherits."""
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.umask(0o077)
    # A new guest must be able to open `seccomp.HANDSHAKE_FD`.
    _, hard_limit = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(hard_limit, 1024), hard_limit))
    if "cloudpickle" in config.packages:  # An adapter uses it, so every guest would import it.
        sys.path.append(config.packages["cloudpickle"])
        importlib.import_module("cloudpickle")
        sys.path.pop()
    sys.dont_write_bytecode = True
    os.environ["SANDBOX_MEMORY_MB"] = str(config.memory_mb)  # java.Dockerfile uses this.
    os.environ.setdefault("PATH", os.path.dirname(sys.executable))
    if config.packages and not config.in_container:
        os.environ["PYTHONPATH"] = os.pathsep.join(sorted(set(config.packages.values())))


def _drop_privileges(config: ZygoteConfig) -> None:
    kernel.prctl(kernel.PR_SET_NO_NEW_PRIVS, 1)
    kernel.prctl(kernel.PR_SET_CHILD_SUBREAPER, 1)  # So `_end_guest` can wait for orphans too.
    if not config.uid_isolation:
        kernel.drop_capabilities()
        os.stat(os.__file__)  # This fails if root could reach Python only through a capability.
    kernel.prctl(kernel.PR_SET_DUMPABLE, 0)


def _run_commands(
    control_socket: _socket.socket,
    confinement: confine.Confinement,
    config: ZygoteConfig,
    serve: _ServeFunction,
    guests: set[int],
) -> None:
    """Fork and end guests until the socket closes. `guests` holds the ids of the live ones."""
    control_socket.send(b"ready")
    while True:
        command, ancillary, _, _ = control_socket.recvmsg(32, _socket.CMSG_SPACE(_DESCRIPTORS.size))
        if not command:
            return
        if not ancillary:
            pid = int(command)
            guests.remove(pid)
            control_socket.send(b"%d" % _end_guest(pid))
            continue
        _, _, packed_descriptors = ancillary[0]
        descriptors = _DESCRIPTORS.unpack(packed_descriptors)
        pid = os.fork()
        if pid == 0:
            try:
                control_socket.close()
                confinement.enter(int(command), *descriptors)
                serve(confine.REQUEST_FD, confine.REPLY_FD, config.packages, True)
            finally:
                os._exit(1)
        guests.add(pid)
        for descriptor in descriptors:
            os.close(descriptor)


def _end_guest(pid: int) -> int:
    """Kill a guest's process group, wait until all of it is gone, and return the exit code.

    The kernel cannot reuse the guest's id until then, so no other process can get these signals.
    """
    os.kill(pid, kernel.SIGKILL)
    with contextlib.suppress(ProcessLookupError):
        os.killpg(pid, kernel.SIGKILL)
    _, status = os.waitpid(pid, 0)
    with contextlib.suppress(ChildProcessError):
        while True:
            os.waitpid(-pid, 0)
    return os.waitstatus_to_exitcode(status)
