"""Grade a whole class into an output folder, reusing the results of an earlier run."""
