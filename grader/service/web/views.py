"""What the API answers with. Fields may be added, and none removed."""

from datetime import datetime
from typing import Annotated, Self

from pydantic import BaseModel, Field, WithJsonSchema

from grader.core.report import Points, Report
from grader.course.feedback import describe_adjustment
from grader.course.overrides import StudentOverride
from grader.service import tables
from grader.service.rules import MAX_DECIMAL_PLACES, Line, Rules
from grader.service.standings import Standing
from grader.service.tables import Role, Status

_Points = Annotated[Points, WithJsonSchema({"type": "number"})]
_Score = Annotated[
    Points,
    Field(ge=0, decimal_places=MAX_DECIMAL_PLACES),
    WithJsonSchema({"type": "number", "minimum": 0}),
]


class Problem(BaseModel):
    detail: str


class User(BaseModel):
    id: str
    name: str
    role: Role
    has_token: bool
    token: str | None = Field(None, description="Shown once, when it is issued.")

    @classmethod
    def of(cls, user: tables.User, token: str | None = None) -> Self:
        has = user.token_hash is not None
        return cls(id=user.login, name=user.name, role=user.role, has_token=has, token=token)


# This adds the API's limits on input. The class name is the public name of the OpenAPI schema.
class Terms(StudentOverride):
    """One student's override: a final score, an extension or extra attempts."""

    score: _Score | None = Field(
        None, description="The final score. No late penalty is taken from it."
    )
    reason: Line = Field("", description="The student sees this text.")
    extension: Line | None = Field(None, examples=["2 days", "2026-10-14 17:00", "waived"])


class Assignment(BaseModel):
    """An assignment, and where one user stands in it."""

    name: str
    title: str
    version: int
    files: list[str]
    max_score: _Points
    rules: Rules
    override: Terms
    due: datetime | None = Field(description="After any extension.")
    closes: datetime | None
    closed: str = Field(description="Why work is not taken now, or empty if it is.")
    attempts_left: int | None
    counted: str | None = Field(description="The id of the submission that counts.")
    score: _Points | None = Field(description="After any late penalty or override.")
    reasons: list[str] = Field(description="Why that differs from the report's score.")

    @classmethod
    def of(cls, standing: Standing) -> Self:
        version, rules, terms = standing.assignment.version, standing.rules, standing.override
        grade = standing.grade(counted := standing.counted)
        adjusted = describe_adjustment([grade])
        return cls(
            name=version.name,
            title=version.title,
            version=version.number,
            files=version.wanted,
            max_score=version.max_score,
            rules=rules,
            override=Terms.model_construct(**dict(terms)),
            due=rules.due(terms.extra_time),
            closes=rules.closes(terms.extra_time),
            closed=standing.closed,
            attempts_left=standing.attempts_left,
            counted=counted.public_id if counted else None,
            score=grade.score,
            reasons=list(adjusted.reasons if adjusted else ()),
        )


class Submission(BaseModel):
    id: str
    assignment: str
    user: str
    received_at: datetime
    file_name: str
    commit: str | None
    status: Status
    score: _Points | None = Field(description="Before any late penalty or override.")
    max_score: _Points | None

    @classmethod
    def of(cls, submission: tables.Submission, **more: object) -> Self:
        same = ("received_at", "file_name", "commit", "status", "score", "max_score")
        names = {"assignment": submission.assignment.name, "user": submission.user.login}
        fields = {name: getattr(submission, name) for name in same}
        return cls.model_validate({"id": submission.public_id, **names, **fields, **more})


class SubmissionAndReport(Submission):
    report: Report | None = Field(description="Students get nothing that hidden checks saw.")


class Repository(BaseModel):
    url: str
    branch: str
    webhook_url: str
    secret: str


class Bundle(BaseModel):
    id: str
    checksum: str
    versions: dict[str, str]


class BatchItem(BaseModel):
    id: str
    report: Report | None
