"""The distribution works away from the checkout, with only the dependencies that it declares."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tests.tuples import CLASS, ROOT, run


def output(*command, **options):
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True, **options).stdout


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    """A function that installs a requirement into one new environment, and gives its `grader`."""
    home = tmp_path_factory.mktemp("installed")
    output(sys.executable, "-m", "venv", "--without-pip", home / "venv")
    pip = sys.executable, "-m", "pip", "--python", home / "venv/bin/python", "--quiet"

    def install(requirement):
        output(*pip, "uninstall", "--yes", "huffman-grader")
        output(*pip, "install", "--no-compile", "-c", ROOT / "constraints.txt", requirement)
        return home / "venv/bin/grader"

    return install


def grades_as_the_checkout_does(grader, folder):
    for name in ("student-a", "student-d"):
        shutil.copytree(CLASS / name, folder / "class" / name)
    environment = os.environ | {"GRADER_CACHE": str(folder / "cache"), "PYTHONPATH": ""}
    output(grader, "batch", "huffman-tuples", "class", "--out", "out", cwd=folder, env=environment)
    for name in ("student-a", "student-d"):
        here = json.loads(run("check", "huffman-tuples", CLASS / name, "--format", "json").stdout)
        there = json.loads((folder / "out/reports" / f"{name}.json").read_bytes())
        assert there | {"run": None} == here | {"run": None}
    assert output(grader, "list", cwd=folder) == run("list").stdout


def test_from_a_wheel(installed, tmp_path):
    output(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT)
    grades_as_the_checkout_does(installed(next(tmp_path.glob("*.whl"))), tmp_path)


@pytest.mark.skipif(not (shutil.which("git") and (ROOT / ".git").exists()), reason="needs git")
def test_from_a_git_url(installed, tmp_path):
    grades_as_the_checkout_does(installed(f"git+{ROOT.as_uri()}"), tmp_path)
