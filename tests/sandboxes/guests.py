"""Runs snippets of Python as a submission, in any back end."""

import json
import socket
import sys
import textwrap
import time
from contextlib import closing, contextmanager

import pytest

from sandboxes.choose import open_sandbox
from sandboxes.client import Code, Launcher, call_request, read_reply
from sandboxes.interface import Environment, Limits

SANDBOXES = ["native", "docker"]
GUARD_OFF = "none"
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="the native sandbox needs Linux")


def make_seccomp_option(*rules):
    """A Docker security option that makes the kernel seem to lack something."""
    return "seccomp=" + json.dumps({"defaultAction": "SCMP_ACT_ALLOW", "syscalls": rules})


_ENOSYS = {"action": "SCMP_ACT_ERRNO", "errnoRet": 38}
DENY_LANDLOCK = {"names": ["landlock_create_ruleset"], **_ENOSYS}
DENY_SECCOMP_LISTENER = {
    "names": ["seccomp"],
    "args": [{"index": 1, "value": 8, "op": "SCMP_CMP_EQ"}],
    **_ENOSYS,
}


@contextmanager
def closed_port():
    """A local port that is ours and refuses connections."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


def eventually(condition):
    """Wait for something that another process does."""
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


_RUNNER = b"""
import ctypes, os, sys, time
def run(source, given):
    globals().update(given, result=None)
    exec(source, globals())
    return result
"""


class Guest:
    def __init__(self, process):
        self.process = process

    def ask(self, source, seconds=20, **given):
        request = call_request("run", [textwrap.dedent(source), given])
        return self.process.ask([request], [seconds])

    def attempt(self, source, **given):
        """The snippet's `result`, or None if the system refused. Other errors are the test's."""
        reply = self._reply(source, given)
        assert not reply.raised or "OSError" in reply.raised.kinds, reply.raised
        return reply.value

    def value(self, source, **given):
        reply = self._reply(source, given)
        assert not reply.raised, reply.raised
        return reply.value

    def stop(self, source, seconds=20, **given):
        """The kind of limit that it met, or None."""
        lines, stop, _ = self.ask(source, seconds, **given)
        assert not any(read_reply(line).raised for line in lines), lines
        return stop and stop.kind

    def _reply(self, source, given):
        lines, stop, _ = self.ask(source, **given)
        assert stop is None
        return read_reply(lines[0])


class Box:
    """One submission's session. `with box.guest() as guest` starts a fresh process."""

    def __init__(self, name, session, limits):
        self.name, self.session = name, session
        self.guarded = name != GUARD_OFF
        self._launcher = Launcher(session, Code({"main.py": _RUNNER}, ["main.py"]), limits)

    @contextmanager
    def guest(self, capture=False):
        with self._launcher.start(explain=capture) as process:
            yield Guest(process)


@contextmanager
def open_box(request, name, limits=None, **settings):
    if name == "docker":
        request.getfixturevalue("docker_engine")
    environment = Environment(limits or Limits(), **settings)
    with closing(open_sandbox(name, environment)) as box, box.session(environment) as session:
        yield Box(name, session, environment.limits)
