"""Tests of `grader init`, `grader list`, and what loading an assignment imports."""

import os
import re
import subprocess
import sys
from dataclasses import replace

import pytest

from grader.assignment.layers import built_ins
from grader.assignment.load import load_assignment
from grader.assignment.scaffold import create_assignment_folder
from tests.assignment.folders import write, write_base
from tests.commands import run, run_process


def summarise(assignment):
    checks = [(check.id, check.points) for check in assignment.checks]
    environment = replace(
        assignment.environment, secrets=()
    )  # secrets include the folder's own path
    return checks, assignment.files, assignment.rules, environment, assignment.title


@pytest.mark.parametrize("name", sorted(built_ins()))
def test_init_matches_the_built_in_with_and_without_the_suggested_settings(tmp_path, name):
    parent = load_assignment(name)
    create_assignment_folder(tmp_path, parent)
    assert summarise(load_assignment(tmp_path)) == summarise(parent)
    assert (tmp_path / "handout.md").read_bytes() == parent.find_file("handout.md").read_bytes()
    assert (tmp_path / "starter" / parent.required_files[0]).is_file()
    settings = tmp_path / "assignment.toml"
    settings.write_text(re.sub("(?m)^# ", "", settings.read_text("utf-8")), "utf-8")
    assert summarise(load_assignment(tmp_path)) == summarise(parent)


def test_init_extends_a_folder_and_overwrites_nothing(tmp_path):
    write_base(tmp_path, {"handout.md": "theirs"})
    folder = write(tmp_path / "hw 1", {"handout.md": "mine"})
    assert run("init", "hw 1", "--extends", "base", cwd=tmp_path).returncode == 0
    assert 'extends = "../base"' in (folder / "assignment.toml").read_text()
    assert (folder / "handout.md").read_text() == "mine"
    write(folder, {"assignment.toml": "edited"})
    again = run("init", folder, "--extends", tmp_path / "base")
    assert (again.returncode, (folder / "assignment.toml").read_text()) == (2, "edited")


def test_init_of_an_unknown_assignment_writes_nothing(tmp_path):
    result = run("init", tmp_path / "new", "--extends", "lz7")
    assert (result.returncode, list(tmp_path.iterdir())) == (2, [])
    assert "Did you mean 'lz77'?" in result.stderr


def test_list_reports_broken_plugins_and_lists_the_other_assignments(tmp_path):
    entry_points = (
        "[huffman_grader.assignments]\nabsent = no_such\nraising = raising\nlzw = no_such\n"
    )
    files = {
        "bad-1.dist-info/METADATA": "Metadata-Version: 2.1\nName: bad\nVersion: 1\n",
        "bad-1.dist-info/entry_points.txt": entry_points,
        "raising/__init__.py": "raise SystemExit(9)",
    }
    result = run_process("list", env=os.environ | {"PYTHONPATH": str(write(tmp_path, files))})
    assert result.returncode == 0
    assert [line.split()[0] for line in result.stdout.splitlines()] == sorted(built_ins())
    assert [line.split()[0] for line in result.stderr.splitlines()] == ["absent", "raising"]


def test_pytest_is_imported_only_for_assignments_with_tests(tmp_path):
    script = (
        "import grader, sys; print(grader.grade(*sys.argv[1:]).passed, 'pytest' in sys.modules)"
    )
    folder = write_base(tmp_path)
    command = [sys.executable, "-c", script, folder, folder / "answers/model"]
    assert subprocess.check_output(command, text=True).split() == ["True", "False"]
