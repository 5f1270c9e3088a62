"""An installed grader works outside the checkout, with only the dependencies that it declares."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from grader import grade
from tests.commands import run
from tests.huffman_tuples import CLASS, ROOT

pytestmark = pytest.mark.system

STUDENTS = "student-a", "student-d"


def run_checked(*command, **options):
    """Run a program that must succeed, and return its output."""
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """A folder for a new virtual environment, a class, and the installed grader's own cache."""
    home = tmp_path_factory.mktemp("installed")
    run_checked(sys.executable, "-m", "venv", "--without-pip", home / "venv")
    for name in STUDENTS:
        shutil.copytree(CLASS / name, home / "class" / name)
    return home


@pytest.fixture(scope="module")
def expected():
    """The reports and the output of `grader list` that the checkout gives."""
    reports = {name: grade("huffman-tuples", CLASS / name).model_dump_json() for name in STUDENTS}
    return {name: drop_run_details(report) for name, report in reports.items()}, run("list").stdout


def drop_run_details(report):
    return json.loads(report) | {"run": None}


def install_and_run(requirement, home, out):
    """Replace the installed grader, and return its reports and its output of `grader list`."""
    pip = sys.executable, "-m", "pip", "--python", home / "venv/bin/python", "--quiet"
    grader = home / "venv/bin/grader"
    if grader.exists():
        run_checked(*pip, "uninstall", "--yes", "huffman-grader")
    run_checked(*pip, "install", "--no-compile", "-c", ROOT / "constraints.txt", requirement)
    environment = os.environ | {"GRADER_CACHE": str(home / "cache"), "PYTHONPATH": ""}
    options = {"cwd": home, "env": environment}
    run_checked(grader, "batch", "huffman-tuples", "class", "--out", out, **options)
    reports = {
        path.stem: drop_run_details(path.read_bytes()) for path in out.glob("reports/*.json")
    }
    return reports, run_checked(grader, "list", **options)


def test_a_grader_installed_from_a_wheel_matches_the_checkout(home, expected, tmp_path):
    run_checked(
        sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT
    )
    assert install_and_run(next(tmp_path.glob("*.whl")), home, tmp_path / "out") == expected


@pytest.mark.skipif(not (shutil.which("git") and (ROOT / ".git").exists()), reason="needs git")
def test_a_grader_installed_from_a_git_url_matches_the_checkout(home, expected, tmp_path):
    assert install_and_run(f"git+{ROOT.as_uri()}", home, tmp_path / "out") == expected
