"""Grade a submission and return a Report. Every way of grading calls `Grader.grade`."""
