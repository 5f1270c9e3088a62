"""Grade a submission against an assignment, and return a Report.

`grading` is the entry point. Each style of check has a package that runs the student's code and
judges it: `task_checks` and `pytest_checks`. Both produce the types in `records`, and pass each
failure to `confirm` and then to `explain`. `validation` uses the engine to test an assignment.
"""
