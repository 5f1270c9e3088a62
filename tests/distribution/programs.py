"""Run the grader and other programs in an environment that is the same on every machine."""

import os
import subprocess

from tests.commands import run

_REMOVED_VARIABLES = ("GITHUB_", "PYTEST_", "NO_COLOR", "FORCE_COLOR", "COLUMNS")


def make_environment(**variables):
    """Return os.environ plus `variables`, without what CI, pytest or a terminal has added."""
    kept = {
        name: value for name, value in os.environ.items() if not name.startswith(_REMOVED_VARIABLES)
    }
    return kept | {name: str(value) for name, value in variables.items()}


def run_grader(*arguments, cwd=".", **variables):
    """Run a `grader` command in this process."""
    return run(*arguments, cwd=cwd, env=make_environment(**variables))


def run_program(*command, cwd=None, **variables):
    """Run any program in a new process, and capture its output."""
    return subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=make_environment(**{"PYTHONIOENCODING": "utf-8"} | variables),
        capture_output=True,
        encoding="utf-8",
        errors="replace",
        check=False,
    )
