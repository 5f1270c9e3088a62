"""The `grader` command. Results go to standard output, and progress and logs to standard error.

Each command has its own module. It imports slow packages inside the command's function, so that
one command does not pay for the imports of all the others.
"""

from grader.cli.app import main

__all__ = ["main"]
