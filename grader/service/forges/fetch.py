"""Fetch one commit of a registered project, within limits on size, memory and time.

Nothing is checked out, so the repository's hooks, filters and submodules are never used.
"""

import base64
import os
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil
import structlog

from grader.service.errors import RetryableError, TooLargeError
from grader.service.settings import Forge, Settings

log = structlog.get_logger(__name__)

_MAX_MEMORY_BYTES = 500_000_000
_RETRY_SECONDS = 10
_INHERITED_VARIABLES = (
    "PATH",
    "SYSTEMROOT",
    "GIT_SSL_CAINFO",
    "https_proxy",
    "HTTPS_PROXY",
    "no_proxy",
)
# These override the repository's own attributes, which could omit or change files in the archive.
_GIT_ATTRIBUTES = "* -export-ignore -export-subst -text -ident -filter -working-tree-encoding\n"


def fetch_commit(settings: Settings, forge: Forge, project: str, commit: str) -> bytes:
    """Return the commit's files as an uncompressed zip. Raise TooLargeError or RetryableError."""
    forge_url = settings.forge_url(forge)
    if not forge_url:
        raise RetryableError(f"This worker has no address for {forge}.")
    environment = _git_environment(forge_url, settings.forge_token(forge))
    object_format = "sha1" if len(commit) == 40 else "sha256"
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        git = _LimitedGit(folder, settings, environment)
        git.run("init", "--bare", "--template=", f"--object-format={object_format}", ".")
        (folder / "info").mkdir()
        (folder / "info" / "attributes").write_text(_GIT_ATTRIBUTES, encoding="utf-8")
        options = ("--quiet", "--depth=1", "--no-tags", "--no-recurse-submodules")
        git.run("fetch", *options, "--", f"{forge_url}/{project}.git", commit)
        git.run("archive", "--format=zip", "-0", "--output=commit.zip", f"{commit}^{{commit}}")
        return (folder / "commit.zip").read_bytes()


def _git_environment(forge_url: str, token: str) -> dict[str, str]:
    """Return an environment in which git ignores this machine's settings.

    The token is passed here too, because other users can read a command line.
    """
    scheme = forge_url.partition(":")[0]
    config = {
        "protocol.allow": "never",
        f"protocol.{scheme}.allow": "always",
        "http.followRedirects": "false",
        "core.hooksPath": os.devnull,
        "fetch.unpackLimit": "1",  # keeps the download in one file, so its size is easy to watch
        "fetch.fsckObjects": "true",
        "maintenance.auto": "false",
    }
    if token:
        credentials = base64.b64encode(f"x-access-token:{token}".encode()).decode()
        config["http.extraHeader"] = f"Authorization: Basic {credentials}"
    environment = {name: os.environ[name] for name in _INHERITED_VARIABLES if name in os.environ}
    for index, (key, value) in enumerate(config.items()):
        environment |= {f"GIT_CONFIG_KEY_{index}": key, f"GIT_CONFIG_VALUE_{index}": value}
    return environment | {
        "GIT_CONFIG_COUNT": str(len(config)),
        "GIT_CONFIG_NOSYSTEM": "1",
        "GIT_CONFIG_GLOBAL": os.devnull,
        "GIT_TERMINAL_PROMPT": "0",
    }


class _LimitedGit:
    """Runs git in one folder. Size and memory are limited per command, and time in total."""

    def __init__(self, folder: Path, settings: Settings, environment: dict[str, str]) -> None:
        self._folder = folder
        self._settings = settings
        self._environment = environment | {"GIT_DIR": str(folder)}
        self._deadline = time.monotonic() + settings.fetch_seconds

    def run(self, *arguments: str) -> None:
        size_before = _folder_size(self._folder)
        log_file = self._folder / "output.log"
        with log_file.open("ab") as output:
            try:
                process = subprocess.Popen(
                    ["git", *arguments],
                    cwd=self._folder,
                    env=self._environment,
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=output,
                )
            except FileNotFoundError:
                raise RetryableError("git is not installed on this worker.") from None
        try:
            while process.returncode is None:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(0.02)
                self._enforce_limits(process, size_before)
        finally:
            for member in _process_tree(process):
                with suppress(psutil.Error):
                    member.kill()
            process.wait()
        if process.returncode:
            log.warning("git failed", output=log_file.read_bytes()[-500:].decode(errors="replace"))
            raise RetryableError("The grader could not fetch the commit.", _RETRY_SECONDS)

    def _enforce_limits(self, process: subprocess.Popen[bytes], size_before: int) -> None:
        memory = 0
        for member in _process_tree(process):
            with suppress(psutil.Error):
                memory += member.memory_info().rss
        bytes_written = _folder_size(self._folder) - size_before
        if bytes_written > self._settings.max_upload_bytes or memory > _MAX_MEMORY_BYTES:
            raise TooLargeError(
                f"The commit contains more than {self._settings.max_upload_mb:g} MB. Remove large "
                "files, such as data or a virtual environment, and push again."
            )
        if process.returncode is None and time.monotonic() > self._deadline:
            message = f"Fetching the commit took more than {self._settings.fetch_seconds:g} s."
            raise RetryableError(message, _RETRY_SECONDS)


def _folder_size(folder: Path) -> int:
    size = 0
    for parent, _, names in os.walk(folder):
        for name in names:
            with suppress(OSError):  # git renames and deletes files while it runs
                size += Path(parent, name).stat().st_size
    return size


def _process_tree(process: subprocess.Popen[bytes]) -> list[psutil.Process]:
    """Return git and its helper processes, or nothing if git has ended.

    After git has been waited for, its process id may belong to another program.
    """
    with suppress(psutil.Error):
        if process.returncode is None:
            git = psutil.Process(process.pid)
            return [*git.children(recursive=True), git]
    return []
