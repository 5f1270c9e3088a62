"""Where this interpreter keeps the third-party packages that an assignment allows."""

import os
import sys
from collections.abc import Iterable
from importlib.util import find_spec

from .interface import SandboxError


def locate_packages(names: Iterable[str]) -> dict[str, str]:
    """By top-level name, the folder that holds the package."""
    folders = {}
    for name in {name.partition(".")[0] for name in names} - sys.stdlib_module_names:
        spec = find_spec(name)
        place = spec and next(iter(spec.submodule_search_locations or []), spec.origin)
        if not place:
            raise SandboxError(
                f"The assignment allows the package {name}, but it is not installed. "
                f"Install it for {sys.executable}."
            )
        folders[name] = os.path.dirname(place)
    return folders
