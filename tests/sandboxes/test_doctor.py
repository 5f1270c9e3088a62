"""`grader doctor` says what works, and how to mend the rest."""

import pytest
from typer.testing import CliRunner

from grader.cli.app import app
from tests.sandboxes.engine import docker_engine  # noqa: F401
from tests.sandboxes.guests import closed_port, linux_only

pytestmark = linux_only


def doctor(**settings):
    result = CliRunner().invoke(app, ["doctor"], env=settings)
    return result.exit_code, " ".join(result.stdout.split())


@pytest.mark.usefixtures("docker_engine")
def test_it_tries_each_sandbox():
    code, said = doctor()
    assert code == 0
    for words in ("native: works", "Landlock", "docker: works", "none: works", "will use native"):
        assert words in said


@pytest.mark.usefixtures("docker_engine")
def test_it_fetches_no_image():
    with closed_port() as port:
        _, said = doctor(GRADER_BASE_IMAGE=f"127.0.0.1:{port}/absent")
    assert "no container was tried" in said


def test_it_fails_if_no_sandbox_works(tmp_path, monkeypatch):
    monkeypatch.setattr("sandboxes.linux.landlock.version", lambda: 0)
    code, said = doctor(DOCKER_HOST=f"unix://{tmp_path}/absent")
    assert code == 3
    for words in ("Linux 5.13", "start Docker", "No sandbox works"):
        assert words in said
