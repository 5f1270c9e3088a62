from tests.tuples import grader  # noqa: F401
