"""Putting jobs in order. See handout.md."""


def topological_order(plan):
    """Return a list of the jobs, with each job after all the jobs that it needs."""
    raise NotImplementedError


class Scheduler:
    def __init__(self, plan):
        raise NotImplementedError

    def ready(self):
        """Return a list of the jobs that can start now."""
        raise NotImplementedError

    def finish(self, job):
        """Mark a job as finished. Raise ValueError if the job is not ready."""
        raise NotImplementedError

    def __len__(self):
        """Return the number of jobs that are not finished."""
        raise NotImplementedError
