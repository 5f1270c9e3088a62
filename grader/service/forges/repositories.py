"""Register the repository to which a student pushes an assignment."""

import re
import secrets
from typing import get_args

from sqlalchemy import select
from sqlalchemy.orm import Session

from grader.core.errors import UsageError
from grader.service.errors import NotFoundError
from grader.service.settings import Forge, Settings
from grader.service.tables import Assignment, Repository, User

_PROJECT_PATH = re.compile(r"(?!.*\.\.)\w[\w.-]*(/\w[\w.-]*)+", re.ASCII)


def find_repository(session: Session, assignment: Assignment, user: User) -> Repository | None:
    query = select(Repository).filter_by(assignment_id=assignment.id, user_id=user.id)
    return session.scalar(query)


def register_repository(
    session: Session,
    settings: Settings,
    assignment: Assignment,
    user: User,
    url: str,
    branch: str,
    secret: str,
) -> Repository:
    """Add or change a student's repository.

    A change keeps the webhook's address. It also keeps the secret, unless a new one is given.
    """
    repository = find_repository(session, assignment, user)
    if repository is None:
        repository = Repository(assignment=assignment, user=user, secret=secrets.token_hex(32))
    repository.forge, repository.project = _parse_repository_url(settings, url)
    repository.branch = branch
    if secret:
        repository.secret = secret
    session.add(repository)
    session.flush()
    return repository


def unregister_repository(session: Session, assignment: Assignment, user: User) -> None:
    repository = find_repository(session, assignment, user)
    if repository is None:
        raise NotFoundError("This student has no repository for the assignment.")
    session.delete(repository)


def _parse_repository_url(settings: Settings, url: str) -> tuple[Forge, str]:
    """Return the forge and the project path. The forge must be one that the operator enabled."""
    forges: list[Forge] = [forge for forge in get_args(Forge) if settings.forge_url(forge)]
    if not forges:
        raise UsageError("Pushes are turned off. Set GRADER_GITHUB_URL or GRADER_GITLAB_URL.")
    for forge in forges:
        prefix = f"{settings.forge_url(forge)}/"
        project = url.removeprefix(prefix).removesuffix("/").removesuffix(".git")
        if url.startswith(prefix) and _PROJECT_PATH.fullmatch(project):
            return forge, project
    examples = " or ".join(f"{settings.forge_url(forge)}/course/project" for forge in forges)
    raise UsageError(f"The repository's address must look like {examples}.")
