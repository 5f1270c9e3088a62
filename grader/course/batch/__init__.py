"""Grade a whole class into an output folder, and resume an earlier run."""
