"""The pytest plugin, which shows each check of a kit as a test.

pytest imports this module in every project, so it imports nothing else until it finds a kit.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pathlib import Path

    import pytest


def pytest_ignore_collect(collection_path: "Path") -> bool | None:
    """Ignore a kit's `.grader` folder. Its test files are checks, which only the grader can run."""
    if collection_path.name == ".grader" and _is_kit(collection_path.parent):
        return True
    return None  # False would stop other plugins from ignoring the path.


def pytest_collect_file(file_path: "Path", parent: "pytest.Collector") -> "pytest.File | None":
    """Collect a kit's checks under its assignment.toml."""
    if file_path.name != "assignment.toml" or not _is_kit(file_path.parent):
        return None
    from grader.distribution.pytest_items import KitFile

    return KitFile.from_parent(parent, path=file_path)


def _is_kit(folder: "Path") -> bool:
    return (folder / ".grader" / "kit.json").is_file()
