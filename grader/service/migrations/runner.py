"""Upgrade a database to this release. Every process does this at start-up, one at a time."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from filelock import FileLock
from procrastinate.schema import SchemaManager
from sqlalchemy import Connection, func, insert, select

from grader.core.errors import UsageError
from grader.service.database import Database
from grader.service.tables import QueueMigration

_ADVISORY_LOCK_ID = 0x6772_6164_6572  # "grader" in ASCII


def migrate(database: Database) -> None:
    """Apply every missing migration. Raise UsageError if a newer release has used the database."""
    with _exclusive_connection(database) as connection:
        with connection.begin():
            _migrate_tables(connection)
        if not database.is_sqlite:
            _migrate_queue(connection)


@contextmanager
def _exclusive_connection(database: Database) -> Iterator[Connection]:
    """Wait until no other process is migrating, and then yield a connection."""
    if database.is_sqlite:
        lock = FileLock(f"{database.url.database}.lock")
        with lock, database.write_engine.connect() as connection:
            yield connection
    else:
        with database.write_engine.connect() as connection:
            # A detached connection is closed and not pooled, and closing it releases the lock.
            connection.detach()
            connection.execute(select(func.pg_advisory_lock(_ADVISORY_LOCK_ID)))
            connection.commit()
            yield connection


def _migrate_tables(connection: Connection) -> None:
    config = Config()
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
    current = MigrationContext.configure(connection).get_current_revision()
    if current is not None and current not in known:
        raise UsageError(
            f"The database is at version {current}, which comes from a newer release. "
            "Upgrade huffman-grader, or restore a backup."
        )
    config.attributes["connection"] = connection
    command.upgrade(config, "head")


def _migrate_queue(connection: Connection) -> None:
    """Create Procrastinate's schema in a new database, or apply its new migration files."""

    def apply(script: str, names: list[str]) -> None:
        connection.exec_driver_sql(script.replace("%", "%%"))
        connection.execute(insert(QueueMigration), [{"name": name} for name in names])
        connection.commit()

    files = sorted(Path(SchemaManager.get_migrations_path()).glob("*.sql"))
    applied = set(connection.scalars(select(QueueMigration.name)))
    if not applied:
        apply(SchemaManager.get_schema(), [file.name for file in files])
        return
    for file in files:
        if file.name not in applied:
            apply(file.read_text(encoding="utf-8"), [file.name])
