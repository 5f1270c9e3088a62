"""Fixtures for the tiny course and its kit."""

import pytest

from grader.assignment.load import load_assignment
from grader.distribution.kit.build import build_kit
from grader.distribution.packing.files import write_files
from tests.distribution.courses import TINY_COURSE, write_texts


@pytest.fixture
def course(tmp_path):
    """The staff's assignment folder."""
    return write_texts(tmp_path / "course", TINY_COURSE)


@pytest.fixture(scope="session")
def kit_files(tmp_path_factory):
    return build_kit(load_assignment(write_texts(tmp_path_factory.mktemp("course"), TINY_COURSE)))


@pytest.fixture
def kit(kit_files, tmp_path):
    """A student's copy of the kit, in a folder whose name has spaces and is not ASCII."""
    folder = tmp_path / "my kit é"
    write_files(folder, kit_files)
    return folder
