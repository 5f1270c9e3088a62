"""No command prints a student's names or text in a form that a CI runner would run."""

import multiprocessing

import pytest

from tests.commands import run
from tests.distribution.courses import CORRECT, TINY_COURSE, write_texts
from tests.reporting.ci_log import parse_workflow_commands

NAMES = "a ##[error]forged", "a\n::error::forged", "a\r ::error::forged"
RETURNS_A_COMMAND = "def double(n): return '\\r::error::forged'\ndef negate(n): return -n"
LAST_LINE = "expect(answer, equals=2 * n)"


def assert_shown_but_not_run(result):
    log = f"{result.stdout}\n{result.stderr}"
    assert "forged" in log
    assert parse_workflow_commands(log) == []


def add_to_check(course, statement):
    checks = TINY_COURSE["checks.py"].replace(LAST_LINE, f"{statement}; {LAST_LINE}")
    write_texts(course, {"checks.py": checks})


def test_a_batch_escapes_the_names_of_submissions(course, tmp_path):
    work = write_texts(tmp_path / "class", {"##[error]forged/work.py": CORRECT})
    assert_shown_but_not_run(run("batch", course, work, "--out", tmp_path / "out"))


@pytest.mark.parametrize("name", NAMES)
def test_errors_escape_the_names_in_them(course, name):
    for arguments in [course, name], [course, ".", name]:  # a missing file; one path too many
        result = run("check", *arguments)
        assert result.returncode == 2
        assert_shown_but_not_run(result)


def test_an_answer_that_a_check_prints_is_escaped(course, tmp_path):
    add_to_check(course, "print(answer)")
    work = write_texts(tmp_path / "work", {"work.py": RETURNS_A_COMMAND})
    assert_shown_but_not_run(run("check", course, work))


@pytest.mark.system
def test_workers_that_are_not_forked_escape_their_output(course, tmp_path, monkeypatch, capfd):
    spawn = multiprocessing.get_context("spawn")  # as on macOS and Windows
    monkeypatch.setattr(multiprocessing, "get_context", lambda method: spawn)
    add_to_check(course, "raise RuntimeError(answer)")
    work = write_texts(tmp_path / "class", {"student-a/work.py": RETURNS_A_COMMAND})
    run("batch", course, work, "--out", tmp_path / "out")
    log = capfd.readouterr().err
    assert "forged" in log
    assert parse_workflow_commands(log) == []
