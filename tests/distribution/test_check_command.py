"""`grader check`, run by a student in a kit or by a CI job."""

import json
import shutil
import subprocess
import sys
import threading
import time
from importlib.metadata import version

import pytest

from tests.distribution.courses import CORRECT, SEED, TUNED, WRONG, read_verdicts, write_texts
from tests.distribution.programs import make_environment, run_grader


def test_check_finds_the_kit_from_any_folder_and_ignores_the_students_other_files(kit):
    other_files = dict.fromkeys(("checks.py", "adapter.py", "test_mine.py", "notes/a.txt"), "1 / 0")
    write_texts(kit, other_files | {"work.py": CORRECT})
    for arguments, folder in ((), kit / "notes"), (("work.py",), kit), ((kit, kit), kit.parent):
        result = run_grader("check", *arguments, cwd=folder)
        assert result.returncode == 0, result
        assert "Score: 7/7" in result.stdout
        assert "Official grading adds" in result.stdout


def test_the_task_option_grades_only_that_task(kit):
    write_texts(kit, {"work.py": WRONG})
    result = run_grader("check", "--task", "negate", "--format", "json", cwd=kit)
    assert result.returncode == 0
    assert read_verdicts(result.stdout) == {"negate.opposite": ("passed", 3)}
    assert "Only part" in json.loads(result.stdout)["notes"][0]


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
def test_a_usage_error_is_explained_and_changes_no_file(kit, arguments, cause):
    write_texts(kit, {"work.py": CORRECT})
    result = run_grader("check", *arguments, cwd=kit)
    assert result.returncode == 2, result.stderr
    assert cause in result.stderr
    assert (kit / "work.py").read_text(encoding="utf-8") == CORRECT


def test_the_version_is_the_installed_one():
    assert run_grader("--version").stdout.split() == ["huffman-grader", version("huffman-grader")]


def test_a_missing_or_incomplete_kit_is_explained(kit):
    assert "This folder is not a kit" in run_grader("check", cwd=kit.parent).stderr
    shutil.rmtree(kit / ".grader")
    assert ".grader folder of this kit is missing" in run_grader("check", cwd=kit).stderr


def test_the_students_copy_hides_the_seed_and_hidden_inputs(course, tmp_path):
    work = write_texts(tmp_path / "work", {"work.py": TUNED})
    student_copy = run_grader("check", course, work, "--format", "json").stdout
    staff_copy = run_grader("check", course, work, "--format", "json", "--reveal").stdout
    for secret in ("777001", str(SEED)):
        assert secret not in student_copy
        assert secret in staff_copy


@pytest.mark.parametrize(("format", "code"), [("junit", 1), ("gradescope", 1), ("classroom50", 0)])
def test_exit_codes_for_lost_points_and_for_a_missing_submission(kit, format, code):
    for work in kit, write_texts(kit.parent / "empty", {"essay.pdf": ""}):
        result = run_grader("check", kit, work, "--format", format, "--sandbox", "none")
        assert (result.returncode, bool(result.stdout)) == (code, True)


def test_a_crashing_check_is_an_internal_error_and_its_log_has_no_ci_commands(course, tmp_path):
    checks = (course / "checks.py").read_text(encoding="utf-8")
    crash = checks.replace("expect(answer, equals=-n)", "raise ValueError(answer)")
    work = WRONG.replace("-n", r"'\n::add-mask::x ##[error]x'")
    write_texts(course, {"checks.py": crash, "work/work.py": work})
    result = run_grader(
        "check", course, course / "work", "--format", "classroom50", "--sandbox", "none"
    )
    assert (result.returncode, json.loads(result.stdout)["max-score"]) == (3, 0)
    assert "add-mask" in result.stderr
    assert "\n::" not in result.stderr
    assert "##[" not in result.stderr


@pytest.mark.parametrize(
    ("words", "offered"), [("huffman-tu", ["huffman-tuples"]), ("--task n", ["negate"])]
)
def test_shell_completion(kit, words, offered):
    line = f"grader check {words}"
    variables = {
        "_GRADER_COMPLETE": "complete_bash",
        "COMP_WORDS": line,
        "COMP_CWORD": line.count(" "),
    }
    assert run_grader(cwd=kit, **variables).stdout.split() == offered


def test_watch_grades_each_save_and_ignores_its_own_report(kit):
    command = [sys.executable, "-m", "grader", "check", "--watch", "--output", "report.txt"]
    pipes = {"stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, cwd=kit, env=make_environment(), **pipes) as watcher:
        watchdog = threading.Timer(120, watcher.kill)
        watchdog.start()
        try:
            prompts = (line for line in watcher.stderr if "to grade it again" in line)
            next(prompts)
            for code, change in (
                (CORRECT, "Your score went up from 0."),
                (WRONG, "Your score went down from 7."),
            ):
                # If the report wrongly starts a round, this gives that round time to print.
                time.sleep(0.5)
                write_texts(kit.parent, {"saved": code})
                (kit.parent / "saved").replace(kit / "work.py")
                assert next(prompts).startswith(change)
            assert "Score: 3/7" in (kit / "report.txt").read_text(encoding="utf-8")
        finally:
            watchdog.cancel()
            watcher.kill()
