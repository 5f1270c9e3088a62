import pytest


@pytest.mark.points(1, task="decompress")
def test_example(student):
    """The example from the lecture is decoded."""
    assert student.decompress("01011", ("a", ("b", "c"))) == "abc"
