"""The steps that kits and exports share: copy the checks, search for leaks, add the grader."""
