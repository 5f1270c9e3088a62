"""The job queues, and the worker that runs the jobs.

A queue (`sqlite_queue` or `postgres_queue`) gives each job to a `Worker`, which updates the
database. An assignment's code runs only in a separate `AssignmentProcess`. If a check crashes or
hangs, only one start of one job is lost.
"""
