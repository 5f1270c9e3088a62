"""Connects to the Docker engine, and turns its failures into errors that say what to do."""

from collections.abc import Iterator
from contextlib import contextmanager

import docker
from docker.errors import APIError, DockerException

from ..interface import SandboxError

LABEL = "huffman-grader"
"""On every image and container that we make."""


def connect() -> docker.APIClient:
    """The engine that the `docker` command would use."""
    try:
        api: docker.APIClient = docker.from_env(timeout=120).api
        system = api.version()["Os"]
    except (DockerException, OSError) as error:
        if "Permission denied" in str(error):
            raise SandboxError(
                "You may not use the Docker engine. Join the docker group, or use rootless Docker."
            ) from error
        raise SandboxError(
            f"No Docker engine answers ({_root_cause(error)}). "
            "Install and start Docker, or point DOCKER_HOST at an engine."
        ) from error
    if system != "linux":
        raise SandboxError("Docker is set to Windows containers. Switch it to Linux containers.")
    return api


@contextmanager
def doing(what: str, advice: str = "") -> Iterator[None]:
    try:
        yield
    except (DockerException, OSError) as error:
        cause = error.explanation if isinstance(error, APIError) else _root_cause(error)
        raise SandboxError(f"Docker could not {what}: {cause}. {advice}".strip()) from error


def _root_cause(error: BaseException) -> BaseException:
    while inner := error.__cause__ or error.__context__:
        error = inner
    return error
