"""Connections and transactions, the same on SQLite and on PostgreSQL."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError
from sqlalchemy.orm import Session

from grader.core.errors import UsageError

# Without these, a database that vanishes from the network would be waited for for hours.
PATIENCE = {"connect_timeout": 5, "keepalives_idle": 15, "tcp_user_timeout": 30_000}


class Database:
    """Safe to share between threads."""

    def __init__(self, url: str | URL) -> None:
        try:
            self.url = make_url(url)
        except (ArgumentError, ValueError):
            self.url = URL.create("unknown")
        self.embedded = self.url.drivername == "sqlite"
        self.engine = _sqlite(self.url) if self.embedded else _postgresql(self.url)
        self.writer = self.engine.execution_options(writing=True)
        self.written = threading.Event()
        """Set by each commit of this process."""
        # SQLite's own waiting is by sleeping and trying again, which is slow and unfair.
        self._turn = threading.Lock() if self.embedded else nullcontext()

    def reading(self) -> Session:
        return Session(self.engine)

    @contextmanager
    def writing(self) -> Iterator[Session]:
        """A transaction. On SQLite, which has no row locks, it excludes every other writer."""
        with self._turn, Session(self.writer, expire_on_commit=False) as session, session.begin():
            yield session
        self.written.set()

    def close(self) -> None:
        self.engine.dispose()


def _postgresql(url: URL) -> Engine:
    if url.get_backend_name() not in ("postgresql", "postgres"):
        raise UsageError("GRADER_DATABASE_URL should look like postgresql://user@host/database.")
    return create_engine(
        url.set(drivername="postgresql+psycopg"),
        connect_args=PATIENCE,
        pool_pre_ping=True,
        pool_size=10,
        max_overflow=10,
        hide_parameters=True,
    )


def _sqlite(url: URL) -> Engine:
    engine = create_engine(url, connect_args={"timeout": 60}, max_overflow=-1, hide_parameters=True)

    @event.listens_for(engine, "connect")
    def prepare(connection: sqlite3.Connection, _: Any) -> None:
        connection.isolation_level = None  # or the driver would begin transactions too late
        for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
            connection.execute(f"PRAGMA {pragma}")

    @event.listens_for(engine, "begin")
    def begin(connection: Connection) -> None:
        writing = connection.get_execution_options().get("writing")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writing else "BEGIN")

    return engine
