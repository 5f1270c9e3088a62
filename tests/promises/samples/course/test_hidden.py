import pytest


@pytest.mark.points(0.5, task="double")
def test_large(student):
    """A large number is doubled."""
    assert student.double(1000) == 2000
