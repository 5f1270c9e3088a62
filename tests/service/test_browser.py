"""An instructor's and a student's whole journeys, in Chromium. SCREENSHOTS=DIR keeps pictures."""

import csv
import os
from pathlib import Path

from tests.browser import browser, page  # noqa: F401
from tests.service.acting import HALF_RIGHT, HIDDEN_INPUT, RIGHT, doubling
from tests.service.running import Service, until


def choose(page, label, name, content):  # noqa: F811
    file = {"name": name, "mimeType": "application/octet-stream", "buffer": content}
    page.get_by_label(label).set_input_files(file)


def test_from_an_empty_service_to_a_gradebook(page, tmp_path, gate, forge):  # noqa: F811
    def press(name):
        page.get_by_role("button", name=name, exact=True).click()

    def follow(name):
        page.get_by_role("link", name=name, exact=True).first.click()

    def see(words, picture=""):
        page.get_by_text(words).first.wait_for()
        if picture and (folder := os.environ.get("SCREENSHOTS")):
            page.screenshot(path=Path(folder, f"{picture}.png"), full_page=True)

    def sign_in(token):
        page.get_by_label("Token").fill(token)
        press("Sign in")

    def saved(click):
        with page.expect_download() as download:
            click()
        return Path(download.value.path()).read_text(encoding="utf-8").splitlines()

    def hand_in(content):
        choose(page, "Choose answer.py", "answer.py", content)
        press("Hand in")

    page.set_default_timeout(120_000)
    with Service(tmp_path, **forge.settings) as service:
        page.goto(service.url)
        sign_in("grader_wrong")
        see("That token is not valid", "login")
        sign_in(service.token)
        follow("Register an assignment")
        page.get_by_label("Name").fill("hw-1")
        choose(page, "zip of an assignment folder", "doubling.zip", doubling())
        see("Seed", "register")
        press("Register")
        page.get_by_label("Deadline").fill("2020-10-12 17:00")
        page.get_by_label("Time zone").fill("Europe/Berlim")
        page.get_by_label("Attempts").fill("3")
        page.get_by_label("Or a flat percent").fill("10")
        press("Save")
        see("Did you mean 'Europe/Berlin'?", "rules")
        page.get_by_label("Time zone").fill("Europe/Berlin")
        press("Save")
        see("Saved. Deadline: Mon 12 Oct 2020, 17:00 CEST")
        follow("People")
        choose(page, "A CSV list", "r.csv", b"id,name\nstudent-a,Student A\nstudent-b,Student B\n")
        press("Import")
        see("shown only now", "tokens")
        tokens = list(csv.DictReader(saved(lambda: follow("Save them as tokens.csv"))))
        press("Sign out")

        page.goto(f"{service.url}/assignments/hw-1")
        sign_in(tokens[0]["token"])
        hand_in(gate.answer)
        see("Being graded", "waiting")
        gate.open()
        see("0 of 2 checks passed")
        follow("Back to hw-1")
        hand_in(HALF_RIGHT)
        see("The late penalty is 10%, so you lost 0.6 points", "report")
        assert HIDDEN_INPUT not in page.content()
        follow("Back to hw-1")
        see("History", "assignment")
        hand_in(RIGHT)
        see("Every check passed")
        follow("Back to hw-1")
        page.set_viewport_size({"width": 380, "height": 700})
        see("You have no attempts left", "phone")
        assert page.evaluate("document.documentElement.scrollWidth") <= 380
        assert page.locator("#score").inner_text() == "9 / 10"
        page.set_viewport_size({"width": 1200, "height": 900})
        press("Sign out")

        sign_in(service.token)
        see("Register an assignment", "home")
        follow("hw-1")
        page.get_by_text("Export or regrade").click()
        see("No submission", "class")
        press("Regrade all")
        follow("student-a")
        follow("History and override")
        page.get_by_label("Extension").fill("waived")
        page.get_by_label("Reason").fill("Agreed in advance")
        press("Save")
        see("You were given an extension")
        page.get_by_label("Address").fill(f"{forge.url}/github/course/hw-1-student-a")
        press("Save the repository")
        see(f"{service.url}/hooks/", "student")
        follow("Class")
        until(lambda: page.reload() and not page.locator("main .callout.warn").count())
        page.get_by_text("Export or regrade").click()
        grades = csv.DictReader(saved(lambda: press("Download grades.csv")))
        assert [(row["name"], row["score"]) for row in grades] == [
            ("Student A", "10"),
            ("Student B", ""),
        ]
        canvas = b"Student,ID,SIS Login ID,Section,hw-1 (5)\nStudent A,1001,student-a,S,\n"
        choose(page, "A fresh gradebook", "canvas.csv", canvas)
        assert saved(lambda: press("Fill it in"))[1] == "Student A,1001,student-a,S,10.00"
        follow("People")
        page.get_by_role("row", name="student-a").get_by_role("button", name="Revoke").click()
        page.get_by_role("button", name="Issue").wait_for()
        see("Everyone", "people")
        press("Sign out")
        sign_in(tokens[0]["token"])
        see("That token is not valid")
