"""The graders that we compare with. Each says whether a student's folder gets full marks."""

import importlib
import json
import marshal
import os
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from types import SimpleNamespace

from grader.assignment.check_api.task import call_check, call_with_rules
from grader.assignment.corpus.build import group_by_cases
from grader.assignment.corpus.case import Corpus
from grader.assignment.model import Assignment

ROOT = Path(__file__).parents[1]
PEERS = ROOT / "benchmarks" / "peers"
BIN = ROOT / ".venv" / "peers" / "bin"


def _run(student: Path, *command: object, **environment: str) -> subprocess.CompletedProcess[str]:
    path = os.pathsep.join(map(str, (student, PEERS, ROOT)))
    return subprocess.run(
        [str(BIN / str(command[0])), *map(str, command[1:])],
        cwd=student,
        env=os.environ | {"PYTHONPATH": path, "PYTHONDONTWRITEBYTECODE": "1"} | environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        check=False,
    )


def pytest_hypothesis(student: Path, verdict_only: bool = False) -> bool:
    options = ["-q", "-c", os.devnull, "-p", "no:cacheprovider", f"--confcutdir={PEERS}"]
    if verdict_only:
        options.append("-x")
    done = _run(
        student,
        *("pytest", *options, PEERS / "hypothesis_suite.py"),
        NO_SHRINKING="1" if verdict_only else "",
        HYPOTHESIS_STORAGE_DIRECTORY=str(BIN.parent / "hypothesis"),  # its Unicode tables
    )
    assert done.returncode in (0, 1), done.stdout
    return done.returncode == 0


def check50(student: Path) -> bool:
    result = student.with_name(f".{student.name}.json")
    _run(
        student, "check50", "--dev", PEERS / "check50_checks", "-o", "json", "--output-file", result
    )
    checks = json.loads(result.read_bytes())["results"]
    result.unlink()
    return all(check["passed"] for check in checks)


def otter(student: Path) -> bool:
    done = _run(student, "otter", "check", "huffman.py", "--tests-path", PEERS / "otter_tests")
    assert done.returncode == 0, done.stderr
    return "All tests passed" in done.stdout


class InProcessBaseline:
    """Runs our own cases and checks in this process, with no sandbox and no encoding."""

    def __init__(self, assignment: Assignment, corpus: Corpus) -> None:
        self.rules = assignment.rules
        self.groups = [
            (checks[0].task, group, [(marshal.dumps(c.args), c.expected) for c in corpus[name]])
            for checks in assignment.tasks.values()
            for name, group in group_by_cases(checks).items()
        ]

    def __call__(self, student: Path) -> bool:
        modules = set(sys.modules)
        sys.path.insert(0, str(student))
        terminal = os.dup(1)
        try:
            with Path(os.devnull).open("w") as sink, redirect_stdout(sink), redirect_stderr(sink):
                os.dup2(sink.fileno(), 1)  # some answers write raw bytes
                module = self.import_submission()
                for task, checks, cases in self.groups:
                    for arguments, expected in cases:
                        self.run_case(module, task, checks, arguments, expected)
        except Exception:
            return False
        finally:
            os.dup2(terminal, 1)
            os.close(terminal)
            sys.path.pop(0)
            for name in {path.stem for path in student.glob("*.py")} - modules:
                sys.modules.pop(name, None)
        return True

    def import_submission(self):
        return importlib.import_module("huffman")

    def run_case(self, module, task, checks, arguments, expected) -> None:
        args = marshal.loads(arguments)
        if checks[0].kind == "raises":
            try:
                getattr(module, task.name)(*args)
            except Exception:
                return
            raise AssertionError
        answer = (
            self.run_script(module, task, args)
            if task.script
            else getattr(module, task.name)(*args)
        )
        for check in checks:
            if check.function:
                call_check(check.function, args, answer, self.rules, lambda: expected)
            else:
                assert args == marshal.loads(arguments)

    def run_script(self, module, task, args) -> SimpleNamespace:
        answers, value = SimpleNamespace(), None
        script = call_with_rules(task.script, answers, *args, rules=self.rules)
        while True:
            try:
                call = script.send(value)
            except StopIteration:
                return answers
            value = getattr(module, call.name)(*call.args)
