"""People, assignments, regrades and exports."""

import csv
import io
import json
import re

import pytest

from grader.core.archive import make_zip
from tests.service.acting import DOUBLING, HALF_RIGHT, RIGHT, User, client, doubling, ok, unique
from tests.service.running import until

CHECKS = (DOUBLING / "checks.py").read_bytes()


def send_roster(staff, text, encoding="utf-8", **form):
    return staff.api.post("/roster", files={"file": ("r.csv", text.encode(encoding))}, data=form)


def row_of(grades, student):
    return next(r for r in csv.DictReader(io.StringIO(grades)) if r["student_id"] == student.id)


def test_a_roster_gives_tokens_once(staff):
    a, b = unique("a"), unique("b")
    first = ok(send_roster(staff, f"id;name\r\n{a};Stüdent A\r\nstaff;Someone\r\n", "utf-16"))
    assert [(user["id"], user["name"]) for user in first] == [(a, "Stüdent A")]
    again = ok(send_roster(staff, f"id,name\n{a.upper()},Student A\n{b},Student B\n"))
    assert [(user["id"], bool(user["token"])) for user in again] == [(a, False), (b, True)]
    student = User(staff.url, first[0]["token"])
    assert student.get("/me")["name"] == "Student A"
    assert staff.get("/me")["role"] == "staff"
    ok(send_roster(staff, f"id\n{a}\n", reissue=True))
    assert student.api.get("/me").status_code == 401


def test_a_roster_that_confuses_two_students_changes_nothing(staff):
    id, other = unique("a"), unique("b")
    refused = send_roster(staff, f"id,name\n{other},Student C\n{id},Student A\n{id},Student B\n")
    assert refused.status_code == 422
    assert "line 3" in refused.text
    assert other not in staff.api.get("/users").text


def test_tokens_are_replaced_and_revoked(staff, student):
    renewed = User(staff.url, ok(staff.api.post(f"/users/{student.id}/token"))["token"])
    assert [user.api.get("/me").status_code for user in (student, renewed)] == [401, 200]
    assert staff.api.delete(f"/users/{student.id}/token").status_code == 204
    assert renewed.api.get("/me").status_code == 401
    assert staff.put(f"/users/{student.id}", name="Student A")["has_token"] is False


def test_staff_cannot_lock_themselves_out(staff):
    assert staff.api.delete("/users/staff/token").status_code == 409
    assert staff.api.put("/users/staff", json={"role": "student"}).status_code == 409


@pytest.mark.parametrize("service", ["sqlite"], indirect=True)
@pytest.mark.parametrize(
    ("form", "folder", "cause"),
    [
        ({}, None, "either a built-in's name or a zip"),
        ({"built_in": "hufman-tuples"}, None, "Did you mean 'huffman-tuples'"),
        ({}, b"not a zip", "not a zip"),
        ({}, make_zip([("answer.py", RIGHT)]), "holds no assignment.toml"),
        ({}, doubling(checks_py=b"\nx = (\n"), '"doubling/checks.py, line 2'),
        ({}, doubling(checks_py=b"import os; os._exit(1)"), "process died"),
        ({}, doubling(assignment_toml=f"extends = '{DOUBLING}'".encode()), "not in the zip"),
    ],
    ids=["nothing", "misspelt", "no zip", "no assignment", "syntax", "exits", "extends outside"],
)
def test_a_bad_assignment_is_refused_with_its_cause(staff, form, folder, cause):
    path = f"/assignments/{unique('hw')}"
    refused = staff.api.put(path, data=form, files=folder and {"folder": folder})
    assert refused.status_code == 422
    assert cause in refused.text
    assert staff.api.get(path).status_code == 404


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ({"deadline": "11/12/2030"}, "day or the month first"),
        ({"deadline": "2030-01-01", "zone": "Europe/Berlim"}, "Did you mean 'Europe/Berlin'"),
        ({"percent_per_day": 10}, "need a deadline"),
        ({"atempts": 1}, "atempts"),
    ],
)
def test_bad_rules_are_refused_with_their_cause(staff, hw, rules, cause):
    refused = staff.api.put(f"/assignments/{hw}/rules", json=rules)
    assert refused.status_code == 422
    assert cause in refused.text


