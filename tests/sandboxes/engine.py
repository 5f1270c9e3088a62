"""The fixture `docker_engine`. Import it into each test module that needs a real engine."""

import re
from pathlib import Path

import pytest

_SCRIPT = Path(__file__).parents[2] / "scripts" / "stand-in-image.sh"
STAND_IN = re.search(r"^image=(\S+)$", _SCRIPT.read_text(encoding="utf-8"), re.MULTILINE)[1]


@pytest.fixture(scope="module")
def docker_engine():
    """Yield a Docker client. Sandboxes are built on the stand-in image, so nothing is pulled."""
    import docker

    try:
        client = docker.from_env(timeout=300)
        client.images.get(STAND_IN)
    except docker.errors.ImageNotFound:
        pytest.skip("the stand-in image is missing: run scripts/stand-in-image.sh")
    except (docker.errors.DockerException, OSError):
        pytest.skip("could not connect to a Docker engine")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GRADER_BASE_IMAGE", STAND_IN)
        yield client
    client.close()
