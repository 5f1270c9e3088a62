"""Connects to the Docker engine, and turns its failures into errors that say what to do."""

from collections.abc import Iterator
from contextlib import contextmanager

import docker
from docker.errors import APIError, DockerException

from ..interface import SandboxError

LABEL = "huffman-grader"
"""The label on every image and container that the grader makes."""


def connect() -> docker.APIClient:
    """Connect to the engine that the `docker` command would use."""
    try:
        api: docker.APIClient = docker.from_env(timeout=120).api
        system = api.version()["Os"]
    except (DockerException, OSError) as error:
        if "Permission denied" in str(error):
            raise SandboxError(
                "You do not have permission to use the Docker engine. "
                "Join the docker group, or use rootless Docker."
            ) from error
        raise SandboxError(
            f"Could not connect to a Docker engine ({_find_root_cause(error)}). "
            "Install and start Docker, or set DOCKER_HOST to the address of an engine."
        ) from error
    if system != "linux":
        raise SandboxError("Docker is set to Windows containers. Switch it to Linux containers.")
    return api


@contextmanager
def translate_errors(action: str, advice: str = "") -> Iterator[None]:
    """Turn a Docker or system error into a SandboxError: "Docker could not <action>: ..."."""
    try:
        yield
    except (DockerException, OSError) as error:
        cause = error.explanation if isinstance(error, APIError) else _find_root_cause(error)
        raise SandboxError(f"Docker could not {action}: {cause}. {advice}".strip()) from error


def _find_root_cause(error: BaseException) -> BaseException:
    while inner := error.__cause__ or error.__context__:
        error = inner
    return error
