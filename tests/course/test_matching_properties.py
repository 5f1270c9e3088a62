"""In generated classes, each score goes to the student who earned it, or the rows are flagged."""

from dataclasses import replace
from decimal import Decimal
from functools import cache
from random import Random

import pytest

from grader.core.archive import make_zip
from grader.course.grades import AttentionFlag, grade_class
from grader.course.summary import ReportSummary
from grader.intake.download import list_class
from tests.course.generated_classes import GROUPS, SEEDS, generate_class, read_scores, write_roster
from tests.course.helpers import load_class, make_receipt
from tests.reporting.reports import scored_report

UNMATCHED = {AttentionFlag.AMBIGUOUS, AttentionFlag.NOT_ON_ROSTER}
# What each kind of download says about a student: the site, the name and the ids.
DOWNLOADS = {
    "canvas": lambda one: ("canvas", f"{one.letter}student".lower(), str(one.canvas_id)),
    "moodle": lambda one: ("moodle", one.name, str(one.participant)),
    "brightspace": lambda one: ("brightspace", one.name, str(one.participant)),
    "gradescope": lambda one: ("gradescope", one.name, str(one.number), one.email),
    "blackboard": lambda one: ("blackboard", one.name, one.login),
    "folder": lambda one: ("folder", "", one.login),
}


@cache
def _summary():
    return ReportSummary.from_report(scored_report("any"))


def check_class(folder, roster, students, scores, own_scores):
    """Check the gradebook for the receipts in `scores`. Return how many students got a score."""
    course = load_class(folder, scores, roster=roster)
    summaries = [
        replace(_summary(), submission=receipt.id, score=Decimal(score))
        for receipt, score in scores.items()
    ]
    results = grade_class(course, summaries)
    entered = [results.gradebook_scores.get(student) for student in course.roster.students]
    if course.gradebook:
        assert read_scores(course.gradebook.fill(results.gradebook_scores)) == entered
    for student, score in zip(students, entered, strict=True):
        assert score in (None, own_scores.get(student)), roster
    for grade in results.grades:
        if not grade.row.student:
            assert grade.flags.keys() & UNMATCHED
        elif grade.row.student not in results.gradebook_scores:
            assert grade.flags
    return len(results.gradebook_scores)


@pytest.mark.parametrize("seeds", SEEDS)
@pytest.mark.parametrize("kind", ["canvas", "moodle", "list"])
@pytest.mark.parametrize("site", DOWNLOADS)
def test_every_entered_score_is_the_students_own(tmp_path, site, kind, seeds):
    for seed in seeds:
        random = Random(f"{site} {kind} {seed}")
        students = generate_class(random)
        submitters = random.sample(students, 6)
        # This student has left the course, and their numbers may be anyone's.
        stranger = replace(generate_class(random)[0], score=99, letter="Z", canvas_id=99)
        scores = {
            make_receipt(f"work-{one.score}", *DOWNLOADS[site](one)): one.score
            for one in (*submitters, stranger)
        }
        own_scores = {one: one.score for one in submitters}
        roster = write_roster(random, kind, students)
        count = check_class(tmp_path, roster, students, scores, own_scores)

        letters = [one.letter for one in students]
        if site == kind:
            assert count == len(submitters), roster
        elif site != "folder":
            assert count >= sum(letters.count(one.letter) == 1 for one in submitters), roster


@pytest.mark.parametrize("seeds", SEEDS)
def test_every_team_gets_its_own_score(tmp_path, seeds):
    folder_names = GROUPS | {"Default group": "Default group"}
    for seed in seeds:
        random = Random(seed)
        students = generate_class(random)
        names = random.sample(sorted(folder_names), 5)
        groups = {student: random.choice(names) for student in students}
        used = [name for name in names if name in groups.values()]
        team_scores = {name: 50 + number for number, name in enumerate(used[1:] or used, 1)}
        by_entry = {}
        for name, score in team_scores.items():
            number = "" if name == "Default group" else f"_{score - 50}"
            by_entry[f"{folder_names[name]}{number}_assignsubmission_file"] = score
        download = tmp_path / "download.zip"
        download.write_bytes(make_zip((f"{entry}/huffman.py", b"") for entry in by_entry))
        receipts = [entry.receipt for entry in list_class(download).entries]
        scores = {receipt: by_entry[receipt.entry] for receipt in receipts}

        own_scores = {
            one: team_scores[groups[one]] for one in students if groups[one] in team_scores
        }
        roster = write_roster(random, "moodle", students, groups)
        count = check_class(tmp_path, roster, students, scores, own_scores)
        if not {"Row 12", "Row 1/2"} <= set(used):
            assert count == len(own_scores), roster
