"""The workers, which take jobs from the queue and run them.

`sqlite_queue` or `postgres_queue` gives each job to a `Worker`, which updates the database. The
grading itself runs in an `AssignmentProcess`. If a check crashes or hangs, only one start of one
job is lost.
"""
