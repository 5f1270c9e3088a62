"""The real compose.yaml, on stand-in images. benchmarks/service/burst.py is the full-size run."""

import json
import subprocess

import pytest

from benchmarks.service.burst import Burst
from benchmarks.service.stack import ROOT, Stack, compose_command, docker, until
from tests.sandboxes.engine import docker_engine  # noqa: F401
from tests.service.acting import HALF_RIGHT, RIGHT, doubling
from tests.service.running import environment


@pytest.fixture(scope="module")
def compose(docker_engine):  # noqa: F811
    return compose_command() or pytest.skip("Docker Compose is not installed")


def test_there_is_no_default_password(compose):
    command = [*compose, "--env-file", ".env.example", "config"]
    done = subprocess.run(command, cwd=ROOT, env=environment(), capture_output=True, text=True)
    assert done.returncode
    assert "Set GRADER_DATABASE_PASSWORD" in done.stderr


def test_a_burst_while_a_worker_the_web_service_and_the_database_are_killed(compose):
    with Stack(stalled_seconds=4) as stack:
        answers = [("answer.py", RIGHT), ("answer.py", HALF_RIGHT)]
        figures = Burst(stack, answers, files={"folder": doubling()}).run(40, 8, faults=True)
        until(stack.is_healthy, 120)
        ours = json.loads(docker("inspect", stack.web, *stack.workers))
        results = stack.query("SELECT score, count(*) FROM submissions GROUP BY 1 ORDER BY 1")
    assert figures["exactly_one_result_each"]
    assert results == [["10", "20"], ["6", "20"]]
    assert len(ours) == 3
    for container in ours:
        limits = container["HostConfig"]
        assert (limits["Privileged"], limits["CapDrop"]) == (False, ["ALL"])
        assert (container["Mounts"], container["Config"]["User"]) == ([], "grader")
    assert ours[0]["HostConfig"]["PortBindings"]["8000/tcp"][0]["HostIp"] == "127.0.0.1"
