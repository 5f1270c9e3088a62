"""Finds where the third-party packages that an assignment allows are installed."""

import os
import sys
from collections.abc import Iterable
from importlib.util import find_spec

from .interface import SandboxError


def get_third_party_names(modules: Iterable[str]) -> set[str]:
    """Return the top-level names of the modules that are not in the standard library."""
    return {module.partition(".")[0] for module in modules} - sys.stdlib_module_names


def locate_packages(modules: Iterable[str]) -> dict[str, str]:
    """Map the name of each third-party package to the folder that holds it."""
    folders = {}
    for name in get_third_party_names(modules):
        path = find_package(name)
        if not path:
            raise SandboxError(
                f"The assignment allows the package {name}, but it is not installed. "
                f"Install it for {sys.executable}."
            )
        folders[name] = os.path.dirname(path)
    return folders


def find_package(name: str) -> str | None:
    """Return the folder of a package, the file of a single module, or None if it is missing."""
    spec = find_spec(name)
    if spec is None:
        return None
    return next(iter(spec.submodule_search_locations or []), spec.origin)
