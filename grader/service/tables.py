"""The database's tables. A change here needs a migration in migrations/versions."""

import secrets
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any, ClassVar, Literal

from sqlalchemy import (
    JSON,
    BigInteger,
    DateTime,
    Dialect,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    Text,
    TypeDecorator,
    UniqueConstraint,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column, relationship

from grader.service.settings import Forge

Role = Literal["student", "staff"]
Status = Literal["queued", "running", "graded", "rejected", "error"]
PENDING = ("queued", "running")


def now() -> datetime:
    return datetime.now(UTC)


def _public_id() -> str:
    return secrets.token_hex(10)


class _Instant(TypeDecorator[datetime]):
    """Stored in UTC without a zone, which is all that SQLite can do."""

    impl, cache_ok = DateTime, True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class _Exact(TypeDecorator[Decimal]):
    """Stored as text, because SQLite would round it to a float."""

    impl, cache_ok = Text, True

    def process_bind_param(self, value: Decimal | None, dialect: Dialect) -> str | None:
        return None if value is None else str(value)

    def process_result_value(self, value: str | None, dialect: Dialect) -> Decimal | None:
        return None if value is None else Decimal(value)


class Table(DeclarativeBase):
    # SQLite can alter only constraints that have names.
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        int: BigInteger().with_variant(Integer, "sqlite"),
        datetime: _Instant,
        Decimal: _Exact,
        **dict.fromkeys((str, Role, Status, Forge), Text),
        **dict.fromkeys((list[str], dict[str, Any]), JSON),
    }


class User(Table):
    __tablename__ = "users"

    id: Mapped[int] = mapped_column(primary_key=True)
    key: Mapped[str] = mapped_column(unique=True)
    """The login as it is compared."""
    login: Mapped[str]
    name: Mapped[str] = mapped_column(default="")
    role: Mapped[Role] = mapped_column(default="student")
    ids: Mapped[list[str]] = mapped_column(default=list)
    """Whatever rosters have called them, to find their row in a gradebook."""
    token_hash: Mapped[str | None] = mapped_column(unique=True)


class Visit(Table):
    """A browser that is signed in."""

    __tablename__ = "visits"

    cookie_hash: Mapped[str] = mapped_column(primary_key=True)
    token_hash: Mapped[str]
    """What it signed in with. Replacing or revoking the token ends the visit."""
    ends_at: Mapped[datetime] = mapped_column(index=True)


class Bundle(Table):
    """An assignment's code, which never changes: a zip of its folders, or a built-in's name."""

    __tablename__ = "bundles"

    id: Mapped[str] = mapped_column(primary_key=True)
    """A hash of the next two."""
    built_in: Mapped[str]
    content: Mapped[bytes] = mapped_column(deferred=True)


class Version(Table):
    """One registration of an assignment."""

    __tablename__ = "versions"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(index=True)
    number: Mapped[int]
    bundle_id: Mapped[str] = mapped_column(ForeignKey("bundles.id"))
    seed: Mapped[str]
    """Digits, for there is no largest seed."""
    title: Mapped[str]
    max_score: Mapped[Decimal]
    wanted: Mapped[list[str]]
    created_at: Mapped[datetime] = mapped_column(default=now)


class Assignment(Table):
    __tablename__ = "assignments"

    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(unique=True)
    version_id: Mapped[int] = mapped_column(ForeignKey("versions.id"))
    rules: Mapped[dict[str, Any]] = mapped_column(default=dict)
    regrades_asked: Mapped[int] = mapped_column(default=0)
    regrades_queued: Mapped[int] = mapped_column(default=0)

    version: Mapped[Version] = relationship(lazy="joined", innerjoin=True)


class Override(Table):
    """What staff have decided for one student on one assignment."""

    __tablename__ = "overrides"

    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id"), primary_key=True)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"), primary_key=True)
    terms: Mapped[dict[str, Any]]

    user: Mapped[User] = relationship()


class Repository(Table):
    """Where one student pushes one assignment."""

    __tablename__ = "repositories"
    __table_args__ = (UniqueConstraint("assignment_id", "user_id"),)

    id: Mapped[str] = mapped_column(primary_key=True, default=_public_id)
    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id"))
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    forge: Mapped[Forge]
    project: Mapped[str]
    """Its path on the forge, such as course/hw3-student-a."""
    branch: Mapped[str]
    secret: Mapped[str]
    """Not hashed, because checking a signature takes the secret itself."""

    assignment: Mapped[Assignment] = relationship()
    user: Mapped[User] = relationship()


class Submission(Table):
    __tablename__ = "submissions"
    __table_args__ = (
        UniqueConstraint("user_id", "assignment_id", "key"),
        Index(None, "assignment_id", "id"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    public_id: Mapped[str] = mapped_column(unique=True, default=_public_id)
    user_id: Mapped[int] = mapped_column(ForeignKey("users.id"))
    assignment_id: Mapped[int] = mapped_column(ForeignKey("assignments.id"))
    key: Mapped[str | None]
    """Tells a request that is repeated from one that is new."""
    received_at: Mapped[datetime]
    file_name: Mapped[str]
    content: Mapped[bytes | None] = mapped_column(deferred=True)
    """None for a push that has not been fetched."""
    forge: Mapped[Forge | None]
    project: Mapped[str | None]
    commit: Mapped[str | None]

    # The grading that stands, and copies of what lists show of it.
    grading_id: Mapped[int | None]
    version_id: Mapped[int | None]
    status: Mapped[Status] = mapped_column(default="queued")
    score: Mapped[Decimal | None]
    max_score: Mapped[Decimal | None]

    assignment: Mapped[Assignment] = relationship()
    user: Mapped[User] = relationship()


class Grading(Table):
    """One wish for a report, and then that report. It is for a submission or for a batch item."""

    __tablename__ = "gradings"
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[int] = mapped_column(primary_key=True)
    submission_id: Mapped[int | None] = mapped_column(ForeignKey("submissions.id"), index=True)
    status: Mapped[Status] = mapped_column(default="queued", index=True)
    starts: Mapped[int] = mapped_column(default=0)
    created_at: Mapped[datetime] = mapped_column(default=now)
    finished_at: Mapped[datetime | None]
    report: Mapped[str | None] = mapped_column(deferred=True)
    """The staff's copy."""

    submission: Mapped[Submission | None] = relationship()


class BatchItem(Table):
    """A submission of `grader batch --server`. It belongs to no student, and is kept for a day."""

    __tablename__ = "batch_items"

    id: Mapped[str] = mapped_column(primary_key=True)
    grading_id: Mapped[int] = mapped_column(
        ForeignKey("gradings.id", ondelete="CASCADE"), unique=True
    )
    bundle_id: Mapped[str] = mapped_column(ForeignKey("bundles.id"))
    parcel: Mapped[bytes] = mapped_column(deferred=True)

    grading: Mapped[Grading] = relationship()


class LocalJob(Table):
    """The queue on SQLite. On PostgreSQL, Procrastinate has tables of its own."""

    __tablename__ = "local_jobs"
    __table_args__ = ({"sqlite_autoincrement": True},)  # an id in hand must never come again

    id: Mapped[int] = mapped_column(primary_key=True)
    kind: Mapped[str]
    arguments: Mapped[dict[str, Any]]
    priority: Mapped[int]
    attempts: Mapped[int] = mapped_column(default=0)
    not_before: Mapped[datetime] = mapped_column(default=now)


class QueueMigration(Table):
    """A file of Procrastinate's that has been applied. It keeps no such record itself."""

    __tablename__ = "queue_migrations"

    name: Mapped[str] = mapped_column(primary_key=True)
