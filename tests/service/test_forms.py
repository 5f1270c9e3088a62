"""The pages' forms, sent without a browser. test_browser.py uses them in Chromium."""

import html
import re

import pytest

from tests.course.workbooks import make_workbook
from tests.service.doubling import PARTLY_CORRECT
from tests.service.servers import sqlite_only
from tests.service.users import http_client, post_form, sign_in, unique_name


@pytest.fixture
def web(service):
    with http_client(service.url, follow_redirects=True) as web:
        yield web


@sqlite_only
def test_a_student_submits_a_file_until_no_attempts_are_left(web, staff, student, assignment):
    staff.set_rules(assignment, attempts=1)
    sign_in(web, student.token)
    path = f"/assignments/{assignment}"
    files = {"file": ("answer.py", PARTLY_CORRECT)}
    submission_id = post_form(web, path, files).url.path.removeprefix("/submissions/")
    assert student.wait_for_result(submission_id)["score"] == 6
    refused = post_form(web, path, files)
    assert refused.status_code == 403
    assert "Your work was not submitted. You have no attempts left" in refused.text


@sqlite_only
def test_staff_set_rules_and_an_override(web, staff, student, assignment):
    sign_in(web, staff.token)
    path = f"/staff/assignments/{assignment}"
    rules = {"open": "true", "deadline": "2030-10-12 17:00", "attempts": ""}
    refused = post_form(web, f"{path}/rules", zone="Europe/Berlim", **rules)
    assert refused.status_code == 422
    assert 'value="Europe/Berlim"' in refused.text
    saved = post_form(web, f"{path}/rules", zone="Europe/Berlin", **rules)
    assert "Deadline: Sat 12 Oct 2030, 17:00 CEST" in saved.text
    assert post_form(web, f"{path}/students/{student.id}", score="11").status_code == 422
    assert post_form(web, f"{path}/students/{student.id}", extension="2 days").status_code == 200
    assert student.read_assignment(assignment)["due"] == "2030-10-14T17:00:00+02:00"


@sqlite_only
def test_renaming_someone_keeps_their_role(web, staff):
    colleague = staff.add_user("staff")
    sign_in(web, staff.token)
    first_option = re.search(r'name="role"><option value="(\w*)"', web.get("/staff/people").text)
    post_form(web, "/staff/people", user=colleague.id, name="Staff B", role=first_option[1])
    assert colleague.get("/me").items() >= {"name": "Staff B", "role": "staff"}.items()


@sqlite_only
def test_a_form_error_names_the_field_by_its_label(web, staff, student, assignment):
    sign_in(web, staff.token)
    rules = f"/staff/assignments/{assignment}/rules"
    override = f"/staff/assignments/{assignment}/students/{student.id}"
    for path, fields, error in [
        (rules, {"flat_percent": "10%"}, "Or a flat penalty (%): '10%' is not a number."),
        (rules, {"max_percent": "101"}, "Largest penalty (%): '101' is too large."),
        (rules, {"percent_per_day": "0.1234567"}, "Penalty per day (%): 0.1234567 has more than 6"),
        (rules, {"attempts": "2.5"}, "Attempts: '2.5' is not a whole number."),
        (rules, {"deadline": "Friday"}, "Deadline: 'Friday' is not a date"),
        (rules, {"deadline": "2030-01-01", "zone": "PST"}, "Time zone: 'PST' is not a time zone"),
        (override, {"score": "+5"}, "Final score: Write the new value itself"),
        (override, {"score": "0_5"}, "Final score: A number cannot contain _."),
        (override, {"score": "5/10"}, "Final score: '5/10' is not a number."),
        ("/staff/register", {"name": "hw", "seed": "x"}, "Seed: 'x' is not a whole number."),
    ]:
        refused = post_form(web, path, **fields)
        assert refused.status_code == 422
        assert error in html.unescape(refused.text)
    assert student.read_assignment(assignment)["score"] is None


@sqlite_only
def test_the_rules_page_warns_of_a_misleading_zone_and_an_overtaken_extension(
    web, staff, student, assignment
):
    sign_in(web, staff.token)
    staff.set_override(assignment, student, extension="2030-07-01")
    staff.set_rules(assignment, deadline="2030-07-02", zone="EST")
    page = web.get(f"/staff/assignments/{assignment}/rules").text
    assert "has no summer time" in page
    assert '2030-07-01 <span class="quiet">(no effect' in page


@sqlite_only
def test_staff_keep_a_score_after_newer_work(web, staff, student, assignment):
    sign_in(web, staff.token)
    staff.set_override(assignment, student, score=0)
    student.submit(assignment)
    class_path = f"/staff/assignments/{assignment}"
    student_path = f"{class_path}/students/{student.id}"
    note = "is newer than the score that staff set"
    assert [note in web.get(path).text for path in (class_path, student_path)] == [True, True]
    assert note not in post_form(web, f"{student_path}/keep-score").text
    assert student.read_assignment(assignment)["score"] == 0


def test_the_roster_form_warns_about_a_guessed_encoding(web, staff):
    sign_in(web, staff.token)
    roster = f"id,name\n{unique_name('a')},Stüdent A\n".encode("cp1252")
    page = post_form(web, "/staff/roster", files={"file": roster})
    assert "Stüdent A" in page.text
    assert "was read as cp1252" in page.text


@sqlite_only
def test_a_workbook_is_imported_and_filled_in_and_the_column_is_shown(web, staff, assignment):
    sign_in(web, staff.token)
    header = ["Student", "ID", "Section", "<b>Lab</b> (5)"]
    files = {"file": make_workbook(Grades=[header, ["Stüdent W", unique_name("w"), "S"]])}
    assert "Stüdent W" in post_form(web, "/staff/roster", files=files).text
    path = f"/staff/assignments/{assignment}/gradebook"
    page = post_form(web, path, files=files, column="5", partial="true").text
    assert "The scores are in the column &#39;&lt;b&gt;Lab&lt;/b&gt; (5)&#39;, out of 10." in page
    assert 'download="canvas-gradebook.csv"' in page
