"""One module for each output format. `grader.reporting.render` chooses among them."""
