"""The service's client, for `grader submit` and `grader batch --server`.

It works without the packages of the `server` extra.
"""
