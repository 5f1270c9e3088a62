"""Fetching one commit of a registered project, within limits of size, memory and time.

Nothing is checked out, so no hook, filter or submodule of the repository's is ever run.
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

from grader.service.errors import RetryableError
from grader.service.settings import Forge, Settings

log = structlog.get_logger(__name__)

_MEMORY = 500_000_000
_RETRY_SECONDS = 10
_INHERITED = ("PATH", "SYSTEMROOT", "GIT_SSL_CAINFO", "https_proxy", "HTTPS_PROXY", "no_proxy")
# A repository's own attributes could leave files out of the archive, or change them.
_ATTRIBUTES = "* -export-ignore -export-subst -text -ident -filter -working-tree-encoding\n"


class TooLarge(Exception):
    """The commit is the student's to mend."""


def fetch(settings: Settings, forge: Forge, project: str, commit: str) -> bytes:
    """The commit's files as a zip without compression. Raises TooLarge or RetryableError."""
    if not (site := settings.forge_url(forge)):
        raise RetryableError(f"This worker has no address for {forge}.")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        git = _Git(Path(scratch), settings, _environment(site, settings.forge_token(forge)))
        hashes = "sha1" if len(commit) == 40 else "sha256"
        git.run("init", "--bare", "--template=", f"--object-format={hashes}", ".")
        (git.folder / "info").mkdir()
        (git.folder / "info" / "attributes").write_text(_ATTRIBUTES, encoding="utf-8")
        only = "--depth=1", "--no-tags", "--no-recurse-submodules"
        git.run("fetch", "--quiet", *only, "--", f"{site}/{project}.git", commit)
        git.run("archive", "--format=zip", "-0", "--output=commit.zip", f"{commit}^{{commit}}")
        return (git.folder / "commit.zip").read_bytes()


def _environment(site: str, token: str) -> dict[str, str]:
    """None of this machine's git settings apply, and the token is on no command line."""
    config = {
        "protocol.allow": "never",
        f"protocol.{site.partition(':')[0]}.allow": "always",
        "http.followRedirects": "false",
        "core.hooksPath": os.devnull,
        "fetch.unpackLimit": "1",  # so that all that arrives is one file, whose size is watched
        "fetch.fsckObjects": "true",
        "maintenance.auto": "false",
    }
    if token:
        credentials = base64.b64encode(f"x-access-token:{token}".encode()).decode()
        config["http.extraHeader"] = f"Authorization: Basic {credentials}"
    environment = {name: os.environ[name] for name in _INHERITED if name in os.environ}
    for index, (key, value) in enumerate(config.items()):
        environment |= {f"GIT_CONFIG_KEY_{index}": key, f"GIT_CONFIG_VALUE_{index}": value}
    return environment | {
        "GIT_CONFIG_COUNT": str(len(config)),
        "GIT_CONFIG_NOSYSTEM": "1",
        "GIT_CONFIG_GLOBAL": os.devnull,
        "GIT_TERMINAL_PROMPT": "0",
    }


class _Git:
    def __init__(self, folder: Path, settings: Settings, environment: dict[str, str]) -> None:
        self.folder, self._settings = folder, settings
        self._environment = environment | {"GIT_DIR": str(folder)}
        self._ends = time.monotonic() + settings.fetch_seconds

    def run(self, *arguments: str) -> None:
        before, said = self._size(), self.folder / "said"
        with said.open("ab") as output:
            try:
                process = subprocess.Popen(
                    ["git", *arguments],
                    cwd=self.folder,
                    env=self._environment,
                    stdin=subprocess.DEVNULL,
                    stdout=output,
                    stderr=output,
                )
            except FileNotFoundError:
                raise RetryableError("This worker does not have git.") from None
        try:
            while process.returncode is None:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(0.02)
                self._check(process, before)
        finally:
            for member in _family(process):
                with suppress(psutil.Error):
                    member.kill()
            process.wait()
        if process.returncode:
            log.warning("git failed", said=said.read_bytes()[-500:].decode(errors="replace"))
            raise RetryableError("The commit could not be fetched.", _RETRY_SECONDS)

    def _check(self, process: subprocess.Popen[bytes], before: int) -> None:
        memory = 0
        for member in _family(process):
            with suppress(psutil.Error):
                memory += member.memory_info().rss
        if self._size() - before > self._settings.max_upload_bytes or memory > _MEMORY:
            raise TooLarge(
                f"The commit holds more than {self._settings.max_upload_mb:g} MB. Remove large "
                "files, such as data or a virtual environment, and push again."
            )
        if process.returncode is None and time.monotonic() > self._ends:
            cause = f"Fetching the commit took more than {self._settings.fetch_seconds:g} s."
            raise RetryableError(cause, _RETRY_SECONDS)

    def _size(self) -> int:
        size = 0
        for parent, _, names in os.walk(self.folder):
            for name in names:
                with suppress(OSError):
                    size += Path(parent, name).stat().st_size
        return size


def _family(process: subprocess.Popen[bytes]) -> list[psutil.Process]:
    """Git and its helpers. Once it has been waited for, its id may be another's."""
    with suppress(psutil.Error):
        if process.returncode is None:
            git = psutil.Process(process.pid)
            return [*git.children(recursive=True), git]
    return []
