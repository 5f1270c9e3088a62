"""Run the real compose.yaml on stand-in images, under a unique project name."""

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


def find_compose_command() -> list[str] | None:
    """Return the command of the Compose plugin or of the older program, if either is installed."""
    for command in (["docker", "compose"], ["docker-compose"]):
        if shutil.which(command[0]):
            done = subprocess.run([*command, "version"], capture_output=True)
            if done.returncode == 0:
                return command
    return None


def wait_until(condition: Callable[[], _T | None], seconds: float) -> _T:
    """Return the condition's first true value, or raise TimeoutError."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise TimeoutError(f"Gave up waiting after {seconds:g} s.")
        time.sleep(0.5)
    return value


def docker(*arguments: str) -> str:
    """Run a docker command, and return its output."""
    return subprocess.check_output(["docker", *arguments], text=True).strip()


def _image_variables() -> dict[str, str]:
    """Return the images that the environment names, or else build stand-ins from this checkout."""
    named = {key: os.environ.get(key, "") for key in ("GRADER_IMAGE", "GRADER_DATABASE_IMAGE")}
    if all(named.values()):
        return named
    built = subprocess.check_output([ROOT / "scripts" / "compose-stand-ins.sh"], text=True)
    return dict(line.split("=") for line in built.split())


class ComposeStack:
    """A running stack. Leaving the context removes only its own containers, network and volume."""

    def __init__(self, *extra_files: str, **settings: object) -> None:
        with socket.create_server(("127.0.0.1", 0)) as free_port:
            port = free_port.getsockname()[1]
        self.url = f"http://127.0.0.1:{port}"
        # The password has characters that would break if it were put into a URL.
        settings |= {"port": port, "database_password": f"{secrets.token_hex(12)}@/:#%"}
        self._environment = {
            # The caller's settings are left out, because they could name a real forge.
            **{name: text for name, text in os.environ.items() if not name.startswith("GRADER_")},
            **_image_variables(),
            **{f"GRADER_{name.upper()}": str(value) for name, value in settings.items()},
            "COMPOSE_HTTP_TIMEOUT": "300",
        }
        self._command = [
            *(find_compose_command() or ["docker", "compose"]),
            f"--project-name=grader-trial-{secrets.token_hex(4)}",
            f"--env-file={ROOT / '.env.example'}",
            *(f"--file={ROOT / name}" for name in ("compose.yaml", *extra_files)),
        ]

    def __enter__(self) -> Self:
        try:
            self._compose("up", "--detach", "--no-build")
            [self.web] = self._container_ids("web")
            [self.db] = self._container_ids("db")
            self.workers = self._container_ids("worker")
            self.token = wait_until(self._find_staff_token, 180)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._compose("down", "--volumes", "--timeout", "1")

    def wait_until_healthy(self, seconds: float) -> None:
        """Wait until every container passes its health check."""
        wait_until(self._is_healthy, seconds)

    def query(self, sql: str) -> list[list[str]]:
        """Run a query in the database, and return its rows as text."""
        rows = docker("exec", self.db, "psql", "--username=grader", "-At", "--command", sql)
        return [row.split("|") for row in rows.splitlines()]

    def _compose(self, *arguments: str) -> str:
        command = [*self._command, *arguments]
        done = subprocess.run(command, env=self._environment, input=b"", capture_output=True)
        if done.returncode:
            raise RuntimeError(done.stderr.decode(errors="replace"))
        return done.stdout.decode(errors="replace")

    def _container_ids(self, service: str) -> list[str]:
        return self._compose("ps", "--quiet", service).split()

    def _find_staff_token(self) -> str | None:
        match = re.search(r"Staff token.*: (\S+)", docker("logs", self.web))
        return match[1] if match else None

    def _is_healthy(self) -> bool:
        containers = [self.web, self.db, *self.workers]
        states = docker("inspect", "--format={{.State.Health.Status}}", *containers).split()
        return set(states) == {"healthy"}
