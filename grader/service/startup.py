"""Open the service's data folder and database, with a clear error if that is not possible."""

import os
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

import platformdirs
from filelock import FileLock, Timeout
from sqlalchemy import URL
from sqlalchemy.exc import DatabaseError

from grader.core.errors import UsageError
from grader.service.accounts import issue_staff_token
from grader.service.database import Database
from grader.service.migrations.runner import migrate
from grader.service.settings import Settings

_SQLITE_FILE = "grader.sqlite3"


@contextmanager
def lock_data_folder(data: Path | None) -> Iterator[Path]:
    """Create the data folder if needed, and stop any other server from using it."""
    folder = _resolve_data_folder(data)
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        # SQLite gives its other files the same permissions as this one.
        os.close(os.open(folder / _SQLITE_FILE, os.O_CREAT | os.O_WRONLY, 0o600))
    except OSError as error:
        raise UsageError(f"Cannot store data in {error.filename}: {error.strerror}.") from None
    try:
        lock = FileLock(folder / "serve.lock").acquire(timeout=0)
    except Timeout:
        raise UsageError(
            f"Another `grader serve` is using {folder}. Stop it, or choose another --data folder."
        ) from None
    with lock:
        yield folder


def open_database(settings: Settings, data: Path | None) -> Database:
    """Connect to PostgreSQL, or to SQLite in the data folder, and apply any migrations."""
    if settings.database_url and data:
        raise UsageError("--data is for SQLite, but GRADER_DATABASE_URL is set. Use only one.")
    if settings.database_url.startswith("sqlite"):
        raise UsageError("GRADER_DATABASE_URL is only for PostgreSQL. For SQLite, use --data.")
    file = data / _SQLITE_FILE if data else None
    database = Database(settings.database_url or URL.create("sqlite", database=str(file)))
    try:
        migrate(database)
    except DatabaseError as error:
        raise UsageError(f"Cannot use {file or 'GRADER_DATABASE_URL'}: {error.orig}") from None
    return database


def reset_staff_token(data: Path | None, login: str) -> str:
    """Return a new staff token for an operator who is locked out. The service may be running."""
    settings = Settings.from_environment()
    if not settings.database_url:
        data = _resolve_data_folder(data)
        if not (data / _SQLITE_FILE).is_file():
            raise UsageError(f"There is no database in {data}. Name the folder with --data.")
    with closing(open_database(settings, data)) as database, database.write_session() as session:
        return issue_staff_token(session, login)


def _resolve_data_folder(data: Path | None) -> Path:
    return (data or platformdirs.user_data_path("huffman-grader") / "service").resolve()
