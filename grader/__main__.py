"""Run the `grader` command as `python -m grader`, which works when it is not on the PATH."""

from grader.cli import main

if __name__ == "__main__":
    main()
