"""Connects to the Docker engine, and turns its failures into errors that say what to do."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager

import docker
from docker.errors import APIError, DockerException

from ..interface import SandboxError

LABEL = "huffman-grader"
"""The label on every image and container that the grader makes."""
CGROUP_ADVICE = (
    "Enable the cgroup controllers for memory, swap, pids and cpu. For a rootless engine, run "
    "`sudo systemctl edit user@.service`, add `Delegate=cpu memory pids` under [Service], and "
    "restart the computer."
)


def connect() -> docker.APIClient:
    """Connect to the engine that the `docker` command would use."""
    try:
        api: docker.APIClient = docker.from_env(timeout=120).api
        system = api.version()["Os"]
    except Exception as error:  # The library passes on the errors of its settings and of SSH.
        raise SandboxError(_explain_connection_error(error)) from error
    if system != "linux":
        raise SandboxError("Docker is set to Windows containers. Switch it to Linux containers.")
    return api


def _explain_connection_error(error: Exception) -> str:
    if "Install paramiko" in str(error):
        return (
            "A Docker engine at an ssh:// address needs the package paramiko. "
            f"Run `{sys.executable} -m pip install paramiko`."
        )
    if "Permission denied" in str(error):
        return (
            "You do not have permission to use the Docker engine. "
            "Join the docker group, or use rootless Docker."
        )
    advice = "Install and start Docker, or set DOCKER_HOST to the address of an engine."
    if not isinstance(error, (DockerException, OSError)):
        advice = "Check DOCKER_HOST, the current Docker context, and Docker's config.json."
    return f"Could not connect to a Docker engine ({_find_root_cause(error)}). {advice}"


@contextmanager
def translate_errors(action: str, advice: str = "") -> Iterator[None]:
    """Turn a Docker or system error into a SandboxError: "Docker could not <action>: ..."."""
    try:
        yield
    except SandboxError:
        raise
    except Exception as error:  # The library passes on the errors of HTTP, SSH and its helpers.
        cause = error.explanation if isinstance(error, APIError) else _find_root_cause(error)
        if re.search("NanoCPUs|cgroup controller", str(cause)):
            advice = CGROUP_ADVICE
        raise SandboxError(f"Docker could not {action}: {cause}. {advice}".strip()) from error


def _find_root_cause(error: BaseException) -> BaseException:
    while inner := error.__cause__ or error.__context__:
        error = inner
    return error
