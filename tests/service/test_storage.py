"""Migrations, transactions and backups."""

import sqlite3
import subprocess
import sys
from contextlib import closing
from datetime import timedelta
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from procrastinate.schema import SchemaManager
from sqlalchemy import func, select, text

from grader.core.errors import UsageError
from grader.service import tables
from grader.service.database import Database
from grader.service.migrations import migrate
from grader.service.work.queue import enqueue
from grader.service.work.worker import tidy
from tests.service.acting import HALF_RIGHT, RIGHT, User
from tests.service.running import Service

MIGRATE_ON_CUE = """
import sys
from grader.service.database import Database
from grader.service.migrations import migrate
database = Database(sys.argv[1])
print("ready", flush=True)
sys.stdin.read()
migrate(database)
"""


@pytest.fixture(params=["sqlite", "postgresql"])
def database(request, tmp_path):
    on_disk = request.param == "sqlite"
    url = (
        f"sqlite:///{tmp_path}/db" if on_disk else request.getfixturevalue("cluster").new_database()
    )
    with closing(Database(url)) as database:
        yield database


def test_migrations_match_the_tables_even_when_many_start_at_once(database):
    def ours(name, kind, _):
        return not (kind == "table" and name.startswith("procrastinate_"))

    command = [sys.executable, "-c", MIGRATE_ON_CUE, database.url.render_as_string()]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    processes = [subprocess.Popen(command, **pipes) for _ in range(3)]
    for process in processes:
        process.stdout.readline()
    for process in processes:
        process.stdin.close()
    assert [process.wait(120) for process in processes] == [0, 0, 0]
    with database.engine.connect() as connection:
        context = MigrationContext.configure(connection, opts={"include_name": ours})
        assert compare_metadata(context, tables.Table.metadata) == []


def test_a_newer_database_is_refused(database):
    migrate(database)
    with database.writing() as session:
        session.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(UsageError, match="newer release"):
        migrate(database)


@pytest.mark.parametrize("database", ["postgresql"], indirect=True)
def test_a_later_queue_migration_is_applied_once(database, tmp_path, monkeypatch):
    migrate(database)
    (tmp_path / "99.sql").write_text("CREATE TABLE later AS SELECT '5%' AS x;", encoding="utf-8")
    monkeypatch.setattr(SchemaManager, "get_migrations_path", lambda: str(tmp_path))
    migrate(database)
    migrate(database)
    with database.reading() as session:
        assert session.scalar(text("SELECT x FROM later")) == "5%"


def test_a_job_is_part_of_its_transaction(database):
    migrate(database)
    for ending in ("rollback", "commit"):
        with database.writing() as session:
            enqueue(session, "grade", 0, {"grading_id": 1})
            getattr(session, ending)()
    jobs = "local_jobs" if database.embedded else "procrastinate_jobs"
    with database.reading() as session:
        assert session.scalar(text(f"SELECT count(*) FROM {jobs}")) == 1


def test_old_batch_items_are_removed(database):
    migrate(database)
    with database.writing() as session:
        session.add(tables.Bundle(id="b", built_in="", content=b""))
        session.flush()
        for hours in (1, 25):
            grading = tables.Grading(finished_at=tables.now() - timedelta(hours=hours))
            session.add(tables.BatchItem(id=str(hours), grading=grading, bundle_id="b", parcel=b""))
    tidy(database)
    with database.reading() as session:
        assert session.scalars(select(tables.BatchItem.id)).all() == ["1"]
        assert session.scalar(select(func.count(tables.Grading.id))) == 1


def test_a_backup_of_a_running_service_is_restored(service, student, hw, tmp_path, request):
    """By the commands of docs/operators/deployment.md."""
    before, settings = student.hand_in(hw, HALF_RIGHT), {}
    if service.embedded:
        (tmp_path / "data").mkdir()
        with closing(sqlite3.connect(service.folder / "data" / "grader.sqlite3")) as live:
            live.execute(f"VACUUM INTO '{tmp_path}/data/grader.sqlite3'")
    else:
        cluster = request.getfixturevalue("cluster")
        settings["database_url"] = url = cluster.new_database()
        dump = [cluster.programs / "pg_dump", "--format=custom", service.settings["database_url"]]
        restore = [cluster.programs / "pg_restore", "--single-transaction", "--dbname", url]
        subprocess.run(restore, input=subprocess.check_output(dump), check=True)
    restored = Service(tmp_path, **settings)
    restored.token = service.token
    with restored:
        student = User(restored.url, student.token)
        assert student.result(before["id"]) == before
        assert student.hand_in(hw)["score"] == 10


def test_a_database_of_the_first_release_opens(tmp_path):
    dump = Path(__file__).parent / "samples" / "first-release.sql"
    (tmp_path / "data").mkdir()
    with closing(sqlite3.connect(tmp_path / "data" / "grader.sqlite3")) as database:
        database.executescript(dump.read_text(encoding="utf-8"))
    service = Service(tmp_path)
    service.token = "sample-staff"
    with service:
        staff, student = User(service.url, "sample-staff"), User(service.url, "sample-student-a")
        waiting, graded = student.get("/submissions")
        assert student.result(graded["id"])["report"]["score"] == 6
        assert student.result(waiting["id"])["score"] == 10
        assert student.api.get(f"/submissions/{waiting['id']}/file").content == RIGHT
        assert student.standing("hw-1")["attempts_left"] == 2
        assert "student-a,graded,9,10" in staff.settled("hw-1")
