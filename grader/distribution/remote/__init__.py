"""The service's client, for `grader submit` and `grader batch --server`. It needs no extra."""
