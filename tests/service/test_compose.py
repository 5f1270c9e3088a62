"""compose.yaml, on stand-in images. benchmarks/service/burst.py runs the burst at full size."""

import json
import subprocess

import pytest
import yaml

from benchmarks.service.burst import Burst
from benchmarks.service.stack import ROOT, ComposeStack, docker, find_compose_command
from tests.sandboxes.engine import docker_engine  # noqa: F401
from tests.service.doubling import CORRECT, PARTLY_CORRECT, doubling_zip
from tests.service.servers import environment_with


@pytest.fixture(scope="module")
def compose(docker_engine):  # noqa: F811
    return find_compose_command() or pytest.skip("Docker Compose is not installed")


@pytest.fixture
def services():
    return yaml.safe_load((ROOT / "compose.yaml").read_bytes())["services"]


def test_the_workers_use_the_image_that_the_web_server_builds(services):
    assert [name for name, service in services.items() if "build" in service] == ["web"]
    worker = services["worker"]
    assert (worker["image"], worker["pull_policy"]) == (services["web"]["image"], "never")
    assert "web" in worker["depends_on"]


def test_every_version_of_postgresql_keeps_its_data_at_the_top_of_the_volume(services):
    """Existing installations have their data there."""
    database = services["db"]
    assert database["volumes"] == [f"database:{database['environment']['PGDATA']}"]


def test_there_is_no_default_password(compose):
    command = [*compose, "--env-file", ".env.example", "config"]
    done = subprocess.run(command, cwd=ROOT, env=environment_with(), capture_output=True, text=True)
    assert done.returncode
    assert "Set GRADER_DATABASE_PASSWORD" in done.stderr


def test_a_burst_survives_killing_a_worker_the_web_server_and_the_database(compose):
    with ComposeStack(stalled_seconds=4) as stack:
        answers = [("answer.py", CORRECT), ("answer.py", PARTLY_CORRECT)]
        burst = Burst(stack, answers, files={"folder": doubling_zip()})
        figures = burst.run(count=40, rate=8, kill_containers=True)
        stack.wait_until_healthy(120)
        containers = json.loads(docker("inspect", stack.web, *stack.workers))
        results = stack.query("SELECT score, count(*) FROM submissions GROUP BY 1 ORDER BY 1")
    assert figures["exactly_one_result_each"]
    assert results == [["10", "20"], ["6", "20"]]
    assert len(containers) == 3
    for container in containers:
        limits = container["HostConfig"]
        assert (limits["Privileged"], limits["CapDrop"]) == (False, ["ALL"])
        assert (container["Mounts"], container["Config"]["User"]) == ([], "grader")
    assert containers[0]["HostConfig"]["PortBindings"]["8000/tcp"][0]["HostIp"] == "127.0.0.1"
