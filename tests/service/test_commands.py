"""`grader submit`, `grader batch --server`, and what `serve` and `worker` refuse."""

import json
import shutil
import socket
import subprocess
import sys
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from grader.assignment.load import load_assignment
from grader.core.errors import UsageError
from grader.core.submission import Submission
from grader.distribution.remote import batch
from grader.distribution.remote.batch import grade_remotely
from grader.distribution.remote.client import ServiceClient
from tests.service.acting import DOUBLING, HALF_RIGHT, HIDDEN_INPUT, RIGHT, WRONG, User, ok
from tests.service.running import grader

on_sqlite = pytest.mark.parametrize("service", ["sqlite"], indirect=True)


@on_sqlite
def test_submit_sends_only_the_work_and_shows_the_report(service, staff, student, hw, tmp_path):
    staff.set_rules(hw, attempts=2)
    how = {"cwd": tmp_path, "server": f"{service.url}/", "token": student.token}
    assert "Nothing was submitted" in grader("submit", hw, **how).stderr
    (tmp_path / "answer.py").write_bytes(b"from helper import double\n")
    (tmp_path / "helper.py").write_bytes(HALF_RIGHT)
    (tmp_path / ".env").write_bytes(b"private")
    done = grader("submit", hw, **how)
    assert (done.returncode, "6/10" in done.stdout) == (1, True), done.stderr
    assert HIDDEN_INPUT not in done.stdout
    assert "You submitted answer.py, helper.py. See " in done.stderr
    assert "Attempts left: 1" in done.stderr
    (tmp_path / "helper.py").write_bytes(RIGHT)
    assert grader("submit", hw, **how).returncode == 0
    refused = grader("submit", hw, "--no-wait", **how)
    assert (refused.returncode, "no attempts left" in refused.stderr) == (2, True)


def outside_run(folder):
    reports = {p.name: json.loads(p.read_bytes()) for p in (folder / "reports").glob("*.json")}
    files = sorted(path.relative_to(folder) for path in folder.rglob("*"))
    stripped = {name: report | {"run": report["run"]["seed"]} for name, report in reports.items()}
    return files, (folder / "grades.csv").read_bytes(), stripped


def test_a_batch_on_the_server_equals_one_here(service, staff, tmp_path):
    shutil.copytree(DOUBLING, tmp_path / "elsewhere" / "base")
    (course := tmp_path / "course").mkdir()
    settings = f"extends = '{tmp_path}/elsewhere/base'\n[points]\n'double.small' = 2.5\n"
    (course / "assignment.toml").write_text(settings, encoding="utf-16")
    (work := tmp_path / "class").mkdir()
    for name, content in {
        "a.py": RIGHT,
        "b.py": HALF_RIGHT,
        "ç.py": b"x = (",
        "d.pdf": b"",
    }.items():
        (work / name).write_bytes(content)

    def records():
        return [[found[key] for found in staff.get(path)] for path, key in lists.items()]

    lists = {"/submissions": "id", "/assignments": "name"}
    before = records()
    for out, more in {"here": ("--jobs", 1), "there": ("--server", service.url)}.items():
        arguments = course, work, "--out", tmp_path / out, "--seed", 2**70, *more
        done = grader("batch", *arguments, token=staff.token)
        assert done.returncode == 0, done.stderr
    assert outside_run(tmp_path / "there") == outside_run(tmp_path / "here")
    assert len(outside_run(tmp_path / "there")[2]) == 4
    assert records() == before


def test_a_batch_is_sent_a_few_at_a_time(service, monkeypatch):
    monkeypatch.setenv("GRADER_TOKEN", service.token)
    monkeypatch.setattr(batch, "MAX_IN_FLIGHT", 3)
    sent = []

    def submissions():
        for number in range(8):
            sent.append(str(number))
            yield Submission(
                sent[-1], {"answer.py": WRONG}, ("A note.",), False, {"answer.py": "\udcff.py"}
            )

    reports = []
    for report in grade_remotely(service.url, load_assignment(DOUBLING), 0, submissions()):
        assert len(sent) - len(reports) <= 3
        reports.append(report)
    assert sorted(report.submission for report in reports) == sent
    assert {(r.notes, r.checks[0].location.file) for r in reports} == {(("A note.",), "\\udcff.py")}


