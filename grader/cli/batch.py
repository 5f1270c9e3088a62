"""`grader batch`."""


def batch() -> None:
    raise NotImplementedError
