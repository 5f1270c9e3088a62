"""Runs a CI job's shell steps here, with the variables and files that its runner provides."""

import re
import sys
import sysconfig
from pathlib import Path

import yaml

from tests.distribution.courses import run, write


def git(folder, *arguments):
    who = "-c", "user.name=student-a", "-c", "user.email=student-a@localhost"
    done = run("git", *who, *arguments, cwd=folder)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def commit(folder):
    git(folder, "init", "--quiet")
    git(folder, "add", "--all")
    git(folder, "commit", "--quiet", "--message", "Work")
    return git(folder, "rev-parse", "HEAD")


def read(path):
    return yaml.safe_load(path.read_bytes())


def quick_python(folder):
    """A `python` whose new environments borrow pip and all of our dependencies, but not us.

    The grader itself is then really installed, in seconds and with no download.
    """
    borrowed = folder / "borrowed"
    borrowed.mkdir(parents=True)
    for path in Path(sysconfig.get_path("purelib")).iterdir():
        if "huffman_grader" not in path.name and path.suffix != ".pth":
            (borrowed / path.name).symlink_to(path)
    script = f"""
        #!/bin/sh
        [ "$1 $2 $3" = "-I -m venv" ] || exec "{sys.executable}" "$@"
        "{sys.executable}" -I -m venv --without-pip "$4"
        echo "{borrowed}" >"$(echo "$4"/lib/python*/site-packages)/borrowed.pth"
        """
    return write(folder, {"python": script}) / "python"


PIP_OFFLINE = {"PIP_NO_INDEX": 1, "PIP_NO_BUILD_ISOLATION": 0, "PIP_NO_COMPILE": 0}
"""pip reads 0 as "do without" for the last two."""


class Runner:
    """As much of GitHub's as our steps use. Steps that are other actions are left out."""

    def __init__(self, workspace, temp, context=(), **variables):
        self.workspace, self.temp = workspace, temp
        temp.mkdir(exist_ok=True)
        self.context = {"runner.temp": str(temp), **dict(context)}
        self.variables = variables | PIP_OFFLINE | {"CI": "true", "GITHUB_ACTIONS": "true"}
        self.variables |= {"GITHUB_WORKSPACE": workspace, "RUNNER_TEMP": temp}
        self.summary = ""

    def expand(self, text):
        return re.sub(r"\$\{\{ (\S+) }}", lambda match: self.context[match[1]], text)

    def steps(self, steps):
        """The result of the last step that ran."""
        for step in (step for step in steps if "run" in step):
            assert step["shell"] == "bash"
            assert "${{" not in step["run"]  # a value would be read as shell code
            files = {name: self.temp / name for name in ("GITHUB_OUTPUT", "GITHUB_STEP_SUMMARY")}
            write(self.temp, dict.fromkeys(files, ""))
            own = {name: self.expand(value) for name, value in step.get("env", {}).items()}
            bash = "bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"]
            done = run(*bash, cwd=self.workspace, **self.variables | files | own)
            outputs, self.summary = (path.read_text(encoding="utf-8") for path in files.values())
            for name, _, value in (line.partition("=") for line in outputs.splitlines()):
                self.context[f"steps.{step.get('id')}.outputs.{name}"] = value
            if done.returncode:
                break
        return done
