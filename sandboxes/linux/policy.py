"""Decides which files a guest may read."""

import glob
import os
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Mapping

PYTHON = os.path.realpath(getattr(sys, "_base_executable", sys.executable))
"""Not a virtual environment's, which would look for its own packages."""
INSTALLED_IN = os.path.dirname(os.path.dirname(os.path.dirname(os.path.realpath(__file__))))
"""The folder that holds this package, and so the reference and the suites too."""

_LIBRARIES = ("/lib", "/lib64", "/usr/lib", "/usr/lib64", "/usr/local/lib", "/nix/store")
_DATA = ("/etc/ld.so.cache", "/dev/urandom", "/dev/random", "/usr/share/zoneinfo")
_NOT_OF_THE_IMAGE = ("dev", "proc", "sys", "scratch")


def standard_library() -> str:
    return os.path.dirname(os.path.realpath(os.__file__))


def host_trees() -> list[str]:
    """Python, and the shared libraries that its modules load."""
    own = [os.path.dirname(standard_library()), f"{sys.base_exec_prefix}/{sys.platlibdir}"]
    own += [PYTHON, sysconfig.get_config_var("LIBDIR") or own[0]]
    own += glob.glob("/etc/python3*/sitecustomize.py")  # Debian's, which its Python always runs
    return _real([*own, *_LIBRARIES, *_DATA])


def image_trees() -> list[str]:
    """All of a container's image, which has no secrets, but nothing that guests can change."""
    return _real([*(f"/{n}" for n in os.listdir("/") if n not in _NOT_OF_THE_IMAGE), *_DATA])


def package_entries(packages: Mapping[str, str]) -> list[str]:
    """The files and folders of each package, with the shared libraries that its wheel brought."""
    return [
        path
        for name, folder in packages.items()
        for pattern in (name, f"{name}.*")
        for path in glob.glob(f"{glob.escape(folder)}/{pattern}")
    ]


def secrets(trees: Iterable[str], named: Iterable[str]) -> list[str]:
    """Whatever is named, and every place where an interpreter may have the grader installed."""
    found = [
        path
        for tree in trees
        for pattern in ("python*/*-packages", "*/lib/python*/*-packages")
        for path in glob.glob(f"{glob.escape(tree)}/{pattern}")
    ]
    found += [path for path in sys.path if path.endswith("-packages")]
    return sorted({os.path.realpath(path) for path in (*named, INSTALLED_IN, *found)})


def without(trees: Iterable[str], secrets: list[str]) -> Iterator[str]:
    """The trees, split into parts that hold no secret. Landlock cannot make exceptions."""
    for tree in trees:
        if tree in secrets:
            continue
        if not (inside := [secret for secret in secrets if secret.startswith(f"{tree}/")]):
            yield tree
        elif os.access(tree, os.R_OK):
            # A link needs no rule: what counts is where it leads.
            with os.scandir(tree) as entries:
                yield from without([e.path for e in entries if not e.is_symlink()], inside)


def _real(paths: Iterable[str]) -> list[str]:
    return sorted({os.path.realpath(path) for path in paths if os.path.exists(path)})
