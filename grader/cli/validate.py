"""`grader validate`."""


def validate() -> None:
    raise NotImplementedError
