"""The Docker sandbox's containers and images, tested against a real engine."""

import os
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest

from sandboxes.choose import open_sandbox
from sandboxes.containers import container, images
from sandboxes.interface import Environment, Limits, SandboxError
from tests.sandboxes.engine import STAND_IN, docker_engine  # noqa: F401
from tests.sandboxes.guests import (
    DENY_LANDLOCK,
    DENY_SECCOMP_LISTENER,
    make_seccomp_option,
    open_session,
    reserve_closed_port,
    wait_until,
)

pytestmark = pytest.mark.usefixtures("docker_engine")
START_A_CONTAINER = """
from sandboxes.containers import container, engine, images
from sandboxes.interface import Environment
api = engine.connect()
running = container.Container(api, images.image_for(api, Environment()), Environment())
print(running.id, flush=True)
input()
"""


@pytest.fixture
def api(docker_engine):  # noqa: F811
    return docker_engine.api


@pytest.fixture
def started_ids(monkeypatch):
    """Return a list that collects the id of each container that the test starts."""
    ids, start = [], container.Container._start

    def record_and_start(self, limits):
        ids.append(self.id)
        start(self, limits)

    monkeypatch.setattr(container.Container, "_start", record_and_start)
    return ids


def container_exists(api, container_id):
    return bool(api.containers(all=True, filters={"id": container_id}))


def test_a_container_is_locked_down(request, api, started_ids):
    with open_session(request, "docker") as session, session.start_guest() as guest:
        details = api.inspect_container(started_ids[0])
        assert guest.run("result = os.getuid()") == 65534
        for attempt in ("open('/proc/1/mem', 'rb')", "open('/proc/1/fd/1', 'wb')", "os.kill(1, 0)"):
            assert guest.try_run(f"{attempt}; result = True") is None
    host = details["HostConfig"]
    assert (host["NetworkMode"], host["ReadonlyRootfs"], host["CapDrop"]) == ("none", True, ["ALL"])
    assert (host["SecurityOpt"], host["LogConfig"]["Type"]) == (["no-new-privileges"], "none")
    assert host["MemorySwap"] == host["Memory"] > 0
    assert min(host["PidsLimit"], host["NanoCpus"]) > 0
    assert "size=" in host["Tmpfs"]["/scratch"]
    assert not details["Mounts"]


def test_each_submission_gets_a_container_and_all_are_removed(api, started_ids):
    environment = Environment()
    with closing(open_sandbox("docker", environment)) as sandbox:
        for expected in (1, 3, 5, 6):  # The pool grows to one spare container, and then to two.
            with sandbox.session(environment) as session:
                session.spawn(capture=False).close()
                session.spawn(capture=False).close()
                wait_until(lambda expected=expected: len(started_ids) == expected)
    wait_until(lambda: not any(container_exists(api, container_id) for container_id in started_ids))


def test_a_container_is_removed_when_the_grader_is_killed(api):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", START_A_CONTAINER], **pipes) as grader:
        container_id = grader.stdout.readline().strip()
        assert container_id
        assert container_exists(api, container_id)
        grader.kill()
    wait_until(lambda: not container_exists(api, container_id))


def test_a_killed_container_is_an_internal_error_and_is_replaced(request, api, started_ids):
    with open_session(request, "docker") as session:
        with session.start_guest() as guest:
            api.kill(started_ids[0])
            with pytest.raises(SandboxError, match="container"):
                guest.send("pass")
        with session.start_guest() as guest:
            assert guest.run("result = 1") == 1


def test_only_stale_sandbox_containers_are_removed(api, monkeypatch):
    label = f"cleanup-test-{os.getpid()}"
    monkeypatch.setattr(container, "LABEL", label)
    sandbox_id, unrelated_id = (
        api.create_container(STAND_IN, labels={label: value})["Id"] for value in ("sandbox", "x")
    )
    try:
        container.remove_stale_containers(api)
        assert container_exists(api, sandbox_id)
        container.remove_stale_containers(api, min_age_seconds=-60)
        assert not container_exists(api, sandbox_id)
        assert container_exists(api, unrelated_id)
    finally:
        api.remove_container(unrelated_id)


def test_without_landlock_each_guest_gets_its_own_container(request, started_ids, monkeypatch):
    options = [
        *container.SECURITY_OPTIONS,
        make_seccomp_option(DENY_LANDLOCK, DENY_SECCOMP_LISTENER),
    ]
    monkeypatch.setattr(container, "SECURITY_OPTIONS", options)
    with (
        open_session(request, "docker", Limits(threads=4)) as session,
        session.start_guest() as first,
        session.start_guest() as second,
    ):
        first.run("open('/scratch/text', 'w').close()")
        assert not second.run("result = os.path.exists('/scratch/text')")
        for attempt in ("open('/proc/1/mem')", "open('/proc/1/fd/1')", "os.kill(os.getppid(), 0)"):
            assert second.try_run(f"{attempt}; result = True") is None
        start_threads = (
            "import threading\nfor _ in range(8): threading.Timer(9, int).start()\ntime.sleep(1)"
        )
        assert second.run_until_stop(start_threads) == "processes"
    assert len(started_ids) >= 2


def test_the_runtime_can_be_configured(monkeypatch):
    monkeypatch.setenv("GRADER_DOCKER_RUNTIME", "absent-runtime")
    with pytest.raises(SandboxError, match="absent-runtime"):
        open_sandbox("docker", Environment())


def test_a_failed_image_download_says_how_to_fix_it(monkeypatch):
    with reserve_closed_port() as port:
        name = f"127.0.0.1:{port}/absent"
        monkeypatch.setenv("GRADER_BASE_IMAGE", name)
        with pytest.raises(SandboxError, match=f"(?s)download the image {name}.*GRADER_BASE_IMAGE"):
            open_sandbox("docker", Environment())


def test_changing_the_guest_code_builds_a_new_image(api, monkeypatch):
    current = images.image_for(api, Environment())
    read_bytes = Path.read_bytes

    def read_with_changed_server(path):
        return read_bytes(path) + b"\n" if path.name == "server.py" else read_bytes(path)

    monkeypatch.setattr(Path, "read_bytes", read_with_changed_server)
    built = []
    monkeypatch.setattr(images, "_build", lambda api, tag, *_: built.append(tag))
    assert [images.image_for(api, Environment())] == built != [current]
