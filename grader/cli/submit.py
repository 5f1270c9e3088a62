"""`grader submit`."""


def submit() -> None:
    raise NotImplementedError
