"""Brings a database up to this release. Every process does so at its start, one at a time.

To add a migration, change tables.py and write the next file in versions/. The tests say what
still differs.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from filelock import FileLock
from sqlalchemy import Connection, func, insert, select

from grader.core.errors import UsageError
from grader.service.database import Database
from grader.service.tables import QueueMigration

_LOCK = 0x6772_6164_6572  # "grader"


def migrate(database: Database) -> None:
    """Raises UsageError for a database that a newer release has used."""
    config = Config()
    config.set_main_option("script_location", str(Path(__file__).parent).replace("%", "%%"))
    known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
    with _alone(database) as connection:
        with connection.begin():
            if (found := MigrationContext.configure(connection).get_current_revision()) not in (
                None,
                *known,
            ):
                raise UsageError(
                    f"The database is at version {found}, from a newer release. "
                    "Upgrade huffman-grader, or restore a backup."
                )
            config.attributes["connection"] = connection
            command.upgrade(config, "head")
        if not database.embedded:
            _migrate_queue(connection)


@contextmanager
def _alone(database: Database) -> Iterator[Connection]:
    if database.embedded:
        with FileLock(f"{database.url.database}.lock"), database.writer.connect() as connection:
            yield connection
        return
    with database.writer.connect() as connection:
        connection.detach()  # so that it is really closed, which frees the lock
        connection.execute(select(func.pg_advisory_lock(_LOCK)))
        connection.commit()
        yield connection


def _migrate_queue(connection: Connection) -> None:
    """Procrastinate's whole schema in a new database, and later whatever files it has added."""
    from procrastinate.schema import SchemaManager

    def apply(script: str, names: list[str]) -> None:
        connection.exec_driver_sql(script.replace("%", "%%"))
        connection.execute(insert(QueueMigration), [{"name": name} for name in names])
        connection.commit()

    files = sorted(Path(SchemaManager.get_migrations_path()).glob("*.sql"))
    if not (applied := set(connection.scalars(select(QueueMigration.name)))):
        apply(SchemaManager.get_schema(), [file.name for file in files])
        return
    for file in files:
        if file.name not in applied:
            apply(file.read_text(encoding="utf-8"), [file.name])