@on_sqlite
def test_a_bad_token_or_address_is_named(service, student, monkeypatch):
    monkeypatch.setattr("grader.distribution.remote.client._FIRST_CONTACT_SECONDS", 0)
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        for url, token, cause in [
            (service.url, "", "Set GRADER_TOKEN"),
            (service.url, "grader_wrong", "mistyped or revoked"),
            (service.url, "“token”", "not a token"),
            (service.url, student.token, "needs a staff token"),
            (f"{service.url}/elsewhere", service.token, "not seem to be a grading service"),
            (service.url.removeprefix("http://"), service.token, "not an address"),
            (f"http://127.0.0.1:{unheard.getsockname()[1]}", service.token, "Could not connect"),
        ]:
            monkeypatch.setenv("GRADER_TOKEN", token)
            with pytest.raises(UsageError, match=cause):
                next(grade_remotely(url, load_assignment(DOUBLING), 0, []))


def test_the_client_outlasts_passing_faults():
    answers = [503, None, 200]

    class Flaky(BaseHTTPRequestHandler):
        def do_GET(self):
            if status := answers.pop(0):
                self.send_response(status)
                self.end_headers()
                self.wfile.write(b'{"role": "staff"}')

    with HTTPServer(("127.0.0.1", 0), Flaky) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        with ServiceClient(f"http://127.0.0.1:{server.server_port}", "token") as client:
            assert client.request("GET", "/me") == {"role": "staff"}
        server.shutdown()
    assert answers == []


def test_serve_and_worker_name_what_is_in_the_way(sqlite, tmp_path):
    (tmp_path / "grader.sqlite3").write_bytes(b"not a database" * 100)
    for arguments, settings, cause in [
        (("serve", "--data", sqlite.folder / "data"), {}, "Another `grader serve`"),
        (("serve", "--data", tmp_path / "new", "--port", sqlite.port), {}, "already in use"),
        (("serve", "--data", tmp_path, "--port", 0), {}, "not a database"),
        (("serve",), {"max_upload_mb": "ten"}, "GRADER_MAX_UPLOAD_MB"),
        (("worker",), {}, "Set GRADER_DATABASE_URL"),
    ]:
        done = grader(*arguments, **settings)
        assert (done.returncode, cause in done.stderr) == (2, True), done.stderr


def _staff_token(service, id):
    return grader("serve", "--data", service.folder / "data", "--staff-token", id)


def test_a_lost_staff_token_is_replaced_while_the_service_runs(sqlite):
    done = _staff_token(sqlite, "lecturer")
    assert ok(User(sqlite.url, done.stdout.strip()).api.get("/me"))["role"] == "staff"


def test_a_staff_token_is_never_made_for_a_student(sqlite):
    staff = User(sqlite.url, _staff_token(sqlite, "rescuer").stdout.strip())
    ok(staff.api.put("/users/student-z", json={"role": "student"}))
    done = _staff_token(sqlite, "Student-Z")
    assert (done.returncode, done.stdout) == (2, "")
    assert "'student-z' is a student" in done.stderr


def test_without_the_extra_only_the_service_is_missing():
    program = """
import sys
from grader.cli import main, serve
sys.modules.update(dict.fromkeys(sys.modules["grader.cli.serve"]._SERVER_EXTRA))
import grader.distribution.remote.batch, grader.distribution.remote.submit
main()
"""
    done = subprocess.run([sys.executable, "-c", program, "worker"], capture_output=True, text=True)
    assert (done.returncode, "pip install '.[server]'" in done.stderr) == (2, True)
