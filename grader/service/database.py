"""Database connections and transactions, with one interface for SQLite and PostgreSQL."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from sqlalchemy import URL, Connection, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError
from sqlalchemy.orm import Session

from grader.core.errors import UsageError

# Without these, a client would wait for hours for a database that has left the network.
POSTGRES_TIMEOUTS = {"connect_timeout": 5, "keepalives_idle": 15, "tcp_user_timeout": 30_000}


class Database:
    """A connection pool that gives out sessions. Threads can share it."""

    def __init__(self, url: str | URL) -> None:
        try:
            self.url = make_url(url)
        except (ArgumentError, ValueError):
            self.url = URL.create("unknown")  # `_postgres_engine` reports it
        self.is_sqlite = self.url.drivername == "sqlite"
        self.engine = _sqlite_engine(self.url) if self.is_sqlite else _postgres_engine(self.url)
        self.write_engine = self.engine.execution_options(writing=True)
        self.committed = threading.Event()
        """Set after each commit in this process, to wake an idle worker."""
        # SQLite waits for its own lock by sleeping and retrying, which is slow and unfair.
        self._write_lock = threading.Lock() if self.is_sqlite else nullcontext()

    def read_session(self) -> Session:
        """Return a session that is never committed."""
        return Session(self.engine)

    @contextmanager
    def write_session(self) -> Iterator[Session]:
        """Open a transaction, and commit it at the end of the block.

        SQLite has no row locks, so there the transaction excludes every other writer.
        """
        with (
            self._write_lock,
            Session(self.write_engine, expire_on_commit=False) as session,
            session.begin(),
        ):
            yield session
        self.committed.set()

    def close(self) -> None:
        self.engine.dispose()


def _postgres_engine(url: URL) -> Engine:
    if url.get_backend_name() not in ("postgresql", "postgres"):
        raise UsageError("GRADER_DATABASE_URL must look like postgresql://user@host/database.")
    return create_engine(
        url.set(drivername="postgresql+psycopg"),
        connect_args=POSTGRES_TIMEOUTS,
        pool_pre_ping=True,
        pool_size=10,
        max_overflow=10,
        hide_parameters=True,
    )


def _sqlite_engine(url: URL) -> Engine:
    engine = create_engine(url, connect_args={"timeout": 60}, max_overflow=-1, hide_parameters=True)

    @event.listens_for(engine, "connect")
    def configure_connection(connection: sqlite3.Connection, _: Any) -> None:
        connection.isolation_level = None  # otherwise the driver begins transactions too late
        for pragma in ("journal_mode = WAL", "synchronous = FULL", "foreign_keys = ON"):
            connection.execute(f"PRAGMA {pragma}")

    @event.listens_for(engine, "begin")
    def begin_transaction(connection: Connection) -> None:
        writing = connection.get_execution_options().get("writing")
        connection.exec_driver_sql("BEGIN IMMEDIATE" if writing else "BEGIN")

    return engine
