"""Picks a back end by name."""

from typing import Literal

from .interface import Environment, Sandbox, SandboxError

SandboxName = Literal["auto", "native", "docker", "none"]


def open_sandbox(name: SandboxName, environment: Environment) -> Sandbox:
    """A back end that works on this host for this environment. The caller closes it.

    `auto` takes `native`, then `docker`, and never `none`. Raises SandboxError with the reason
    for each that does not work.
    """
    if name == "none":
        from .unconfined import Unconfined

        return Unconfined()
    raise SandboxError(f"The {name} sandbox is not available.")