def test_a_new_version_regrades_and_a_broken_one_replaces_no_score(staff, student):
    hw = staff.register()
    id = student.hand_in(hw, HALF_RIGHT)["id"]
    staff.register(doubling(checks_py=CHECKS.replace(b"points=6", b"points=16")), hw)
    assert row_of(staff.settled(hw), student)["score"] == "16"

    staff.register(
        doubling(checks_py=CHECKS.replace(b"    obey(answer)", b"    obey('crash')")), hw
    )
    path = f"/assignments/{hw}/grades.csv"
    until(lambda: f"regrade failed for {student.id}" in staff.api.get(path).text)
    assert row_of(staff.api.get(path, params={"partial": True}).text, student)["score"] == "16"
    assert (student.result(id)["score"], student.standing(hw)["version"]) == (16, 3)


def test_fresh_work_overtakes_a_regrade_and_a_busy_student(service, staff, student, gate):
    hw, busy = staff.register(), staff.add()
    gate.open()
    for answer in (RIGHT, RIGHT, RIGHT, gate.answer):
        student.hand_in(hw, answer)
    gate.close()
    ok(staff.api.post(f"/assignments/{hw}/regrade"))
    gate.await_worker()  # in the newest one's regrade, with three more queued
    log = service.grading_process
    begin = len(log.said)
    assert staff.api.get(f"/assignments/{hw}/grades.csv").status_code == 409
    for user in (busy, busy, staff.add()):
        ok(user.upload(hw))
    gate.open()
    staff.settled(hw)

    def finished():
        lines = [json.loads(line) for line in log.said[begin:].split("\n")[:-1]]
        ids = [line["grading_id"] for line in lines if line["event"] == "graded"]
        return len(ids) == 7 and [id - ids[0] for id in ids]

    assert until(finished) == [0, 4, 6, 5, 1, 2, 3]


def test_a_trial_by_staff_does_not_hold_up_the_grades(staff, gate):
    hw = staff.register()
    ok(staff.upload(hw, gate.answer))
    gate.await_worker()
    assert staff.api.get(f"/assignments/{hw}/grades.csv").status_code == 200


def test_an_override_is_final_and_can_be_removed(staff, student, hw):
    absent = staff.add(name="=1+1")
    student.hand_in(hw, HALF_RIGHT)
    staff.override(hw, student, score=7.25, reason="After a query")
    staff.override(hw, absent, score=1)
    grades = staff.settled(hw)
    assert [row_of(grades, student)[key] for key in ("score", "raw_score")] == ["7.25", "6"]
    assert [row_of(grades, absent)[key] for key in ("score", "name")] == ["1", "'=1+1"]
    assert "Reason: After a query" in student.standing(hw)["reasons"]
    assert staff.override(hw, student)["score"] == 6
    too_much = staff.api.put(f"/assignments/{hw}/overrides/{student.id}", json={"score": 11})
    assert "above the maximum of 10" in too_much.text


def test_gradebooks_are_filled_in_and_nobody_is_left_out_unsaid(staff):
    hw, mail = staff.register(), f"{unique('a')}@example.edu"
    moodle = "Identifier,Email address,Grade,Maximum Grade\nParticipant {},{},,100.00\n"
    (user,) = ok(send_roster(staff, moodle.format(1001, mail)))
    assert user["id"] == mail
    User(staff.url, user["token"]).hand_in(hw, HALF_RIGHT)

    def fill(text, **form):
        return staff.api.post(f"/assignments/{hw}/gradebook", files={"file": text}, data=form)

    assert f"Participant 7,{mail},60.00," in fill(moodle.format(7, mail).encode()).text
    canvas = "Student,ID,SIS Login ID,Section,Doubling (5)\nPoints Possible,,,,20.00\nA,77,{},S,\n"
    assert f"A,77,{mail},S,12.00" in fill(canvas.format(mail).encode()).text
    without = moodle.format(1001, "other@example.edu").encode()
    assert (fill(without).status_code, mail in fill(without).text) == (409, True)
    assert "other@example.edu,,100.00" in fill(without, partial=True).text


def test_health_metrics_and_logs(service, student, hw):
    request = student.upload(hw)
    student.result(request.json()["id"])
    with client(service.url) as web:
        assert ok(web.get("/healthz")) == {"status": "ok"}
        metrics = web.get("/metrics").text
    assert re.search(r'grader_gradings{status="graded"} [1-9]', metrics)
    assert 'route="POST /api/v1/assignments/{name}/submissions",status="202"' in metrics
    (line,) = [x for x in service.web.said.splitlines() if request.headers["X-Request-Id"] in x]
    assert json.loads(line).items() >= {"status": 202, "user": student.id, "level": "info"}.items()
    assert student.token not in service.web.said
