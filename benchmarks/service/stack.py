"""The real compose.yaml, brought up on stand-in images under a project name of its own."""

import os
import re
import secrets
import shutil
import socket
import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Self, TypeVar

ROOT = Path(__file__).parents[2]
_T = TypeVar("_T")


def compose_command() -> list[str] | None:
    """The plugin, or else the older program."""
    for command in (["docker", "compose"], ["docker-compose"]):
        if shutil.which(command[0]):
            tried = subprocess.run([*command, "version"], capture_output=True)
            if tried.returncode == 0:
                return command
    return None


def until(condition: Callable[[], _T], seconds: float) -> _T:
    give_up = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > give_up:
            raise TimeoutError(f"Gave up waiting after {seconds:g} s.")
        time.sleep(0.5)
    return value


def docker(*arguments: str) -> str:
    return subprocess.check_output(["docker", *arguments], text=True).strip()


def _images() -> dict[str, str]:
    """Those that the caller names, or else stand-ins built from this tree."""
    named = {key: os.environ.get(key, "") for key in ("GRADER_IMAGE", "GRADER_DATABASE_IMAGE")}
    if all(named.values()):
        return named
    built = subprocess.check_output([ROOT / "scripts" / "compose-stand-ins.sh"], text=True)
    return dict(line.split("=") for line in built.split())


class Stack:
    """Leaving the context removes its containers, network and volume, and nothing else."""

    def __init__(self, *overrides: str, **settings: object) -> None:
        with socket.create_server(("127.0.0.1", 0)) as free:
            port = free.getsockname()[1]
        self.url = f"http://127.0.0.1:{port}"
        settings |= {"port": port, "database_password": f"{secrets.token_hex(12)}@/:#%"}
        # None of the caller's settings, which could name a real forge.
        self._environment = {k: v for k, v in os.environ.items() if not k.startswith("GRADER_")}
        self._environment |= _images()
        self._environment |= {f"GRADER_{k.upper()}": str(v) for k, v in settings.items()}
        self._environment["COMPOSE_HTTP_TIMEOUT"] = "300"
        self._command = [
            *(compose_command() or ["docker", "compose"]),
            *(
                "--project-name",
                f"grader-trial-{secrets.token_hex(4)}",
            ),
            f"--env-file={ROOT / '.env.example'}",
            *(f"--file={ROOT / name}" for name in ("compose.yaml", *overrides)),
        ]

    def __enter__(self) -> Self:
        try:
            self.compose("up", "--detach", "--no-build")
            self.web, self.db = (self.containers(name)[0] for name in ("web", "db"))
            self.workers = self.containers("worker")
            found = until(lambda: re.search(r"Staff token.*: (\S+)", docker("logs", self.web)), 180)
            self.token = found[1] if found else ""
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.compose("down", "--volumes", "--timeout", "1")

    def compose(self, *arguments: str) -> bytes:
        command = [*self._command, *arguments]
        done = subprocess.run(command, env=self._environment, input=b"", capture_output=True)
        if done.returncode:
            raise RuntimeError(done.stderr.decode(errors="replace"))
        return done.stdout

    def containers(self, service: str) -> list[str]:
        return self.compose("ps", "--quiet", service).decode().split()

    def is_healthy(self) -> bool:
        health = "--format={{.State.Health.Status}}"
        return set(docker("inspect", health, self.web, self.db, *self.workers).split()) == {
            "healthy"
        }

    def query(self, sql: str) -> list[list[str]]:
        rows = docker("exec", self.db, "psql", "--username=grader", "-At", "--command", sql)
        return [row.split("|") for row in rows.splitlines()]
