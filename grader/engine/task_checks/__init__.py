"""Run checks that are written with the check API, on stored cases."""
