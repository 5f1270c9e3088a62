"""Picks a back end by name."""

import sys
from typing import Literal

from .interface import Environment, Sandbox, SandboxError

SandboxName = Literal["auto", "native", "docker", "none"]


def open_sandbox(name: SandboxName, environment: Environment) -> Sandbox:
    """A back end that works on this host for this environment. The caller closes it.

    `auto` takes `native`, then `docker`, and never `none`. Raises SandboxError with the reason
    for each that does not work.
    """
    reasons = []
    for candidate in ("native", "docker") if name == "auto" else (name,):
        try:
            return _OPENERS[candidate](environment)
        except SandboxError as error:
            reasons.append(f"The {candidate} sandbox cannot be used. {error}")
    raise SandboxError("\n".join(reasons))


def start_early(name: SandboxName) -> None:
    """Begin whatever `open_sandbox` will have to wait for, and return at once."""
    if sys.platform == "linux" and name in ("auto", "native"):
        from .linux import launch

        launch.start_early()


def _native(environment: Environment) -> Sandbox:
    if sys.platform == "linux":
        from .native import Native

        return Native(environment)
    raise SandboxError("It needs Linux.")


def _docker(environment: Environment) -> Sandbox:
    from .containers.backend import Docker

    return Docker(environment)


def _none(_: Environment) -> Sandbox:
    from .unconfined import Unconfined

    return Unconfined()


_OPENERS = {"native": _native, "docker": _docker, "none": _none}
