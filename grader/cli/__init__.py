"""The `grader` command. Results go to standard output. Progress and logs go to standard error.

Each command has its own module, and every run imports all of these modules. So a command imports
slow packages, such as pydantic and Jinja, inside its function. That keeps `--help` and shell
completion quick, and lets `grader check` start its sandbox before the slow imports.
"""

from grader.cli.app import main

__all__ = ["main"]
