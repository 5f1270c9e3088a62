"""Run the `grader` command, in this process or in a new one."""

import io
import logging
import os
import subprocess
import sys
from contextlib import chdir, redirect_stderr, redirect_stdout
from unittest.mock import patch

import pytest

from grader.cli.app import run_command

GRADER = [sys.executable, "-m", "grader"]


def run(*arguments, cwd=".", env=None):
    """Run a command in this process, and return what `run_process` would.

    Student code still runs in the real sandbox. `env` replaces the environment.
    """
    arguments = [str(argument) for argument in arguments]
    stdout, stderr = _stream(), _stream()
    with (
        chdir(cwd),
        patch.dict(os.environ, dict(os.environ if env is None else env), clear=True),
        patch.object(sys, "stdin", io.StringIO()),
        patch.object(logging.getLogger(), "handlers", []),
        redirect_stdout(stdout),
        redirect_stderr(stderr),
        pytest.raises(SystemExit) as exited,
    ):
        run_command(arguments)
    code = int(exited.value.code or 0)
    return subprocess.CompletedProcess(arguments, code, _text(stdout), _text(stderr))


def run_process(*arguments, **options):
    """Run a command in a new process. Use it only when the test is about that process."""
    command = [*GRADER, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False, **options)


def _stream():
    return io.TextIOWrapper(io.BytesIO(), "utf-8", errors="backslashreplace", write_through=True)


def _text(stream):
    return stream.buffer.getvalue().decode()
