"""`grader check` as a student and a CI job run it."""

import json
import shutil
import subprocess
import sys
import threading
import time
from importlib.metadata import version

import pytest

from tests.distribution.courses import (
    RIGHT,
    SEED,
    TUNED,
    WRONG,
    environment,
    grader,
    verdicts,
    write,
)


def test_a_bare_check_works_anywhere_in_a_kit_whatever_the_student_keeps_there(kit):
    own = dict.fromkeys(("checks.py", "adapter.py", "test_mine.py", "notes/a.txt"), "1 / 0")
    write(kit, own | {"work.py": RIGHT})
    for arguments, folder in ((), kit / "notes"), (("work.py",), kit), ((kit, kit), kit.parent):
        done = grader("check", *arguments, cwd=folder)
        assert (done.returncode, "Score: 7/7" in done.stdout) == (0, True), done
        assert "Official grading adds" in done.stdout


def test_one_task(kit):
    write(kit, {"work.py": WRONG})
    done = grader("check", "--task", "negate", "--format", "json", cwd=kit)
    assert (done.returncode, verdicts(done.stdout)) == (0, {"negate.opposite": ("passed", 3)})
    assert "Only part" in json.loads(done.stdout)["notes"][0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--task", "dubble"], "Did you mean 'double'?"),
        (["--output", "work.py"], "would overwrite the work"),
        (["--output", "."], "is a folder"),
        (["--output", "handout.md/report.txt"], "cannot be written"),
        (["wrok.py"], "There is no file wrok.py."),
        (["huffman-tuple"], "Did you mean 'huffman-tuples'?"),
    ],
)
def test_wrong_usage_is_named_and_loses_nothing(kit, arguments, cause):
    write(kit, {"work.py": RIGHT})
    done = grader("check", *arguments, cwd=kit)
    assert (done.returncode, cause in done.stderr) == (2, True), done.stderr
    assert (kit / "work.py").read_text(encoding="utf-8") == RIGHT


def test_the_version_is_the_installed_one():
    assert grader("--version").stdout.split() == ["huffman-grader", version("huffman-grader")]


def test_outside_a_kit_and_in_half_of_one(kit):
    assert "This folder is no kit" in grader("check", cwd=kit.parent).stderr
    shutil.rmtree(kit / ".grader")
    assert "has lost its .grader folder" in grader("check", cwd=kit).stderr


def test_the_students_copy_hides_the_seed_and_hidden_inputs(course, tmp_path):
    work = write(tmp_path / "work", {"work.py": TUNED})
    students = grader("check", course, work, "--format", "json").stdout
    staffs = grader("check", course, work, "--format", "json", "--reveal").stdout
    for secret in ("777001", str(SEED)):
        assert (secret in students, secret in staffs) == (False, True)


@pytest.mark.parametrize(("format", "code"), [("junit", 1), ("gradescope", 1), ("classroom50", 0)])
def test_exit_codes_for_lost_points_and_for_nothing_handed_in(kit, format, code):
    for work in kit, write(kit.parent / "empty", {"essay.pdf": ""}):
        done = grader("check", kit, work, "--format", format, "--sandbox", "none")
        assert (done.returncode, bool(done.stdout)) == (code, True)


def test_a_check_that_crashes_is_our_fault_and_its_log_commands_no_runner(course, tmp_path):
    checks = (course / "checks.py").read_text(encoding="utf-8")
    crash = checks.replace("expect(answer, equals=-n)", "raise ValueError(answer)")
    work = WRONG.replace("-n", r"'\n::add-mask::x ##[error]x'")
    write(course, {"checks.py": crash, "work/work.py": work})
    done = grader("check", course, course / "work", "--format", "classroom50", "--sandbox", "none")
    assert (done.returncode, json.loads(done.stdout)["max-score"]) == (3, 0)
    assert "add-mask" in done.stderr
    assert "\n::" not in done.stderr
    assert "##[" not in done.stderr


@pytest.mark.parametrize(
    ("words", "offered"), [("huffman-tu", ["huffman-tuples"]), ("--task n", ["negate"])]
)
def test_shell_completion(kit, words, offered):
    line = f"grader check {words}"
    asked = {"_GRADER_COMPLETE": "complete_bash", "COMP_WORDS": line, "COMP_CWORD": line.count(" ")}
    assert grader(cwd=kit, **asked).stdout.split() == offered


def test_watch_grades_each_save_and_not_its_own_report(kit):
    command = [sys.executable, "-m", "grader", "check", "--watch", "--output", "report.txt"]
    pipes = {"stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, cwd=kit, env=environment(), **pipes) as watcher:
        watchdog = threading.Timer(120, watcher.kill)
        watchdog.start()
        try:
            rounds = (line for line in watcher.stderr if "Save to grade again" in line)
            next(rounds)
            for code, change in (RIGHT, "Up from 0."), (WRONG, "Down from 7."):
                time.sleep(
                    0.5
                )  # lets a round start that should not, which the next line would show
                write(kit.parent, {"saved": code})
                (kit.parent / "saved").replace(kit / "work.py")
                assert next(rounds).startswith(change)
            assert "Score: 3/7" in (kit / "report.txt").read_text(encoding="utf-8")
        finally:
            watchdog.cancel()
            watcher.kill()
