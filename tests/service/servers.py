"""Real servers for the tests: the service, in this process or in new ones, and PostgreSQL."""

import logging
import os
import re
import secrets
import shutil
import sqlite3
import subprocess
import tempfile
import threading
import time
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from unittest.mock import patch

import psycopg
import pytest

from grader.service.logs import create_log_handler
from grader.service.settings import Settings
from grader.service.web.server import open_server
from tests.commands import GRADER

DATABASES = ["sqlite", pytest.param("postgresql", marks=pytest.mark.system)]
"""The parameters of a test or fixture that runs on both databases."""

sqlite_only = pytest.mark.parametrize("service", ["sqlite"], indirect=True)
"""Marks a test that uses `service`, but whose subject does not depend on the database."""


def wait_until(condition, seconds=120):
    """Return the condition's first true value. The time limit only ends a test that has failed."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "The condition never became true."
        time.sleep(0.05)
    return value


def environment_with(**settings):
    """Return an environment with only these settings, so that no test can reach a real service."""
    inherited = {
        name: value
        for name, value in os.environ.items()
        if not name.startswith("GRADER_") or name == "GRADER_CACHE"
    }
    return inherited | {f"GRADER_{name.upper()}": str(value) for name, value in settings.items()}


def restore_sqlite_dump(dump, folder):
    """Load an SQL file into the database that a service in `folder` will use."""
    (folder / "data").mkdir()
    with closing(sqlite3.connect(folder / "data" / "grader.sqlite3")) as database:
        database.executescript(dump.read_text(encoding="utf-8"))


def make_service(folder, **settings):
    """Return a service in this process for SQLite, or in new processes for PostgreSQL."""
    service_class = SubprocessService if "database_url" in settings else InProcessService
    return service_class(folder, **settings)


class InProcessService:
    """The service on SQLite with one worker, in threads of this process, on a loopback port.

    `token` is the first staff token. It is None if the database has staff already.
    """

    is_sqlite = True

    def __init__(self, folder, **settings):
        self.folder = folder
        self.settings = settings
        self._log_file = folder / "service.log"

    def __enter__(self):
        settings = Settings(**self.settings)
        with ExitStack() as stack:
            stack.enter_context(_redirect_service_log(self._log_file))
            server = stack.enter_context(
                open_server(settings, "127.0.0.1", 0, self.folder / "data", jobs=1, sandbox="auto")
            )
            thread = threading.Thread(target=server.run)
            thread.start()
            stack.callback(thread.join)
            stack.callback(setattr, server.http, "should_exit", True)
            self.url = server.url
            self.port = server.listener.getsockname()[1]
            self.token = server.first_token
            self._cleanup = stack.pop_all()
        return self

    def __exit__(self, *_):
        self._cleanup.close()

    def read_web_log(self):
        return self._log_file.read_text(encoding="utf-8")

    read_worker_log = read_web_log


@contextmanager
def _redirect_service_log(path):
    """Send the service's log to a file, and keep it out of the output of in-process commands."""
    logger = logging.getLogger("grader.service")
    previous_level = logger.level
    with (
        path.open("w", encoding="utf-8") as file,
        patch.object(logger, "handlers", [create_log_handler(file)]),
        patch.object(logger, "propagate", False),
    ):
        logger.setLevel(logging.INFO)
        try:
            yield
        finally:
            logger.setLevel(previous_level)


class GraderProcess:
    """A `grader` command that runs in the background, with its output in a file."""

    def __init__(self, log_file, arguments, settings):
        self._log_file = log_file
        with log_file.open("wb") as output:
            self.popen = subprocess.Popen(
                [*GRADER, *map(str, arguments)],
                env=environment_with(**settings),
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
            )

    def read_output(self):
        return self._log_file.read_text(encoding="utf-8")

    def is_alive(self):
        return self.popen.poll() is None

    def wait_for_output(self, pattern):
        wait_until(lambda: re.search(pattern, self.read_output()) or not self.is_alive())
        match = re.search(pattern, self.read_output())
        assert match, self.read_output()
        return match

    def kill(self):
        self.popen.kill()
        self.popen.wait()


class SubprocessService:
    """The service with one worker, as `grader serve` and, on PostgreSQL, `grader worker`.

    Use it only in system tests. `token` is None if the database has staff already.
    """

    def __init__(self, folder, **settings):
        self.folder = folder
        self.settings = settings
        self.is_sqlite = "database_url" not in settings
        self.port = 0
        self.token = None
        self._processes = []

    def __enter__(self):
        try:
            self.worker = None if self.is_sqlite else self._start("worker")
            self._start_web()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        for process in self._processes:
            process.kill()

    def _start(self, command, *options):
        log_file = self.folder / f"{command}-{len(self._processes)}.log"
        process = GraderProcess(log_file, [command, *options], self.settings)
        self._processes.append(process)
        return process

    def _start_web(self):
        options = ["--port", self.port]
        if self.is_sqlite:
            options += ["--data", self.folder / "data", "--jobs", 1]
        self.web = self._start("serve", *options)
        listening = self.web.wait_for_output(r"Listening on (http://127.0.0.1:(\d+))\n")
        self.url = listening[1]
        self.port = int(listening[2])
        if printed := re.search(r"Staff token.*: (\S+)", self.web.read_output()):
            self.token = printed[1]

    @property
    def grading_process(self):
        return self.web if self.is_sqlite else self.worker

    def restart_if_dead(self):
        """Start the grading process again if it has died, as a supervisor would."""
        if self.grading_process.is_alive():
            return
        if self.is_sqlite:
            self._start_web()
        else:
            self.worker = self._start("worker")

    def read_web_log(self):
        return self.web.read_output()

    def read_worker_log(self):
        return self.grading_process.read_output()


def find_postgres_programs():
    """Return the folder of PostgreSQL's programs, or None. Debian does not put it on the PATH."""
    for path in [*Path("/usr/lib/postgresql").glob("*/bin/initdb"), shutil.which("initdb")]:
        if path:
            return Path(path).resolve().parent
    return None


class PostgresCluster:
    """A PostgreSQL server that listens only on a socket in its own temporary folder."""

    def __init__(self, programs):
        self.programs = programs
        self._folder = Path(tempfile.mkdtemp(prefix="grader-pg-"))
        self._run_as = {}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root
            self._run_as = {"user": "nobody", "extra_groups": []}
            shutil.chown(self._folder, "nobody")

    def __enter__(self):
        self._run("initdb", "--no-sync", "--auth=trust", "--username=grader", "--encoding=UTF8")
        self.start()
        return self

    def __exit__(self, *_):
        self.crash()
        shutil.rmtree(self._folder)

    def _run(self, program, *arguments):
        command = [self.programs / program, "-D", self._folder / "data", *arguments]
        subprocess.run(command, cwd=self._folder, check=True, capture_output=True, **self._run_as)

    def start(self):
        options = f"-k {self._folder} -c listen_addresses='' -c fsync=off"
        self._run("pg_ctl", "start", "--log", self._folder / "log", "-o", options)

    def crash(self):
        """Stop the server without letting it write anything out first."""
        self._run("pg_ctl", "stop", "--mode=immediate")

    def create_database(self):
        """Create an empty database, and return its URL."""
        name = f"test_{secrets.token_hex(4)}"
        with psycopg.connect(self._url("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return self._url(name)

    def _url(self, database):
        return f"postgresql://grader@/{database}?host={self._folder}"
