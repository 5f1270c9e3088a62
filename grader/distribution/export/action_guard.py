"""Refuse an assignment that is inside the submission. action.yml runs this before it grades.

The student could rewrite the checks of such an assignment, and checks run outside the sandbox.
"""

import sys
from pathlib import Path

from grader.assignment.layers import built_ins


def main(assignment: str, submission: str) -> int:
    """Return exit code 0 if the assignment is safe to use. Otherwise say why, and return 2."""
    if assignment in built_ins() or not _is_inside(Path(assignment), Path(submission)):
        return 0
    print(
        "Error: The assignment is inside the submission, so the student can change it. Check "
        "them out side by side, and give each checkout its own `path`.",
        file=sys.stderr,
    )
    return 2


def _is_inside(assignment: Path, submission: Path) -> bool:
    """Return whether the assignment, or a link on the path to it, is in the student's files."""
    # The student controls the whole repository, even if only one of its folders is graded.
    submission = submission.resolve()
    folders = submission, *submission.parents
    repository = next((folder for folder in folders if (folder / ".git").exists()), submission)
    assignment = assignment.absolute()
    links = [path for path in (assignment, *assignment.parents) if path.is_symlink()]
    locations = [assignment.resolve(), *(link.parent.resolve() for link in links)]
    return any(location.is_relative_to(repository) for location in locations)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
