"""One module for each output format. `grader.reporting.formats.registry` chooses among them."""
