"""Starting the web service and the workers, with a clear error for whatever is in the way."""

import os
import signal
import socket
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import platformdirs
from filelock import FileLock, Timeout
from sqlalchemy import URL
from sqlalchemy.exc import DatabaseError

from grader.core.errors import UsageError
from grader.service.accounts import first_token, staff_token_for
from grader.service.database import Database
from grader.service.logs import configure_logs
from grader.service.migrations import migrate
from grader.service.settings import Settings
from sandboxes.choose import SandboxName, open_sandbox
from sandboxes.interface import Environment

_DATABASE = "grader.sqlite3"
_STOPS = signal.SIGINT, signal.SIGTERM


def serve(host: str, port: int, data: Path | None, jobs: int | None, sandbox: SandboxName) -> None:
    """Until a signal says stop."""
    import uvicorn

    from grader.core.processes import usable_cores
    from grader.service.web.app import create_app
    from grader.service.work.local import local_workers

    settings = Settings.from_environment()
    if settings.database_url and (jobs or sandbox != "auto"):
        raise UsageError("With GRADER_DATABASE_URL, the grading is done by `grader worker`.")
    configure_logs()
    for stop in _STOPS:
        signal.signal(stop, _wind_down)
    with ExitStack() as stack:
        if not settings.database_url:
            stack.enter_context(_only_server(data := _folder(data)))
            open_sandbox(sandbox, Environment()).close()
        listener = stack.enter_context(_listen(host, port))
        database = stack.enter_context(closing(_open(settings, data)))
        shown = f"[{host}]" if ":" in host else host
        address = f"http://{shown}:{listener.getsockname()[1]}"
        if database.embedded:
            linked = settings.model_copy(update={"public_url": settings.public_url or address})
            stack.enter_context(local_workers(database, linked, sandbox, jobs or usable_cores()))
            print(f"Data: {data}")
        app = create_app(database, settings)
        with database.writing() as session:
            token = first_token(session)
        if token:
            print(f"Staff token, shown only this once: {token}")
        print(f"Listening on {address}", flush=True)
        config = uvicorn.Config(
            app, log_config=None, access_log=False, server_header=False, timeout_graceful_shutdown=8
        )
        uvicorn.Server(config).run([listener])


def _wind_down(*_: object) -> None:
    """uvicorn passes a signal on once it has stopped. Jobs in hand may finish, until a second."""
    for stop in _STOPS:
        signal.signal(stop, signal.SIG_DFL)
    sys.exit()


def work(sandbox: SandboxName, alive: Path | None) -> None:
    from grader.service.work import distributed

    settings = Settings.from_environment()
    if not settings.database_url:
        raise UsageError(
            "Set GRADER_DATABASE_URL to the service's PostgreSQL. Without one, `grader serve` "
            "has workers of its own."
        )
    configure_logs()
    open_sandbox(sandbox, Environment()).close()
    with closing(_open(settings, None)) as database:
        distributed.work(database, settings, sandbox, alive)


def staff_token(data: Path | None, login: str) -> str:
    """For whoever runs the machine and is locked out. The service may be running."""
    settings = Settings.from_environment()
    if not settings.database_url and not ((data := _place(data)) / _DATABASE).is_file():
        raise UsageError(f"{data} holds no service's data. Name the folder with --data.")
    with closing(_open(settings, data)) as database, database.writing() as session:
        return staff_token_for(session, login)


def _place(data: Path | None) -> Path:
    return (data or platformdirs.user_data_path("huffman-grader") / "service").resolve()


def _folder(data: Path | None) -> Path:
    try:
        (folder := _place(data)).mkdir(mode=0o700, parents=True, exist_ok=True)
        # SQLite gives its other files this one's mode.
        os.close(os.open(folder / _DATABASE, os.O_CREAT | os.O_WRONLY, 0o600))
    except OSError as error:
        raise UsageError(f"Cannot keep data in {error.filename}: {error.strerror}.") from None
    return folder


@contextmanager
def _only_server(folder: Path) -> Iterator[None]:
    try:
        lock = FileLock(folder / "serve.lock").acquire(timeout=0)
    except Timeout:
        raise UsageError(f"Another `grader serve` is using {folder}.") from None
    with lock:
        yield


def _listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family, backlog=2048)
    except OSError as error:
        cause = str(error.strerror).partition(" (")[0]
        raise UsageError(f"Cannot listen on {host}, port {port}: {cause}.") from None
    # Inherited by each connection. Otherwise an answer's body waits 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def _open(settings: Settings, data: Path | None) -> Database:
    if settings.database_url and data:
        raise UsageError("--data is for SQLite, but GRADER_DATABASE_URL is set. Give only one.")
    if settings.database_url.startswith("sqlite"):
        raise UsageError("GRADER_DATABASE_URL is for PostgreSQL. For SQLite, give --data.")
    file = data and data / _DATABASE
    database = Database(settings.database_url or URL.create("sqlite", database=str(file)))
    try:
        migrate(database)
    except DatabaseError as error:
        raise UsageError(f"Cannot use {file or 'GRADER_DATABASE_URL'}: {error.orig}") from None
    return database
