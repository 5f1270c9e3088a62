"""Docker's settings, and engines that differ from the usual one, tested against a stand-in."""

import base64
import json
import os

import pytest

from sandboxes.choose import open_sandbox
from sandboxes.interface import Environment, SandboxError
from tests.sandboxes.fake_engine import NO_CONTAINERS, fake_engine  # noqa: F401
from tests.sandboxes.guests import linux_only, reserve_closed_port

pytestmark = linux_only


@pytest.fixture(autouse=True)
def engine(fake_engine):  # noqa: F811
    return fake_engine


def failure_to_open():
    """Return the error. It has NO_CONTAINERS if everything before the first container worked."""
    with pytest.raises(SandboxError) as raised:
        open_sandbox("docker", Environment())
    return str(raised.value)


@pytest.fixture
def write_helper(tmp_path, monkeypatch):
    """Return a function that installs a shell script as the credential helper `course`."""

    def write(script):
        helper = tmp_path / "docker-credential-course"
        helper.write_text(f"#!/bin/sh\n{script}\n")
        helper.chmod(0o755)
        monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")

    return write


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("script", [None, "echo locked; exit 1", "echo not JSON"])
@pytest.mark.parametrize(
    "config", [{"credsStore": "course"}, {"credHelpers": {"images.invalid": "course"}}]
)
def test_a_broken_credential_helper_stops_no_download_or_build(
    engine, write_helper, monkeypatch, caplog, config, script
):
    monkeypatch.setenv("GRADER_BASE_IMAGE", "images.invalid/base:1")
    engine.config_file.write_text(json.dumps(config))
    if script:
        write_helper(script)
    assert NO_CONTAINERS in failure_to_open()
    assert "credsStore" in caplog.text


def test_a_login_is_sent_for_a_download_but_not_for_a_build(engine, write_helper):
    engine.config_file.write_text('{"credsStore": "course"}')
    write_helper("""echo '{"Username": "staff", "Secret": "made-up"}'""")
    assert NO_CONTAINERS in failure_to_open()
    (download,) = engine.headers_of("/images/create")
    (build,) = engine.headers_of("/build")
    assert json.loads(base64.urlsafe_b64decode(download["X-Registry-Auth"]))["Username"] == "staff"
    assert "X-Registry-Config" not in build


@pytest.mark.parametrize("config", ['{"auths": {"images.invalid": {"auth": "abc"}}}', "[1]"])
def test_damaged_settings_are_a_sandbox_error(engine, config):
    engine.config_file.write_text(config)
    assert "config.json" in failure_to_open()


def test_an_image_is_downloaded_by_an_engine_that_cannot_inspect_a_registry(engine):
    engine.failures["/distribution"] = (404, "Not Found")
    assert NO_CONTAINERS in failure_to_open()
    assert "base:1" in engine.images


def test_no_download_starts_if_the_registry_does_not_respond(engine):
    engine.failures["/distribution"] = (500, "timed out")
    assert "download the image base:1: timed out" in failure_to_open()
    assert not engine.images


@pytest.mark.parametrize(
    "message", ["NanoCPUs can not be set", "the cgroup controller `cpu` is not available"]
)
def test_an_engine_that_cannot_limit_cores_is_refused_with_the_remedy(engine, message):
    engine.failures["/containers/create"] = (400, message)
    assert "Delegate=cpu memory pids" in failure_to_open()
    assert len(engine.headers_of("/containers/create")) == 1


def test_an_ssh_address_names_the_package_that_it_needs(monkeypatch):
    monkeypatch.delattr("docker.api.client.SSHHTTPAdapter", raising=False)
    with reserve_closed_port() as port:
        monkeypatch.setenv("DOCKER_HOST", f"ssh://127.0.0.1:{port}")
        assert "-m pip install paramiko" in failure_to_open()
