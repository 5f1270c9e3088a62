"""Handing in, and the rules on when and how often."""

import json
import socket
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest

from grader.core.archive import make_zip
from tests.service.acting import HALF_RIGHT, HIDDEN_INPUT, RIGHT, WRONG, ok, saying


def ago(**span):
    return (datetime.now(UTC) - timedelta(**span)).isoformat()


def at_once(count, request):
    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(lambda _: request(), range(count)))


def test_an_upload_is_graded_and_kept(student, hw):
    accepted = student.upload(hw)
    assert accepted.status_code == 202
    result = student.result(accepted.json()["id"])
    assert (result["status"], result["score"], result["max_score"]) == ("graded", 10, 10)
    assert (result["report"]["assignment"], result["report"]["submission"]) == (hw, student.id)
    assert result["report"]["run"]["sandbox"] == "native"
    assert student.api.get(f"/submissions/{result['id']}/file").content == RIGHT


def test_only_staff_see_hidden_inputs_and_the_seed(staff, student):
    result = student.hand_in(staff.register(seed=31337), HALF_RIGHT)
    theirs, ours = json.dumps(result), json.dumps(staff.result(result["id"]))
    assert result["score"] == 6
    assert [secret in ours for secret in (HIDDEN_INPUT, '"seed": 31337')] == [True, True]
    assert [secret in theirs for secret in (HIDDEN_INPUT, '"seed": 31337')] == [False, False]


def test_several_files_an_archive_and_odd_names_are_read(student, hw):
    files = {"answer.py": b"from helper import double\n", "helper.py": RIGHT}
    loose = [("file", pair) for pair in files.items()]
    together = ok(student.api.post(f"/assignments/{hw}/submissions", files=loose))
    assert student.result(together["id"])["score"] == 10
    assert student.hand_in(hw, make_zip(files.items()), "work.zip")["score"] == 10
    for name in ("C:\\hw\\answer (1).py", "../ответ.py", "x" * 400 + ".py"):
        assert student.hand_in(hw, RIGHT, name)["score"] == 10


def test_history_is_newest_first_and_paged(student, hw):
    ids = [ok(student.upload(hw))["id"] for _ in range(3)][::-1]
    assert [s["id"] for s in student.get("/submissions", limit=2)] == ids[:2]
    assert [s["id"] for s in student.get("/submissions", before=ids[1])] == ids[2:]


def test_a_repeated_request_is_one_submission(student, hw):
    key = {"Idempotency-Key": "one"}
    ids = {ok(answer)["id"] for answer in at_once(6, lambda: student.upload(hw, headers=key))}
    assert len(ids) == 1
    assert ok(student.upload(hw, WRONG, headers=key))["id"] not in ids


def test_the_attempt_limit_holds_under_concurrent_uploads(staff, student, hw):
    staff.set_rules(hw, attempts=3)
    codes = sorted(answer.status_code for answer in at_once(12, lambda: student.upload(hw)))
    assert codes == [202] * 3 + [403] * 9
    staff.override(hw, student, extra_attempts=1)
    assert [student.upload(hw).status_code for _ in range(2)] == [202, 403]


def test_work_that_gets_no_score_uses_no_attempt_and_replaces_none(staff, student, hw):
    staff.set_rules(hw, attempts=2, counts="latest")
    good = student.hand_in(hw, HALF_RIGHT)
    assert student.hand_in(hw, b"%PDF-1.4", "essay.pdf")["status"] == "rejected"
    failed = student.hand_in(hw, saying("crash"))
    assert (failed["status"], failed["score"]) == ("error", None)
    standing = student.standing(hw)
    assert (standing["attempts_left"], standing["counted"], standing["score"]) == (1, good["id"], 6)
    (row,) = [row for row in staff.settled(hw).splitlines() if row.startswith(student.id)]
    assert "The grader failed" in row


