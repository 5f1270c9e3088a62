"""`grader export`."""


def export() -> None:
    raise NotImplementedError
