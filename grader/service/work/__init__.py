"""From a queued job to its result.

A queue (`local` on SQLite, `distributed` on PostgreSQL) hands each job to a `Worker`, which does
the bookkeeping. Whatever runs an assignment's code happens in the worker's `Child` process, so a
check that crashes or hangs costs one start of one job.
"""
