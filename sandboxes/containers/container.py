"""One locked-down container, and the conversation with its warden."""

import contextlib
import json
import os
import struct
import time
from typing import Any

import docker
from docker.errors import DockerException
from docker.types import LogConfig

from ..interface import Environment, Limits, SandboxError
from . import messages
from .engine import LABEL, doing

RUNTIME = "GRADER_DOCKER_RUNTIME"
SECURITY_OPTIONS = ["no-new-privileges"]
_NOBODY = "65534:65534"
_FRAME = struct.Struct("!BxxxI")
_STDOUT = 1
_WARDEN_MB, _WARDEN_TASKS, _SPARE_MB = 128, 8, 64
_AT_ONCE = 4
"""Guests that may be alive together, each at its limits, before the container's own limits bind."""


def _host_config(api: docker.APIClient, limits: Limits) -> Any:
    scratch_mb = _AT_ONCE * limits.scratch_mb + _SPARE_MB
    memory = (_AT_ONCE * limits.memory_mb + scratch_mb + _WARDEN_MB) << 20
    return api.create_host_config(
        network_mode="none",
        ipc_mode="none",
        read_only=True,
        cap_drop=["ALL"],
        security_opt=SECURITY_OPTIONS,
        mem_limit=memory,
        memswap_limit=memory,  # this counts memory too, so there is no swap
        pids_limit=_AT_ONCE * (limits.threads + limits.processes) + _WARDEN_TASKS,
        nano_cpus=10**9,
        tmpfs={"/scratch": f"size={scratch_mb}m,nr_inodes=64k,mode=1733,exec"},
        log_config=LogConfig(type="none"),
        auto_remove=True,
        init=False,
        runtime=os.environ.get(RUNTIME) or None,
    )


class Container:
    """It ends and is removed when its stream closes, as it does if the grader dies."""

    def __init__(self, api: docker.APIClient, image: str, environment: Environment) -> None:
        self._api = api
        self._stdout, self._stderr = bytearray(), b""
        self._socket: Any = None
        settings = json.dumps([vars(environment.limits), environment.packages])
        with doing("create a container"):
            created = api.create_container(
                image,
                entrypoint=["python3", "-m", "sandboxes.containers.warden", settings],
                working_dir="/opt/grader",
                user=_NOBODY,
                hostname="sandbox",
                stdin_open=True,
                labels={LABEL: "sandbox"},
                healthcheck={"test": ["NONE"]},
                use_config_proxy=False,
                host_config=_host_config(api, environment.limits),
            )
        self.id: str = created["Id"]
        try:
            # The engine drops a limit that its kernel lacks, and only warns.
            if dropped := [w for w in created["Warnings"] or [] if "limit" in w.lower()]:
                raise SandboxError(
                    f"Docker cannot enforce every limit: {' '.join(dropped)} "
                    "Enable the memory, swap, pids and cpu controllers of cgroups."
                )
            self._start(environment.limits)
            self.separates: bool = self._receive()[0]["separates"]
            """Whether it can keep guests' files from each other, which takes Landlock."""
        except BaseException:
            self.remove()
            raise

    def _start(self, limits: Limits) -> None:
        with doing("start a container"):
            streams = dict.fromkeys(("stdin", "stdout", "stderr", "stream"), 1)
            self._attached = self._api.attach_socket(self.id, params=streams)
            self._socket = getattr(self._attached, "_sock", self._attached)
            # Only for a frozen engine: the warden ends any exchange long before, however busy.
            self._socket.settimeout(600 + 100 * limits.total_seconds)
            self._api.start(self.id)

    def tell(self, header: dict[str, Any], body: bytes = b"") -> None:
        with doing("reach the container"):
            self._socket.sendall(messages.pack(header, body))

    def ask(self, header: dict[str, Any], body: bytes = b"") -> tuple[dict[str, Any], bytes]:
        self.tell(header, body)
        return self._receive()

    def _receive(self) -> tuple[dict[str, Any], bytes]:
        try:
            header, body = messages.unpack(self._read)
        except (EOFError, OSError, ValueError) as error:
            said = self._stderr.decode(errors="replace").strip() or str(error)
            raise SandboxError(f"The container ended unexpectedly. {said}".strip()) from error
        if "error" in header:
            raise SandboxError(header["error"])
        return header, body

    def _read(self, size: int) -> bytes:
        while len(self._stdout) < size:
            stream, length = _FRAME.unpack(self._exactly(_FRAME.size))
            if stream == _STDOUT:
                self._stdout += self._exactly(length)
            else:
                self._stderr = (self._stderr + self._exactly(length))[-1000:]
        data = bytes(self._stdout[:size])
        del self._stdout[:size]
        return data

    def _exactly(self, size: int) -> bytes:
        data = b""
        while len(data) < size:
            if not (more := self._socket.recv(size - len(data))):
                raise EOFError
            data += more
        return data

    def remove(self) -> None:
        with contextlib.suppress(DockerException, OSError):  # it may be removing itself
            self._api.remove_container(self.id, force=True, v=True)
        if self._socket:
            self._attached.close()
            self._socket.close()


def sweep(api: docker.APIClient, older_than: float = 600) -> None:
    """Remove our containers that never started, as when a grader died just after creating one."""
    with contextlib.suppress(DockerException, OSError):
        idle = {"label": f"{LABEL}=sandbox", "status": ["created", "exited", "dead"]}
        for found in api.containers(all=True, filters=idle):
            if time.time() - found["Created"] > older_than:
                api.remove_container(found["Id"], v=True)
