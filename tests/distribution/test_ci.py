"""The action, the kit's two jobs and the Classroom 50 script, on local repositories."""

import json
import os
import shutil
import sys

import pytest
from junitparser import JUnitXml

from grader.assignment.load import load_assignment
from grader.distribution.export import action_guard
from grader.distribution.kit.build import build_kit
from grader.distribution.packing.files import write_folder
from grader.distribution.packing.wheel import Pinned
from tests.distribution.ci_jobs import PIP_OFFLINE, Runner, commit, git, quick_python, read
from tests.distribution.courses import RIGHT, SEED, WRONG, grader, run, write
from tests.huffman_tuples import ROOT
from tests.reporting.ci_log import parse_workflow_commands

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="these jobs run on Linux")

SHADOWS = dict.fromkeys(("venv.py", "pip.py", "grader.py"), "raise SystemExit('shadowed')")
LOUD = WRONG.replace("return n + 1", r"print('\n::add-mask::2\n##[error]x'); return 2")
GENEROUS = {".grader/layer-1/checks.py": "raise SystemExit('the student changed the checks')"}


@pytest.fixture(scope="module")
def python(tmp_path_factory):
    return quick_python(tmp_path_factory.mktemp("python"))


@pytest.fixture
def path(python):
    return f"{python.parent}{os.pathsep}{os.environ['PATH']}"


def test_the_action(python, course, tmp_path):
    action = read(ROOT / "action.yml")
    work = write(tmp_path / "my work", {"src/work.py": LOUD, "own/assignment.toml": ""})
    commit(work)
    write(tmp_path, SHADOWS)
    context = {f"inputs.{name}": given.get("default") for name, given in action["inputs"].items()}
    context |= {"inputs.assignment": "course", "inputs.path": "my work/src", "inputs.seed": "5"}
    context["steps.python.outputs.python-path"] = str(python)
    runner = Runner(tmp_path, tmp_path / "temp", context, GITHUB_ACTION_PATH=ROOT)

    def outputs():
        return [runner.expand(output["value"]) for output in action["outputs"].values()]

    done = runner.steps(action["runs"]["steps"])
    assert (done.returncode, "add-mask" in done.stdout) == (1, True), done
    found = parse_workflow_commands(done.stdout + done.stderr)
    assert [name for name, _, _ in found] == ["error", "error", "notice"]
    assert (found[0][1]["file"], found[0][1]["line"]) == ("src/work.py", "1")
    assert outputs() == ["graded", "3", "10"]
    assert "**Score: 3/10**" in runner.summary
    assert "777001" not in done.stdout + runner.summary

    write(work, {"src/work.py": RIGHT})
    assert runner.steps(action["runs"]["steps"][-1:]).returncode == 0
    assert outputs() == ["graded", "10", "10"]

    runner.context["inputs.assignment"] = "my work/own"
    done = runner.steps(action["runs"]["steps"][-1:])
    assert (done.returncode, "lies inside the submission" in done.stderr) == (2, True)


def test_the_action_takes_no_assignment_that_a_student_could_change(tmp_path, monkeypatch):
    monkeypatch.chdir(write(tmp_path, {"work/.git/HEAD": "", "work/src/a": "", "checks/a": ""}))
    (tmp_path / "work/link").symlink_to("../checks")
    for assignment in ("work", "work/checks", "checks/../work/src", "work/link"):
        assert action_guard.main(assignment, "work/src") == 2
    assert action_guard.main("checks", "work") == action_guard.main("huffman-tuples", ".") == 0


def test_the_kits_workflow_takes_the_checks_from_the_courses_tag(path, course, tmp_path):
    published = tmp_path / "published"
    source = Pinned.parse(f"{published.as_uri()}@v1", "")
    write_folder(published, build_kit(load_assignment(course), checks_from=source))
    commit(published)
    git(published, "tag", "v1")
    git(tmp_path, "clone", "--quiet", published, "work")
    work = write(tmp_path / "work", {"work.py": WRONG} | GENEROUS | SHADOWS)
    runner = Runner(work, tmp_path / "temp", PATH=path)
    done = runner.steps(read(work / ".github/workflows/grader.yml")["jobs"]["check"]["steps"])
    assert (done.returncode, "**Score: 3/7**" in runner.summary) == (1, True), done
    assert parse_workflow_commands(done.stdout)[0][1]["file"] == "work.py"


def test_the_kits_gitlab_job_takes_its_own_checks_only_if_they_are_unchanged(path, kit, tmp_path):
    commit(kit)
    git(tmp_path, "-c", "core.autocrlf=true", "clone", "--quiet", kit, "work")
    work = write(tmp_path / "work", {"work.py": WRONG} | SHADOWS)
    job = read(work / ".gitlab-ci.yml")["check"]

    def run_job():
        variables = PIP_OFFLINE | {"PATH": path, "GRADER_HOME": tmp_path / "home"}
        return run("bash", "-c", "\n".join(job["script"]), cwd=work, **variables)

    done = run_job()
    assert done.returncode == 1, done
    report = JUnitXml.fromfile(str(work / job["artifacts"]["reports"]["junit"]))
    assert (report.tests, report.failures) == (2, 1)
    for change in GENEROUS, {".grader/checks.py": ""}:
        shutil.copytree(kit / ".grader", work / ".grader", dirs_exist_ok=True)
        write(work, change)
        done = run_job()
        assert (done.returncode, "not as the course gave it out" in done.stderr) == (2, True)


def test_classroom50(python, course, tmp_path):
    assert grader("export", "classroom50", course, cwd=tmp_path).returncode == 0
    folder = tmp_path / "tiny-classroom50"
    public = b"".join(path.read_bytes() for path in folder.rglob("*") if path.is_file())
    assert b"STAFF-ONLY" not in public
    assert str(SEED).encode() not in public
    forged = {"result.json": '{"score": 7}', "release-body.md": "Full marks"}
    work = write(tmp_path / "work", {"work.py": WRONG} | forged | SHADOWS)
    start = f"import runpy, sys; sys.executable = {str(python)!r}; runpy.run_path(sys.argv[1])"
    script = sys.executable, "-P", "-c", start, folder / "autograder.py"
    done = run(*script, cwd=work, CLASSROOM="cs1", **PIP_OFFLINE)
    assert done.returncode == 0, done
    result = json.loads((work / "result.json").read_bytes())
    assert (result["classroom"], result["score"], result["max-score"]) == ("cs1", 3, 7)
    assert (work / "release-body.md").read_text(encoding="utf-8").startswith("## tiny")
