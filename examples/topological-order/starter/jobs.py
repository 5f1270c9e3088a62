"""Putting jobs in order. See handout.md."""


def topological_order(plan):
    """Return a list of the jobs, each after all that it needs."""
    raise NotImplementedError


class Scheduler:
    def __init__(self, plan):
        raise NotImplementedError

    def ready(self):
        """Return a list of the jobs that can start now."""
        raise NotImplementedError

    def finish(self, job):
        """Mark a ready job as finished."""
        raise NotImplementedError

    def __len__(self):
        """Return how many jobs are unfinished."""
        raise NotImplementedError
