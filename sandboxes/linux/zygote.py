"""The process that guests are forked from.

After the Plan, an order is a number.
With descriptors it asks for a guest, and is the user to run it as, or 0.
Alone it names a guest to end, and the answer is the exit code.
"""

import _socket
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
from .plan import Plan

assert sys.platform == "linux"

Serve = Callable[[int, int, Mapping[str, str], bool], NoReturn]

_SIGKILL = 9
_POPULAR = ("bisect", "copy", "dataclasses", "heapq", "string")
"""Modules that so many submissions import that it pays to load them once."""


def main(serve: Serve) -> NoReturn:
    for name in _POPULAR:
        importlib.import_module(name)
    orders = _socket.socket(fileno=os.dup(0))
    plan = Plan(**json.loads(orders.recv(1 << 20) or sys.exit()))
    guests: set[int] = set()
    try:
        _serve_orders(orders, _prepare(plan), plan, serve, guests)
    except Exception as error:
        with contextlib.suppress(OSError):
            orders.send(f"{type(error).__name__}: {error}".encode())
    finally:
        for guest in guests:
            _end(guest)
        if not plan.contained:
            scratch.remove(plan.home)
        os._exit(0)


def _prepare(plan: Plan) -> confine.Confinement:
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.umask(0o077)
    most = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    resource.setrlimit(resource.RLIMIT_NOFILE, (min(most, 1024), most))
    if "cloudpickle" in plan.packages:  # an adapter's, so every guest would import it
        sys.path.append(plan.packages["cloudpickle"])
        importlib.import_module("cloudpickle")
        sys.path.pop()
    sys.dont_write_bytecode = True
    os.environ["SANDBOX_MEMORY_MB"] = str(plan.memory_mb)
    os.environ.setdefault("PATH", os.path.dirname(sys.executable))
    if plan.packages and not plan.contained:
        os.environ["PYTHONPATH"] = os.pathsep.join(sorted(set(plan.packages.values())))

    kernel.prctl(kernel.SET_NO_NEW_PRIVS, 1)
    kernel.prctl(kernel.SET_CHILD_SUBREAPER, 1)
    strangers = not plan.landlock and not plan.contained
    if not strangers:
        kernel.drop_capabilities()
        os.stat(os.__file__)  # root may have needed a capability to reach Python
    kernel.prctl(kernel.SET_DUMPABLE, 0)
    confinement = confine.Confinement(plan, strangers)
    gc.freeze()  # so that a guest's collections do not copy every page
    return confinement


def _serve_orders(
    orders: _socket.socket,
    confinement: confine.Confinement,
    plan: Plan,
    serve: Serve,
    guests: set[int],
) -> None:
    orders.send(b"ready")
    while True:
        order, rights, _, _ = orders.recvmsg(32, _socket.CMSG_SPACE(16))
        if not order:
            return
        if not rights:
            guests.remove(int(order))
            orders.send(b"%d" % _end(int(order)))
            continue
        descriptors = struct.unpack("4i", rights[0][2])
        if (guest := os.fork()) == 0:
            try:
                orders.close()
                confinement.enter(int(order), *descriptors)
                serve(confine.REQUESTS, confine.REPLIES, plan.packages, True)
            finally:
                os._exit(1)
        guests.add(guest)
        for descriptor in descriptors:
            os.close(descriptor)


def _end(guest: int) -> int:
    """Returns once nothing of the guest's is left. Until then its id cannot be used again."""
    os.kill(guest, _SIGKILL)
    with contextlib.suppress(ProcessLookupError):
        os.killpg(guest, _SIGKILL)
    _, status = os.waitpid(guest, 0)
    with contextlib.suppress(ChildProcessError):
        while True:
            os.waitpid(-guest, 0)
    return os.waitstatus_to_exitcode(status)
