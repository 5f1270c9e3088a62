"""An error in an assignment is reported, and never changes which sandbox runs the code."""

import pytest

import grader
from tests.assignment.folders import MODEL, SUBMIT, write, write_base, write_course
from tests.commands import run
from tests.sandboxes.fake_engine import NO_CONTAINERS, fake_engine  # noqa: F401
from tests.sandboxes.guests import linux_only

pytestmark = linux_only
ALLOW_ABSENT = 'imports.allowed = ["absent_package.tools"]\n'
NOT_INSTALLED = "imports.allowed: the package absent_package is not installed"


@pytest.fixture(autouse=True)
def engine(fake_engine, tmp_path, monkeypatch):  # noqa: F811
    monkeypatch.chdir(write(tmp_path, {"class/student-a/answer.py": MODEL}))
    return fake_engine


def check(folder, settings, *options, files=None):
    write_base(folder, {"assignment.toml": SUBMIT + settings, **(files or {})})
    return run("check", "base", "class/student-a", *options)


@pytest.mark.parametrize(
    "command",
    [
        "check course class/student-a",
        "check course class/student-a --sandbox native",
        "check course class/student-a --sandbox none",
        pytest.param("batch course class --out results --jobs 2", marks=pytest.mark.system),
        "validate course --jobs 2",
    ],
)
def test_a_missing_package_is_an_error_in_the_file_that_allows_it(tmp_path, engine, command):
    write_course(tmp_path, parent={"assignment.toml": SUBMIT + ALLOW_ABSENT})
    result = run(*command.split())
    assert result.returncode == 2
    assert f"base/assignment.toml: {NOT_INSTALLED}" in result.stderr
    assert not engine.requests
    assert not (tmp_path / "results" / "grades.csv").exists()


def test_a_missing_package_is_a_usage_error_in_python(tmp_path):
    folder = write_course(tmp_path, ALLOW_ABSENT)
    with pytest.raises(grader.UsageError, match=NOT_INSTALLED):
        grader.grade(folder, "class/student-a")


def test_a_missing_package_does_not_download_a_compilers_image(tmp_path, engine):
    result = check(tmp_path, f'image = "c"\n{ALLOW_ABSENT}')
    assert (result.returncode, engine.requests) == (2, [])
    assert NOT_INSTALLED in result.stderr


def test_a_courses_own_module_is_never_looked_for_in_a_package_index(tmp_path, engine):
    files = {"starter/absent_package.py": ""}
    result = check(tmp_path, ALLOW_ABSENT, "--sandbox", "docker", files=files)
    assert (result.returncode, engine.requests) == (2, [])
    assert "A module in the assignment's folder does not count" in result.stderr


@pytest.mark.parametrize("image", ["python", "course/tools:1"])
def test_an_image_can_provide_a_package_if_the_user_chooses_docker(tmp_path, image):
    result = check(tmp_path, f'image = "{image}"\n{ALLOW_ABSENT}', "--sandbox", "docker")
    assert NO_CONTAINERS in " ".join(result.stdout.split())


@pytest.mark.parametrize(("image", "meant"), [("pyhton", "python"), ("C", "c"), ("Java", "java")])
def test_a_misspelt_image_is_not_downloaded(tmp_path, engine, image, meant):
    result = check(tmp_path, f'image = "{image}"')
    assert (result.returncode, engine.requests) == (2, [])
    assert f"Did you mean '{meant}'?" in result.stderr


@pytest.mark.parametrize("failing", ["/images/create", "/build"])
def test_code_does_not_run_unconfined_because_the_courses_image_is_unusable(
    tmp_path, engine, failing
):
    engine.failures[failing] = (500, "unusable")
    result = check(tmp_path, 'image = "course/tools:1"')
    assert result.returncode == 3
    assert "course/tools:1: unusable" in " ".join(result.stdout.split())
    assert "own rights" not in result.stderr


@pytest.mark.system
def test_own_code_runs_unconfined_if_this_computer_cannot_run_the_image(tmp_path):
    result = check(tmp_path, 'image = "course/tools:1"')
    assert result.returncode == 0
    assert "own rights" in result.stderr
