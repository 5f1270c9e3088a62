"""What commit dbd25a9 stored for a built-in assignment still opens, and gives the same scores."""

import shutil
from pathlib import Path

import pytest

from grader import grade
from grader.core.report import read_report
from tests.commands import run

SAMPLES = Path(__file__).with_name("samples") / "built-in"
RIGHT, WRONG = SAMPLES / "class" / "student-a.py", SAMPLES / "class" / "student-b.py"


def scores_by_task(report):
    return {task: sum(check.score for check in checks) for task, checks in report.tasks.items()}


def verdicts(path):
    return [(c.id, c.status, c.score, c.mistake) for c in read_report(path.read_bytes()).checks]


def test_an_assignment_folder_keeps_its_scores():
    report = grade(SAMPLES / "course", WRONG)
    assert (report.score, report.max_score) == (48, 116)
    assert scores_by_task(report) == {
        "char_count": 2,
        "build_huffman_tree": 16,
        "generate_hcode": 15,
        "compress": 13,
        "decompress": 1,
        "pipeline": 1,
    }
    hidden = {check.id for check in report.checks if check.hidden}
    assert hidden == {"compress.one_symbol", "pipeline.own_tree"}


@pytest.mark.parametrize(("work", "score", "exit_code"), [(RIGHT, 112, 0), (WRONG, 47, 1)])
def test_a_kit_keeps_its_scores(tmp_path, work, score, exit_code):
    kit = shutil.copytree(SAMPLES / "kit", tmp_path / "kit")
    shutil.copy(work, kit / "huffman.py")
    done = run("check", kit / ".grader", ".", "--format", "github", cwd=kit)  # as its CI job does
    assert done.returncode == exit_code, done.stderr
    assert f"Score: {score}/112" in done.stdout


def test_a_batch_folder_is_resumed_with_the_same_grades(tmp_path):
    stored = SAMPLES / "batch"
    out = shutil.copytree(stored, tmp_path / "out")
    options = "--roster", SAMPLES / "roster.csv", "--overrides", SAMPLES / "overrides.csv"
    done = run("batch", "huffman-tuples", SAMPLES / "class", "--out", out, *options)
    assert done.returncode == 0, done.stderr
    assert grades(out) == grades(stored)
    for report in "reports/student-a.json", "reports/student-b.json":
        assert verdicts(out / report) == verdicts(stored / report)


def grades(folder):
    """The rows of grades.csv without the last column, whose notes may be reworded."""
    lines = (folder / "grades.csv").read_text(encoding="utf-8-sig").splitlines()
    count = len(lines[0].split(",")) - 1
    return [line.split(",")[:count] for line in lines]
