"""`grader worker`."""


def worker() -> None:
    raise NotImplementedError
