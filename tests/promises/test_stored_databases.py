"""A database that commit dbd25a9 left with jobs in its queue still opens, and loses nothing."""

import csv
import io
from contextlib import closing
from pathlib import Path

import psycopg
import pytest
from sqlalchemy import select

from grader.service import tables
from grader.service.database import Database
from grader.service.migrations.runner import migrate
from grader.service.rules import Rules
from tests.service.servers import DATABASES, make_service, restore_sqlite_dump
from tests.service.users import ApiUser

SAMPLES = Path(__file__).with_name("samples") / "built-in"


def restore(name, folder, request):
    """Load the dump into a new database, and return the settings of a service that uses it."""
    dump = SAMPLES / f"{name}.sql"
    if name == "postgresql":
        url = request.getfixturevalue("postgres_cluster").create_database()
        with psycopg.connect(url) as database:
            database.execute(dump.read_text(encoding="utf-8"))
        return {"database_url": url}
    restore_sqlite_dump(dump, folder)
    return {}


@pytest.fixture(params=DATABASES)
def stored_database(request, tmp_path):
    """The sample database, not yet migrated."""
    settings = restore(request.param, tmp_path, request)
    url = settings.get("database_url", f"sqlite:///{tmp_path}/data/grader.sqlite3")
    with closing(Database(url)) as database:
        yield database


def test_rules_get_the_defaults_of_the_release_that_stored_them(stored_database):
    migrate(stored_database)
    with stored_database.read_session() as session:
        rules = dict(session.execute(select(tables.Assignment.name, tables.Assignment.rules)).all())
    defaults = {
        **dict.fromkeys(("deadline", "percent_per_day", "flat_percent", "late_days", "attempts")),
        "open": True,
        "zone": "UTC",
        "counts": "best",
        "grace_minutes": 0,
        "max_percent": 100,
        "percent_of": "score",
    }
    changed = {"deadline": "2020-10-12 17:00", "zone": "Europe/Berlin", "flat_percent": 10}
    assert rules == {"hw-3": defaults | changed | {"attempts": 3}, "hw-4": defaults}
    assert set(defaults) == set(Rules.model_fields), "A new rule needs a migration."


@pytest.mark.parametrize(("score", "doubtful"), [(44, [5]), (43.5, [2, 5])])
def test_work_that_could_beat_an_undated_override_is_marked(stored_database, score, doubtful):
    """In hw-3, student-b's submission 2 has 44 points, and submission 5 is not graded yet."""
    with stored_database.write_session() as session:
        session.add(tables.Override(assignment_id=1, user_id=3, terms={"score": score}))
    migrate(stored_database)
    with stored_database.read_session() as session:
        marks = session.execute(select(tables.Submission.id, tables.Submission.after_override))
        assert dict(marks.all()) == {id: None if id in doubtful else False for id in range(1, 6)}


def final_scores(staff, assignment):
    rows = csv.DictReader(io.StringIO(staff.wait_for_grades_csv(assignment)))
    return {row["student_id"]: (row["raw_score"], row["score"], row["reason"]) for row in rows}


@pytest.mark.parametrize("name", DATABASES)
def test_a_database_opens_and_its_queued_jobs_are_graded(name, tmp_path, request):
    with make_service(tmp_path, **restore(name, tmp_path, request)) as service:
        staff = ApiUser(service.url, "sample-staff")
        student = ApiUser(service.url, "sample-student-b")
        assert final_scores(staff, "hw-3") == {
            "student-a": ("100", "100", "Agreed in advance."),
            "student-b": ("100", "90", ""),
        }
        assert final_scores(staff, "hw-4") == {
            "student-a": ("116", "116", ""),
            "student-b": ("48", "80.5", "Graded on paper."),
        }
        queued, second, first = student.get("/submissions")
        reports = [
            student.wait_for_result(entry["id"])["report"] for entry in (first, second, queued)
        ]
        assert [report["score"] for report in reports] == [44, 48, 100]
        assert [report["run"]["private_seed"] for report in reports] == [True] * 3
        assert staff.wait_for_result(queued["id"])["report"]["run"]["seed"] == 918273645546
        stored = student.api.get(f"/submissions/{first['id']}/file").content
        assert stored == (SAMPLES / "class" / "student-b.py").read_bytes()
        assert student.read_assignment("hw-3")["attempts_left"] == 1
        assert (
            ApiUser(service.url, "sample-student-a").read_assignment("hw-3")["attempts_left"] == 3
        )
