"""Runs the containment tests for `native` on other kinds of host, each simulated by a container.

By default the project is mounted inside the interpreter's standard library, as in some installs.
"""

import shlex
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.sandboxes.engine import STAND_IN, docker_engine  # noqa: F401
from tests.sandboxes.guests import DENY_LANDLOCK, linux_only, make_seccomp_option

pytestmark = linux_only
STANDARD_LIBRARY = f"/usr/lib/python{sys.version_info.major}.{sys.version_info.minor}"
RUN_TESTS = "python3 -m pytest -q -p no:cacheprovider tests/sandboxes/test_containment.py"
OPEN_SANDBOX = (
    """python3 -c 'from sandboxes.choose import *; open_sandbox("native", Environment())' 2>&1"""
)
WORLD_WRITABLE = "/tmp /var/tmp /dev/shm /dev/mqueue /run/lock"
WRONG_PYTHON = 99


@pytest.fixture
def run_in_container(docker_engine):  # noqa: F811
    """Return a function that runs a shell script, and returns its exit code and its output."""

    def run(script, project=f"{STANDARD_LIBRARY}/site-packages", **options):
        dependencies = f"{project}-2-packages"
        mounts = {Path(__file__).parents[2]: project, sysconfig.get_path("purelib"): dependencies}
        script = f"test -d {STANDARD_LIBRARY}/json || exit {WRONG_PYTHON}; {script}"
        container = docker_engine.containers.run(
            STAND_IN,
            ["timeout", "600", "sh", "-c", script],
            volumes=[f"{source}:{target}:ro" for source, target in mounts.items()],
            working_dir=project,
            environment={"PYTHONPATH": dependencies, "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1"},
            network_mode="none",
            tmpfs={"/tmp": ""},  # The engine's own storage can be very slow.
            detach=True,
            **options,
        )
        try:
            code = container.wait()["StatusCode"]
            output = container.logs().decode()
        finally:
            container.remove(force=True)
        if code == WRONG_PYTHON:
            pytest.skip("the stand-in image has another version of Python")
        return code, output

    return run


@pytest.mark.parametrize("user", ["0", "1000"])
def test_containment_in_an_unprivileged_container(run_in_container, user):
    code, output = run_in_container(f"{RUN_TESTS} -k native", user=user, cap_drop=["ALL"])
    assert code == 0, output


def test_uid_isolation_starts_only_with_safe_file_modes_and_then_contains(run_in_container):
    # The supervisor cannot list the open files of another user. See docs/operators/security.md.
    selection = shlex.quote("native and not deleted_files")
    results = "/autograder/results"
    steps = [
        OPEN_SANDBOX,
        f"export GRADER_SECRET_PATHS={results}; mkdir {results}; {OPEN_SANDBOX}",
        f"chmod o= /autograder; {OPEN_SANDBOX}",
        f"chmod o-w {WORLD_WRITABLE}; {RUN_TESTS} -k {selection}",
    ]
    code, output = run_in_container(
        "; echo ====; ".join(steps),
        project="/autograder/source",
        security_opt=[make_seccomp_option(DENY_LANDLOCK)],
    )
    without_setting, with_exposed_secrets, with_writable_folders, _ = output.split("====", 3)
    assert "does not provide Landlock" in without_setting
    assert "chmod o= /autograder/results /autograder/source" in with_exposed_secrets
    assert "chmod o-w " in with_writable_folders
    assert code == 0, output
