"""`grader kit`."""


def kit() -> None:
    raise NotImplementedError
