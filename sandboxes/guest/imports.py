"""What student code may import: the assignment's packages, and not its banned modules.

A ban is a course rule for honest students, not a security boundary.
"""

import builtins
import importlib
import sys
from collections.abc import Callable, Collection, Mapping, Sequence
from importlib.machinery import ModuleSpec, PathFinder
from types import ModuleType
from typing import Any


class PackageFinder:
    """Finds the named packages without putting the rest of their site-packages on the path."""

    def __init__(self, folders: Mapping[str, str]) -> None:
        self.folders = folders

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        return PathFinder.find_spec(name, [self.folders[name]]) if name in self.folders else None


def watch_imports(
    files: Collection[str], own: Collection[str], banned: Collection[str], allowed: Collection[str]
) -> set[str]:
    """Refuse banned imports made by the student's files. The result grows with what they import."""
    imported: set[str] = set()

    def is_banned(name: str) -> bool:
        parts = name.lstrip("_").split(".")  # _heapq is heapq
        prefixes = {".".join(parts[: n + 1]) for n in range(len(parts))}
        if name == "__future__" or name.partition(".")[0] in own or prefixes & set(allowed):
            return False
        return "*" in banned or bool(prefixes & set(banned))

    def guarded(importer: Callable[..., ModuleType]) -> Callable[..., ModuleType]:
        def import_(name: str, *args: Any, **kwargs: Any) -> ModuleType:
            # An import that C code makes for itself passes a list as `fromlist`; a statement never.
            _, _, members, level = (*args, None, None, None, None)[:4]
            by_student = sys._getframe(1).f_code.co_filename in files and members != []
            if by_student and not level:
                imported.add(name)
                for full in [f"{name}.{member}" for member in members or ()] or [name]:
                    if banned and is_banned(full):
                        culprit = name if is_banned(name) else full
                        raise ImportError(f"this assignment does not allow importing {culprit}")
            return importer(name, *args, **kwargs)

        return import_

    builtins.__import__ = guarded(builtins.__import__)
    importlib.import_module = guarded(importlib.import_module)
    return imported
