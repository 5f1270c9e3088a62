"""Autograders for course sites: the assignment, the grader, and the scripts that the site runs."""

from collections.abc import Sequence

from grader.assignment.model import Assignment
from grader.core.archive import make_zip
from grader.core.errors import UsageError
from grader.core.report import make_error_report
from grader.distribution.packing import leaks
from grader.distribution.packing.checks import pack_public, pack_whole
from grader.distribution.packing.files import Files, fill, under
from grader.distribution.packing.wheel import Pinned, carry_grader, distributions
from grader.reporting.formats.registry import Visibility, render

_UNFINISHED = "The grader did not finish. Staff: the autograder's output has the cause."


def gradescope_zip(
    assignment: Assignment,
    include: Sequence[str] = (),
    source: Pinned | None = None,
    hidden: Visibility = "after_published",
    reveal: bool = False,
) -> bytes:
    """It holds the hidden checks and the seed."""
    if (image := assignment.environment.image) != "python":
        raise UsageError(f"The {image} image needs Docker, and Gradescope's containers have none.")
    checks = pack_whole(assignment, include)
    leaks.prove(assignment, checks, public=False)
    wheel, requirement = carry_grader(source)
    values = {
        "requirement": requirement,
        "packages": distributions(assignment.environment.packages),
        "needs_git": bool(source),
        "hidden": hidden,
        "reveal": reveal,
    }
    unfinished = make_error_report(assignment.name, "", assignment.max_score, _UNFINISHED)
    scripts = {name: fill(__package__, name, **values) for name in ("setup.sh", "run_autograder")}
    scripts["unfinished.json"] = render(unfinished, "gradescope").encode()
    return make_zip((scripts | under("assignment", checks) | wheel).items())


def classroom50_folder(
    assignment: Assignment, include: Sequence[str] = (), source: Pinned | None = None
) -> Files:
    """Only the public checks, since that site serves these files to anyone."""
    checks = pack_public(assignment, include)
    leaks.refuse_secrets(assignment, checks)
    leaks.prove(assignment, checks, public=True)
    wheel, requirement = carry_grader(source)
    requirements = [requirement, *distributions(assignment.environment.packages)]
    script = fill(__package__, "autograder.py", requirements=requirements)
    return {"autograder.py": script} | under("assignment", checks) | wheel