def test_the_best_or_the_latest_counts(staff, student, hw):
    for answer in (WRONG, RIGHT, HALF_RIGHT):
        student.hand_in(hw, answer)
    assert student.standing(hw)["score"] == 10
    staff.set_rules(hw, counts="latest")
    assert student.standing(hw)["score"] == 6


def test_the_best_is_chosen_after_the_late_penalty(staff, student, hw):
    student.hand_in(hw, HALF_RIGHT)
    staff.set_rules(hw, deadline=ago(), percent_per_day=50)
    student.hand_in(hw, RIGHT)
    assert student.standing(hw)["score"] == 6
    staff.set_rules(hw, deadline=ago(days=1, hours=1), percent_per_day=12.5)
    standing = student.standing(hw)
    assert standing["score"] == 7.5
    assert "2 days late" in standing["reasons"][0]


@pytest.mark.parametrize(
    ("rules", "extension", "code"),
    [
        ({}, None, 403),
        ({"grace_minutes": 26 * 60}, None, 202),
        ({}, "1 day", 403),
        ({}, "2 days", 202),
        ({}, "waived", 202),
        ({"flat_percent": 10}, None, 202),
        ({"flat_percent": 10, "late_days": 1}, None, 403),
        ({"late_days": 2}, None, 202),
    ],
)
def test_an_upload_25_hours_late(staff, student, hw, rules, extension, code):
    staff.set_rules(hw, deadline=ago(hours=25), **rules)
    staff.override(hw, student, extension=extension)
    assert student.upload(hw).status_code == code
    assert len(student.get("/submissions")) == (code == 202)


def test_a_deadline_is_in_its_zone(staff, hw):
    saved = staff.set_rules(hw, deadline="2030-07-01", zone="Europe/Berlin", grace_minutes=1)
    assert saved["due"] == "2030-07-01T23:59:59+02:00"
    assert saved["closes"] == "2030-07-02T00:00:59+02:00"


def test_an_assignment_that_is_not_open_is_for_staff_alone(staff, student, hw):
    staff.set_rules(hw, open=False, deadline=ago(days=1))
    assert student.upload(hw).status_code == 404
    assert hw not in student.api.get("/assignments").text + student.api.get("/assignments/x").text
    assert staff.add("staff").hand_in(hw)["score"] == 10


def test_the_rate_limit_holds_under_concurrent_uploads(staff, student, hw):
    answers = at_once(24, lambda: student.upload(hw, b"", "empty.pdf"))
    assert sorted(answer.status_code for answer in answers) == [202] * 20 + [429] * 4
    assert all(0 < int(a.headers["Retry-After"]) <= 61 for a in answers if a.status_code == 429)
    assert staff.add().upload(hw).status_code == 202


def test_the_size_limit_is_exact(student, hw):
    assert student.upload(hw, RIGHT.ljust(500_000)).status_code == 202
    assert student.upload(hw, RIGHT.ljust(500_001)).status_code == 413
    assert "0.5 MB" in student.upload(hw, RIGHT.ljust(3_000_000)).text


@pytest.mark.parametrize("framing", ["Content-Length: 9000000000", "Transfer-Encoding: chunked"])
def test_a_huge_upload_is_refused_before_its_end(service, student, hw, framing):
    head = (
        f"POST /api/v1/assignments/{hw}/submissions HTTP/1.1\r\nHost: x\r\n{framing}\r\n"
        f"Authorization: Bearer {student.token}\r\n"
        "Content-Type: multipart/form-data; boundary=b\r\n\r\n"
    )
    part = b'--b\r\nContent-Disposition: form-data; name="file"; filename="a.py"\r\n\r\n'
    chunk = b"%x\r\n%s\r\n" % (600_000, part.ljust(600_000))
    with socket.create_connection(("127.0.0.1", int(service.port)), timeout=60) as connection:
        connection.sendall(head.encode() + chunk * ("chunked" in framing))
        assert connection.recv(12) == b"HTTP/1.1 413"
