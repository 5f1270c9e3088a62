"""Shows each check of a kit as a pytest item.

pytest imports this in every project, so it imports nothing until it meets a kit.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pathlib import Path

    import pytest


def pytest_ignore_collect(collection_path: "Path") -> bool | None:
    """The staff's test files in a kit are checks, and cannot run as ordinary tests."""
    return True if collection_path.name == ".grader" and _is_kit(collection_path.parent) else None


def pytest_collect_file(file_path: "Path", parent: "pytest.Collector") -> "pytest.File | None":
    if file_path.name != "assignment.toml" or not _is_kit(file_path.parent):
        return None
    from grader.distribution.pytest_items import KitFile

    return KitFile.from_parent(parent, path=file_path)


def _is_kit(folder: "Path") -> bool:
    return (folder / ".grader" / "kit.json").is_file()
