"""Puts a kit together."""

import hashlib
import json
from collections.abc import Iterator, Sequence

from grader.assignment.config import FILE_NAME
from grader.assignment.config import FORMAT as SETTINGS_FORMAT
from grader.assignment.file_io import format_toml
from grader.assignment.kit_manifest import CHECKS_FOLDER, FORMAT, MANIFEST
from grader.assignment.model import Assignment
from grader.core.errors import UsageError
from grader.core.report import as_number
from grader.distribution.kit.materials import HANDOUT, materials, outdated
from grader.distribution.packing import leaks
from grader.distribution.packing.checks import official_additions, pack_public, public_checks
from grader.distribution.packing.files import Files, fill, under
from grader.distribution.packing.wheel import Pinned, carry_grader, distributions

_TEMPLATES = {
    "README.md": "README.md",
    ".gitignore": "gitignore",
    ".gitattributes": "gitattributes",
    ".github/workflows/grader.yml": "github.yml",
    ".gitlab-ci.yml": "gitlab.yml",
}


def build_kit(
    assignment: Assignment,
    include: Sequence[str] = (),
    grader_from: Pinned | None = None,
    checks_from: Pinned | None = None,
) -> Files:
    """Raises UsageError if the kit would hold a secret, or grade otherwise than staff do."""
    checks = pack_public(assignment, include)
    given = materials(assignment)
    leaks.refuse_secrets(assignment, under(CHECKS_FOLDER, checks) | given)
    leaks.prove(assignment, checks, public=True)

    wheel, requirement = carry_grader(grader_from)
    packages = distributions(assignment.environment.packages)
    public = public_checks(assignment)
    tasks = {
        task: [check.id for check in public if check.task.name == task]
        for task in dict.fromkeys(check.task.name for check in public)
    }
    inner = under(CHECKS_FOLDER, checks | wheel)
    inner[MANIFEST] = json.dumps({"format": FORMAT, "tasks": tasks}, indent=2).encode() + b"\n"
    values = {
        "title": assignment.title or assignment.name,
        "wanted": assignment.required_files,
        "has_handout": HANDOUT in given,
        "checks": [(c.task.name, c.title, as_number(c.points)) for c in public],
        "additions": official_additions(assignment),
        "requirement": requirement,
        "packages": packages,
        "checks_from": checks_from,
        "digest": _digest(inner),
    }
    ours = inner | {name: fill(__package__, t, **values) for name, t in _TEMPLATES.items()}
    needs = [
        requirement.replace("./", f"./{CHECKS_FOLDER}/", 1) if wheel else requirement,
        *packages,
    ]
    ours["requirements.txt"] = "".join(f"{need}\n" for need in needs).encode()
    # So that every command takes the kit's own folder as an assignment.
    ours[FILE_NAME] = format_toml(
        {"format": SETTINGS_FORMAT, "name": assignment.name, "extends": CHECKS_FOLDER}
    )
    if theirs := given.pop("requirements.txt", None):
        ours["requirements.txt"] += theirs
    if FILE_NAME in given:
        raise UsageError(f"The starter has an {FILE_NAME}, and a kit needs that name.")
    if "README.md" in given:
        ours["GRADER.md"] = ours.pop("README.md")
    return ours | given


def warnings(assignment: Assignment) -> Iterator[str]:
    """What staff should know before they give the kit out."""
    yield from outdated(assignment)
    yield from leaks.exposed_models(assignment)
    if 0 < assignment.seed < leaks.SHORTEST_SEED:
        yield "The private seed is small enough to guess. Use a random one of 12 digits or more."


def _digest(files: Files) -> str:
    """What `sha256sum` makes of its own list of these files, as the CI jobs work it out."""
    lines = [f"{hashlib.sha256(files[name]).hexdigest()}  {name}\n" for name in sorted(files)]
    return hashlib.sha256("".join(lines).encode()).hexdigest()
