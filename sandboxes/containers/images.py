"""Builds images on first use. A tag is a hash of all that went in, so a stale image never runs."""

import hashlib
import io
import logging
import os
import sys
import tarfile
from collections import deque
from collections.abc import Iterable, Mapping
from pathlib import Path

import docker
from docker.errors import ImageNotFound

from ..interface import Environment, SandboxError
from .engine import LABEL, doing

BASE_IMAGE = "GRADER_BASE_IMAGE"
_TOOLCHAINS = ("c", "java")
_HERE = Path(__file__).parent
_WARDEN = (
    "__init__",
    "interface",
    "packages",
    "watch",
    "guest/*",
    "linux/*",
    "containers/__init__",
    "containers/messages",
    "containers/warden",
)

_log = logging.getLogger(__name__)


def base_image() -> str:
    """By default this Python's version, so that both back ends give the same grade."""
    official = f"python:{sys.version_info.major}.{sys.version_info.minor}-slim"
    return os.environ.get(BASE_IMAGE) or official


def image_for(api: docker.APIClient, environment: Environment) -> str:
    """The tag of an image with the environment's tools and packages, and the warden."""
    ours = environment.image in ("python", *_TOOLCHAINS)
    base = base_image() if ours else environment.image
    if find(api, base) is None:
        _pull(api, base, f"set {BASE_IMAGE} to" if ours else "name in the assignment")
    if environment.image in _TOOLCHAINS:
        base = _built(api, environment.image, {"BASE": base}, {})
    packages = " ".join(_requirements(environment.packages, pinned=ours))
    files = {
        path.relative_to(_HERE.parents[1]).as_posix(): path.read_bytes()
        for pattern in _WARDEN
        for path in sorted(_HERE.parent.glob(f"{pattern}.py"))
    }
    return _built(api, "python", {"BASE": base, "PACKAGES": packages}, files)


def find(api: docker.APIClient, name: str) -> str | None:
    """The image's id, if the engine has it."""
    with doing(f"look for the image {name}"):
        try:
            return str(api.inspect_image(name)["Id"])  # type: ignore[no-untyped-call]
        except ImageNotFound:
            return None


def _requirements(packages: Iterable[str], pinned: bool) -> list[str]:
    """What to ask pip for: the releases that `native` would use, where they are installed."""
    names = {name.partition(".")[0] for name in packages} - sys.stdlib_module_names
    if not names:
        return []
    from importlib import metadata

    requirements = []
    for name in sorted(names):
        if not name.isidentifier():
            raise SandboxError(f"{name!r} is not the name of a Python package.")
        try:
            found = metadata.distribution(name)
        except metadata.PackageNotFoundError:
            providers = metadata.packages_distributions().get(name)  # slow, hence second
            if not providers:
                requirements.append(name)
                continue
            found = metadata.distribution(providers[0])
        requirements.append(f"{found.name}=={found.version}" if pinned else found.name)
    return requirements


def _pull(api: docker.APIClient, name: str, choose: str) -> None:
    advice = f"Load it with `docker pull` or `docker load`, or {choose} an image that you have."
    with doing(f"fetch the image {name}", advice):
        # Unlike a pull, this gives up if the registry is silent.
        api.inspect_distribution(name)  # type: ignore[no-untyped-call]
        _log.warning("Fetching the image %s. This happens once.", name)
        for event in api.pull(name, stream=True, decode=True):
            if "error" in event:
                raise OSError(event["error"])


def _built(
    api: docker.APIClient, recipe: str, arguments: dict[str, str], files: Mapping[str, bytes]
) -> str:
    files = {**files, "Dockerfile": (_HERE / f"{recipe}.Dockerfile").read_bytes()}
    inputs = repr((find(api, arguments["BASE"]), arguments, files))
    tag = f"{LABEL}-{recipe}:{hashlib.sha256(inputs.encode()).hexdigest()[:16]}"
    if find(api, tag) is None:
        from filelock import FileLock
        from platformdirs import user_cache_path

        with doing(f"build the {recipe} image on {arguments['BASE']}"):
            lock = user_cache_path(LABEL, ensure_exists=True) / f"build-{recipe}.lock"
            with FileLock(lock):  # workers that start together wait for one build
                if find(api, tag) is None:
                    _build(api, tag, arguments, files)
    return tag


def _build(
    api: docker.APIClient, tag: str, arguments: dict[str, str], files: Mapping[str, bytes]
) -> None:
    _log.warning("Building the image %s. This happens once.", tag)
    context = io.BytesIO()
    with tarfile.open(fileobj=context, mode="w") as archive:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    context.seek(0)
    printed: deque[str] = deque(maxlen=12)
    for event in api.build(
        fileobj=context,
        custom_context=True,
        tag=tag,
        buildargs=arguments,
        rm=True,
        forcerm=True,
        decode=True,
    ):
        printed.append(event.get("stream", ""))
        if "error" in event:
            raise SandboxError(
                f"Docker could not build on the image {arguments['BASE']}, which needs Python 3.11 "
                f"or later, and a network if anything is to be installed:\n"
                f"{''.join(printed)}{event['error']}"
            )
