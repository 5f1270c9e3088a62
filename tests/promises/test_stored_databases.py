"""A database that commit dbd25a9 left with jobs in its queue still opens, and loses nothing."""

import csv
import io
from pathlib import Path

import psycopg
import pytest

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
