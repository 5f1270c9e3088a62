"""Real servers for the tests: `grader serve`, `grader worker` and a PostgreSQL cluster."""

import os
import re
import secrets
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path

import psycopg

from tests.commands import GRADER


def until(condition, seconds=120):
    """The condition's first true value. The time is only there to end a test that has failed."""
    give_up = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < give_up, "it never happened"
        time.sleep(0.05)
    return value


def environment(**settings):
    """Without any settings of whoever runs the tests, so that no real service is reached."""
    kept = {k: v for k, v in os.environ.items() if not k.startswith("GRADER_") or "CACHE" in k}
    return kept | {f"GRADER_{key.upper()}": str(value) for key, value in settings.items()}


def grader(*arguments, cwd=None, **settings):
    return subprocess.run(
        [*GRADER, *map(str, arguments)],
        env=environment(**settings),
        cwd=cwd,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=240,
    )


class Process:
    def __init__(self, log, arguments, settings):
        self.log = log
        with log.open("wb") as output:
            self.popen = subprocess.Popen(
                [*GRADER, *map(str, arguments)],
                env=environment(**settings),
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
            )

    @property
    def said(self):
        return self.log.read_text(encoding="utf-8")

    @property
    def alive(self):
        return self.popen.poll() is None

    def expect(self, pattern):
        until(lambda: re.search(pattern, self.said) or not self.alive)
        found = re.search(pattern, self.said)
        assert found, self.said
        return found

    def kill(self):
        self.popen.kill()
        self.popen.wait()

    def stop(self):
        self.popen.send_signal(signal.SIGTERM)
        return self.popen.wait(120)


class Service:
    """On SQLite, or with a `database_url` on PostgreSQL. Either way it has one worker."""

    def __init__(self, folder, **settings):
        self.folder, self.settings = folder, settings
        self.embedded = "database_url" not in settings
        self.processes, self.port, self.token = [], 0, None

    def __enter__(self):
        try:
            self.worker = None if self.embedded else self.start_worker()
            self.start_web()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_):
        for process in self.processes:
            process.kill()

    def _start(self, *arguments):
        log = self.folder / f"{arguments[0]}-{len(self.processes)}.log"
        self.processes.append(Process(log, arguments, self.settings))
        return self.processes[-1]

    def start_web(self):
        local = ("--data", self.folder / "data", "--jobs", 1) * self.embedded
        self.web = self._start("serve", "--port", self.port, *local)
        self.url, self.port = self.web.expect(r"Listening on (http://127.0.0.1:(\d+))\n").groups()
        self.token = self.token or self.web.expect(r"Staff token.*: (\S+)")[1]

    def start_worker(self):
        return self._start("worker")

    def revive(self):
        """Start whatever does the grading again, as a supervisor would, if it has died."""
        if self.embedded and not self.web.alive:
            self.start_web()
        if not self.embedded and not self.worker.alive:
            self.worker = self.start_worker()

    @property
    def grading_process(self):
        return self.web if self.embedded else self.worker


def find_postgres_programs():
    """Debian keeps them off the PATH."""
    found = [*Path("/usr/lib/postgresql").glob("*/bin/initdb"), shutil.which("initdb")]
    return next((Path(path).resolve().parent for path in found if path), None)


class Cluster:
    """Listens only on a socket in its own folder."""

    def __init__(self, programs):
        self.programs, self.folder = programs, Path(tempfile.mkdtemp(prefix="grader-pg-"))
        self._as = {"user": "nobody", "extra_groups": []} if os.geteuid() == 0 else {}
        if self._as:
            shutil.chown(self.folder, "nobody")

    def __enter__(self):
        self._run("initdb", "--no-sync", "--auth=trust", "--username=grader", "--encoding=UTF8")
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.folder)

    def _run(self, program, *arguments):
        command = [self.programs / program, "-D", self.folder / "data", *arguments]
        subprocess.run(command, cwd=self.folder, check=True, capture_output=True, **self._as)

    def start(self):
        options = f"-k {self.folder} -c listen_addresses='' -c fsync=off"
        self._run("pg_ctl", "start", "--log", self.folder / "log", "-o", options)

    def stop(self):
        """As a crash would: nothing is written out first."""
        self._run("pg_ctl", "stop", "--mode=immediate")

    def new_database(self):
        name, url = f"test_{secrets.token_hex(4)}", f"postgresql://grader@/{{}}?host={self.folder}"
        with psycopg.connect(url.format("postgres"), autocommit=True) as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return url.format(name)
