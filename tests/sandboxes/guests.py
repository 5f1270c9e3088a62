"""Helpers that run snippets of Python as a submission, in any back end."""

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

CONFINED_SANDBOXES = ["native", pytest.param("docker", marks=pytest.mark.system)]
UNCONFINED = "none"
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="the native sandbox needs Linux")

_FAIL_WITH_ENOSYS = {"action": "SCMP_ACT_ERRNO", "errnoRet": 38}
DENY_LANDLOCK = {"names": ["landlock_create_ruleset"], **_FAIL_WITH_ENOSYS}
DENY_SECCOMP_LISTENER = {
    "names": ["seccomp"],
    "args": [{"index": 1, "value": 8, "op": "SCMP_CMP_EQ"}],
    **_FAIL_WITH_ENOSYS,
}


def make_seccomp_option(*rules):
    """Return a Docker security option that makes the kernel seem to lack a feature."""
    return "seccomp=" + json.dumps({"defaultAction": "SCMP_ACT_ALLOW", "syscalls": rules})


@contextmanager
def reserve_closed_port():
    """Yield a local port that belongs to this test and refuses connections."""
    with socket.socket() as unused:
        unused.bind(("127.0.0.1", 0))
        yield unused.getsockname()[1]


def wait_until(condition):
    """Wait for something that another process does."""
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


_SUBMISSION = b"""
import ctypes, os, sys, time
def run(source, variables):
    globals().update(variables, result=None)
    exec(source, globals())
    return result
"""


class SnippetGuest:
    """A guest that runs snippets. Keyword arguments become the snippet's global variables."""

    def __init__(self, process):
        self.process = process

    def send(self, source, seconds=20, **variables):
        """Run a snippet, and return the raw `Replies`."""
        request = call_request("run", [textwrap.dedent(source), variables])
        return self.process.ask([request], [seconds])

    def run(self, source, **variables):
        """Return the snippet's `result`. The snippet must not raise."""
        reply = self._get_reply(source, variables)
        assert not reply.raised, reply.raised
        return reply.value

    def try_run(self, source, **variables):
        """Return the snippet's `result`, or None after an OSError. It must raise nothing else."""
        reply = self._get_reply(source, variables)
        assert not reply.raised or "OSError" in reply.raised.kinds, reply.raised
        return reply.value

    def run_until_stop(self, source, seconds=20, **variables):
        """Return the kind of `Stop` that ended the guest, or None if the snippet finished."""
        lines, stop, _ = self.send(source, seconds, **variables)
        assert not any(read_reply(line).raised for line in lines), lines
        return stop.kind if stop else None

    def _get_reply(self, source, variables):
        lines, stop, _ = self.send(source, **variables)
        assert stop is None
        return read_reply(lines[0])


class SnippetSession:
    """A sandbox session whose guests run snippets."""

    def __init__(self, sandbox_name, session, limits):
        self.sandbox_name = sandbox_name
        self.is_confined = sandbox_name != UNCONFINED
        self._launcher = Launcher(session, Code({"main.py": _SUBMISSION}, ["main.py"]), limits)

    @contextmanager
    def start_guest(self, capture=False):
        with self._launcher.start(explain=capture) as process:
            yield SnippetGuest(process)


@contextmanager
def open_session(request, sandbox_name, limits=None, **settings):
    """Open a back end, and yield a `SnippetSession`. `settings` are fields of `Environment`."""
    if sandbox_name == "docker":
        request.getfixturevalue("docker_engine")
    environment = Environment(limits or Limits(), **settings)
    with (
        closing(open_sandbox(sandbox_name, environment)) as sandbox,
        sandbox.session(environment) as session,
    ):
        yield SnippetSession(sandbox_name, session, environment.limits)
