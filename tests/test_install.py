"""The distribution works away from the checkout, with only the dependencies that it declares."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from grader import grade
from tests.commands import run
from tests.huffman_tuples import CLASS, ROOT

STUDENTS = "student-a", "student-d"


def output(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    """One new environment, and a cache in which only installed copies draw their cases."""
    home = tmp_path_factory.mktemp("installed")
    output(sys.executable, "-m", "venv", "--without-pip", home / "venv")
    for name in STUDENTS:
        shutil.copytree(CLASS / name, home / "class" / name)
    return home


@pytest.fixture(scope="module")
def here():
    """What the checkout says."""
    reports = {name: grade("huffman-tuples", CLASS / name).model_dump_json() for name in STUDENTS}
    return {name: without_run(report) for name, report in reports.items()}, run("list").stdout


def without_run(report):
    return json.loads(report) | {"run": None}


def once_installed(requirement, home, out):
    """The same, from a copy that is installed in place of any other."""
    pip = sys.executable, "-m", "pip", "--python", home / "venv/bin/python", "--quiet"
    grader = home / "venv/bin/grader"
    if grader.exists():
        output(*pip, "uninstall", "--yes", "huffman-grader")
    output(*pip, "install", "--no-compile", "-c", ROOT / "constraints.txt", requirement)
    environment = os.environ | {"GRADER_CACHE": str(home / "cache"), "PYTHONPATH": ""}
    away = {"cwd": home, "env": environment}
    output(grader, "batch", "huffman-tuples", "class", "--out", out, **away)
    reports = {path.stem: without_run(path.read_bytes()) for path in out.glob("reports/*.json")}
    return reports, output(grader, "list", **away)


def test_from_a_wheel(home, here, tmp_path):
    output(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT)
    assert once_installed(next(tmp_path.glob("*.whl")), home, tmp_path / "out") == here


@pytest.mark.skipif(not (shutil.which("git") and (ROOT / ".git").exists()), reason="needs git")
def test_from_a_git_url(home, here, tmp_path):
    assert once_installed(f"git+{ROOT.as_uri()}", home, tmp_path / "out") == here
