"""The Docker sandbox's containers and images, against a real engine."""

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
    closed_port,
    eventually,
    make_seccomp_option,
    open_box,
)

pytestmark = pytest.mark.usefixtures("docker_engine")
GRADER = """
from sandboxes.containers import container, engine, images
from sandboxes.interface import Environment
api = engine.connect()
kept = container.Container(api, images.image_for(api, Environment()), Environment())
print(kept.id, flush=True)
input()
"""


@pytest.fixture
def api(docker_engine):  # noqa: F811
    return docker_engine.api


@pytest.fixture
def started(monkeypatch):
    """The ids of the containers that this test starts."""
    ids, start = [], container.Container._start

    def recording(self, limits):
        ids.append(self.id)
        start(self, limits)

    monkeypatch.setattr(container.Container, "_start", recording)
    return ids


def exists(api, id_):
    return bool(api.containers(all=True, filters={"id": id_}))


def test_a_container_is_locked_down(request, api, started):
    with open_box(request, "docker") as box, box.guest() as guest:
        found = api.inspect_container(started[0])
        assert guest.value("result = os.getuid()") == 65534
        for attempt in ("open('/proc/1/mem', 'rb')", "open('/proc/1/fd/1', 'wb')", "os.kill(1, 0)"):
            assert guest.attempt(f"{attempt}; result = True") is None
    host = found["HostConfig"]
    assert (host["NetworkMode"], host["ReadonlyRootfs"], host["CapDrop"]) == ("none", True, ["ALL"])
    assert (host["SecurityOpt"], host["LogConfig"]["Type"]) == (["no-new-privileges"], "none")
    assert host["MemorySwap"] == host["Memory"] > 0
    assert min(host["PidsLimit"], host["NanoCpus"]) > 0
    assert "size=" in host["Tmpfs"]["/scratch"]
    assert not found["Mounts"]


def test_each_submission_gets_a_container_and_none_is_left(api, started):
    environment = Environment()
    with closing(open_sandbox("docker", environment)) as sandbox:
        for expected in (1, 3, 5, 6):  # from the second on, one and then two are started ahead
            with sandbox.session(environment) as session:
                session.spawn(capture=False).close()
                session.spawn(capture=False).close()
                eventually(lambda expected=expected: len(started) == expected)
    eventually(lambda: not any(exists(api, id_) for id_ in started))


def test_a_container_ends_with_a_killed_grader(api):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", GRADER], **pipes) as grader:
        id_ = grader.stdout.readline().strip()
        assert id_
        assert exists(api, id_)
        grader.kill()
    eventually(lambda: not exists(api, id_))


def test_a_killed_container_is_our_fault_and_is_replaced(request, api, started):
    with open_box(request, "docker") as box:
        with box.guest() as guest:
            api.kill(started[0])
            with pytest.raises(SandboxError, match="container"):
                guest.ask("pass")
        with box.guest() as guest:
            assert guest.value("result = 1") == 1


def test_only_our_idle_containers_are_swept(api, monkeypatch):
    label = f"sweep-test-{os.getpid()}"
    monkeypatch.setattr(container, "LABEL", label)
    ours, theirs = (
        api.create_container(STAND_IN, labels={label: v})["Id"] for v in ("sandbox", "x")
    )
    try:
        container.sweep(api)
        assert exists(api, ours)
        container.sweep(api, older_than=-60)
        assert (exists(api, ours), exists(api, theirs)) == (False, True)
    finally:
        api.remove_container(theirs)


def test_a_kernel_like_gvisors_gets_a_container_for_each_process(request, started, monkeypatch):
    options = [
        *container.SECURITY_OPTIONS,
        make_seccomp_option(DENY_LANDLOCK, DENY_SECCOMP_LISTENER),
    ]
    monkeypatch.setattr(container, "SECURITY_OPTIONS", options)
    with open_box(request, "docker", Limits(threads=4)) as box, box.guest() as a, box.guest() as b:
        a.value("open('/scratch/text', 'w').close()")
        assert not b.value("result = os.path.exists('/scratch/text')")
        for attempt in ("open('/proc/1/mem')", "open('/proc/1/fd/1')", "os.kill(os.getppid(), 0)"):
            assert b.attempt(f"{attempt}; result = True") is None
        flood = (
            "import threading\nfor _ in range(8): threading.Timer(9, int).start()\ntime.sleep(1)"
        )
        assert b.stop(flood) == "processes"
    assert len(started) >= 2


def test_the_runtime_is_a_setting(monkeypatch):
    monkeypatch.setenv("GRADER_DOCKER_RUNTIME", "absent-runtime")
    with pytest.raises(SandboxError, match="absent-runtime"):
        open_sandbox("docker", Environment())


def test_a_base_that_cannot_be_fetched_says_how_to_mend_it(monkeypatch):
    with closed_port() as port:
        name = f"127.0.0.1:{port}/absent"
        monkeypatch.setenv("GRADER_BASE_IMAGE", name)
        with pytest.raises(SandboxError, match=f"(?s)fetch the image {name}.*GRADER_BASE_IMAGE"):
            open_sandbox("docker", Environment())


def test_changed_guest_code_gets_another_image(api, monkeypatch):
    current = images.image_for(api, Environment())
    read = Path.read_bytes
    monkeypatch.setattr(Path, "read_bytes", lambda p: read(p) + b"\n" * (p.name == "server.py"))
    built = []
    monkeypatch.setattr(images, "_build", lambda api, tag, *_: built.append(tag))
    assert [images.image_for(api, Environment())] == built != [current]
