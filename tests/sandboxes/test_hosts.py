"""The containment suite again, for `native` on other kinds of host, each made in a container.

The project is mounted inside the interpreter's own standard library, as some installs have it.
"""

import shlex
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.sandboxes.engine import STAND_IN, docker_engine  # noqa: F401
from tests.sandboxes.guests import DENY_LANDLOCK, linux_only, make_seccomp_option

pytestmark = linux_only
SITE = "/usr/lib/python{}.{}/site-packages".format(*sys.version_info)
SUITE = "python3 -m pytest -q -p no:cacheprovider tests/sandboxes/test_containment.py -k"
OPEN = """python3 -c 'from sandboxes.choose import *; open_sandbox("native", Environment())' 2>&1"""
SHARED = "/tmp /var/tmp /dev/shm /dev/mqueue /run/lock"


@pytest.fixture
def run(docker_engine):  # noqa: F811
    def run(script, project=SITE, **options):
        mounts = {
            Path(__file__).parents[2]: project,
            sysconfig.get_path("purelib"): f"{project}-2-packages",
        }
        container = docker_engine.containers.run(
            STAND_IN,
            [
                "timeout",
                "600",
                "sh",
                "-c",
                f"test -d {Path(SITE).parent}/json || exit 99; {script}",
            ],
            volumes=[f"{source}:{target}:ro" for source, target in mounts.items()],
            working_dir=project,
            environment={
                "PYTHONPATH": f"{project}-2-packages",
                "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
            },
            network_mode="none",
            tmpfs={"/tmp": ""},  # the engine's own storage can be very slow
            detach=True,
            **options,
        )
        try:
            code, said = container.wait()["StatusCode"], container.logs().decode()
        finally:
            container.remove(force=True)
        if code == 99:
            pytest.skip("the stand-in image has another version of Python")
        return code, said

    return run


@pytest.mark.parametrize("user", ["0", "1000"])
def test_in_an_unprivileged_container(run, user):
    code, said = run(f"{SUITE} native", user=user, cap_drop=["ALL"])
    assert code == 0, said


def test_without_landlock_it_refuses_until_all_is_closed_and_then_contains(run):
    # Only the supervisor's own user may list a guest's open files: see docs/operators/security.md.
    chosen = shlex.quote("native and not deleted_files")
    steps = [
        OPEN,
        f"export GRADER_SECRET_PATHS=/autograder/results; mkdir /autograder/results; {OPEN}",
        f"chmod o= /autograder; {OPEN}",
        f"chmod o-w {SHARED}; {SUITE} {chosen}",
    ]
    options = {
        "project": "/autograder/source",
        "security_opt": [make_seccomp_option(DENY_LANDLOCK)],
    }
    code, said = run("; echo ====; ".join(steps), **options)
    unasked, exposed, writable, _ = said.split("====", 3)
    assert "offers no Landlock" in unasked
    assert "chmod o= /autograder/results /autograder/source" in exposed
    assert "chmod o-w " in writable
    assert code == 0, said
