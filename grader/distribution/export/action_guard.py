"""For action.yml: refuses an assignment that lies inside the submission.

Its checks would be the student's to rewrite, and they run outside the sandbox.
"""

import sys
from pathlib import Path

from grader.assignment.layers import built_ins


def main(assignment: str, submission: str) -> int:
    work = Path(submission).resolve()
    # All of a repository is the student's, also when only one of its folders is graded.
    top = next((f for f in (work, *work.parents) if (f / ".git").exists()), work)
    # A link of the student's may lie on the way, so each step of the way counts.
    way = Path(assignment).absolute()
    links = [step for step in (way, *way.parents) if step.is_symlink()]
    places = [way.resolve(), *(link.parent.resolve() for link in links)]
    if assignment in built_ins() or not any(place.is_relative_to(top) for place in places):
        return 0
    print(
        "Error: the assignment lies inside the submission, where the student can change it. "
        "Check the two out side by side, each with its own `path`.",
        file=sys.stderr,
    )
    return 2


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
