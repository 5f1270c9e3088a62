"""Registering the repository to which a student pushes an assignment."""

import re
import secrets
from typing import get_args

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.core.errors import UsageError
from grader.service.settings import Forge, Settings
from grader.service.tables import Assignment, Repository, User

_PROJECT = re.compile(r"(?!.*\.\.)\w[\w.-]*(/\w[\w.-]*)+", re.ASCII)


def find_repository(session: Session, assignment: Assignment, user: User) -> Repository | None:
    own = select(Repository).filter_by(assignment_id=assignment.id, user_id=user.id)
    return session.scalar(own)


def register_repository(
    session: Session,
    settings: Settings,
    assignment: Assignment,
    user: User,
    url: str,
    branch: str,
    secret: str,
) -> Repository:
    """A student's earlier webhook address and secret are kept, unless a secret is given."""
    repository = find_repository(session, assignment, user) or Repository(
        assignment=assignment, user=user, secret=secrets.token_hex(32)
    )
    repository.forge, repository.project = _locate(settings, url)
    repository.branch, repository.secret = branch, secret or repository.secret
    session.add(repository)
    session.flush()
    return repository


def _locate(settings: Settings, url: str) -> tuple[Forge, str]:
    sites = {forge: site for forge in get_args(Forge) if (site := settings.forge_url(forge))}
    if not sites:
        raise UsageError("Pushes are turned off. Set GRADER_GITHUB_URL or GRADER_GITLAB_URL.")
    for forge, site in sites.items():
        project = url.removeprefix(f"{site}/").removesuffix("/").removesuffix(".git")
        if url.startswith(f"{site}/") and _PROJECT.fullmatch(project):
            return forge, project
    examples = " or ".join(f"{site}/course/project" for site in sites.values())
    raise UsageError(f"The repository's address should look like {examples}.")
