"""The `native` back end: Landlock, seccomp and resource limits. `linux` says how it works."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from .interface import Environment, SandboxError, Session
from .linux import landlock, supervisor, syscalls
from .packages import locate_packages

assert sys.platform == "linux"

SECRET_PATHS = "GRADER_SECRET_PATHS"


class Native:
    """Keeps a zygote for the environment that was used last."""

    name = "native"

    def __init__(self, environment: Environment) -> None:
        self._environment, self._supervisor = environment, _supervisor(environment)

    @contextmanager
    def session(self, environment: Environment) -> Iterator[Session]:
        if environment != self._environment:
            old, self._supervisor = self._supervisor, _supervisor(environment)
            self._environment = environment
            old.close()
        try:
            yield self._supervisor
        finally:
            self._supervisor.end_guests()

    def close(self) -> None:
        self._supervisor.close()


def _supervisor(environment: Environment) -> supervisor.Supervisor:
    if environment.image != "python":
        raise SandboxError(f"The assignment needs the {environment.image} image, and so Docker.")
    if not syscalls.ARCH:
        raise SandboxError(
            f"It needs a 64-bit Python on x86_64 or aarch64, not {syscalls.MACHINE}."
        )
    named = [path for path in os.environ.get(SECRET_PATHS, "").split(os.pathsep) if path]
    version = landlock.version()
    if not version and not (named and os.geteuid() == 0):
        raise SandboxError(
            "This kernel offers no Landlock. It needs Linux 5.13 or later, with landlock among the "
            "modules in its lsm= option. As root in a throw-away container, you can instead set "
            f"{SECRET_PATHS} to the folders that hold the assignment and the results."
        )
    packages = locate_packages(environment.packages)
    secrets = [*environment.secrets, *named]
    started = supervisor.Supervisor(environment.limits, packages, secrets, version)
    try:
        started.spawn(capture=False).close()  # only a guest finds out whether seccomp works
    except BaseException:
        started.close()
        raise
    return started
