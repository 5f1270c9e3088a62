"""What every back end provides. Standard library only, so that it can also run in a container."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, field
from typing import Literal, Protocol


class SandboxError(Exception):
    """The sandbox could not do its job. It is never the student's fault, and never their zero."""


@dataclass(frozen=True)
class Limits:
    """What one process of student code may use. docs/authors/assignment-toml.md has each."""

    call_seconds: float = 2
    """CPU time for one call."""
    total_seconds: float = 30
    """CPU time for all of a process's calls together, and as much again of waiting."""
    blocked_seconds: float = 3
    """Time that one call may spend asleep or waiting. Waiting for a core does not count."""
    memory_mb: int = 512
    scratch_mb: int = 64
    output_kb: int = 4
    """Printed output kept for feedback. The rest is discarded and costs nothing."""
    threads: int = 32
    processes: int = 1
    """More than one lets the code start other programs, such as a compiler."""


@dataclass(frozen=True)
class Environment:
    """What a submission needs around it."""

    limits: Limits = field(default_factory=Limits)
    packages: tuple[str, ...] = ()
    """Third-party packages that may be imported."""
    image: str = "python"
    """`python`, `c`, `java` or a Docker image's name. Only `docker` offers any but the first."""
    secrets: tuple[str, ...] = ()
    """Paths that must be closed to the code even if they lie among Python's own files."""


StopKind = Literal[
    "time", "total", "blocked", "memory", "disk", "processes", "exit", "signal", "garbled"
]


@dataclass(frozen=True)
class Stop:
    """Why a process ended before it had answered."""

    kind: StopKind
    code: int = 0
    """The exit code, or the signal's number."""


@dataclass(frozen=True)
class Exchange:
    """What came back for a batch of requests."""

    replies: bytes
    """Whatever arrived on the reply channel, unchecked."""
    stop: Stop | None = None
    """If set, the process is dead."""
    output: bytes = b""
    """What it printed since the last exchange, up to the cap, if that is being captured."""


class Link(Protocol):
    """One fresh guest process, with a scratch folder that no other process has seen."""

    def exchange(self, requests: bytes, seconds: Sequence[float]) -> Exchange:
        """Send request lines and wait for as many replies, each within its CPU allowance."""

    def close(self) -> None:
        """End the process and all that it started, and remove what it wrote."""


class Session(Protocol):
    """Serves one submission. Several of its processes may be alive, but cannot reach each other."""

    def spawn(self, capture: bool) -> Link:
        """Start a guest. Unless `capture` is set, what it prints is thrown away."""


class Sandbox(Protocol):
    """A back end. It is used by one thread, and serves one submission after another."""

    name: str

    def session(self, environment: Environment) -> AbstractContextManager[Session]:
        """Raises SandboxError if it cannot provide the environment or enforce its limits."""

    def close(self) -> None:
        """Release whatever was kept ready for the next submission."""
