"""Create the first tables."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

_INTEGER = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "bundles",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("built_in", sa.Text(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_bundles"),
    )
    op.create_table(
        "local_jobs",
        sa.Column("id", _INTEGER, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("arguments", sa.JSON(), nullable=False),
        sa.Column("priority", _INTEGER, nullable=False),
        sa.Column("attempts", _INTEGER, nullable=False),
        sa.Column("not_before", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_local_jobs"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "queue_migrations",
        sa.Column("name", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("name", name="pk_queue_migrations"),
    )
    op.create_table(
        "users",
        sa.Column("id", _INTEGER, nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("login", sa.Text(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("role", sa.Text(), nullable=False),
        sa.Column("ids", sa.JSON(), nullable=False),
        sa.Column("token_hash", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("id", name="pk_users"),
        sa.UniqueConstraint("key", name="uq_users_key"),
        sa.UniqueConstraint("token_hash", name="uq_users_token_hash"),
    )
    op.create_table(
        "visits",
        sa.Column("cookie_hash", sa.Text(), nullable=False),
        sa.Column("token_hash", sa.Text(), nullable=False),
        sa.Column("ends_at", sa.DateTime(), nullable=False),
        sa.PrimaryKeyConstraint("cookie_hash", name="pk_visits"),
    )
    op.create_index("ix_visits_ends_at", "visits", ["ends_at"], unique=False)
    op.create_table(
        "versions",
        sa.Column("id", _INTEGER, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("number", _INTEGER, nullable=False),
        sa.Column("bundle_id", sa.Text(), nullable=False),
        sa.Column("seed", sa.Text(), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("max_score", sa.Text(), nullable=False),
        sa.Column("wanted", sa.JSON(), nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.ForeignKeyConstraint(["bundle_id"], ["bundles.id"], name="fk_versions_bundle_id"),
        sa.PrimaryKeyConstraint("id", name="pk_versions"),
    )
    op.create_index("ix_versions_name", "versions", ["name"], unique=False)
    op.create_table(
        "assignments",
        sa.Column("id", _INTEGER, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("version_id", _INTEGER, nullable=False),
        sa.Column("rules", sa.JSON(), nullable=False),
        sa.Column("regrades_asked", _INTEGER, nullable=False),
        sa.Column("regrades_queued", _INTEGER, nullable=False),
        sa.ForeignKeyConstraint(["version_id"], ["versions.id"], name="fk_assignments_version_id"),
        sa.PrimaryKeyConstraint("id", name="pk_assignments"),
        sa.UniqueConstraint("name", name="uq_assignments_name"),
    )
    op.create_table(
        "overrides",
        sa.Column("assignment_id", _INTEGER, nullable=False),
        sa.Column("user_id", _INTEGER, nullable=False),
        sa.Column("terms", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(
            ["assignment_id"], ["assignments.id"], name="fk_overrides_assignment_id"
        ),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name="fk_overrides_user_id"),
        sa.PrimaryKeyConstraint("assignment_id", "user_id", name="pk_overrides"),
    )
    op.create_table(
        "repositories",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("assignment_id", _INTEGER, nullable=False),
        sa.Column("user_id", _INTEGER, nullable=False),
        sa.Column("forge", sa.Text(), nullable=False),
        sa.Column("project", sa.Text(), nullable=False),
        sa.Column("branch", sa.Text(), nullable=False),
        sa.Column("secret", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["assignment_id"], ["assignments.id"], name="fk_repositories_assignment_id"
        ),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name="fk_repositories_user_id"),
        sa.PrimaryKeyConstraint("id", name="pk_repositories"),
        sa.UniqueConstraint(
            "assignment_id", "user_id", name="uq_repositories_assignment_id_user_id"
        ),
    )
    op.create_table(
        "submissions",
        sa.Column("id", _INTEGER, nullable=False),
        sa.Column("public_id", sa.Text(), nullable=False),
        sa.Column("user_id", _INTEGER, nullable=False),
        sa.Column("assignment_id", _INTEGER, nullable=False),
        sa.Column("key", sa.Text(), nullable=True),
        sa.Column("received_at", sa.DateTime(), nullable=False),
        sa.Column("file_name", sa.Text(), nullable=False),
        sa.Column("content", sa.LargeBinary(), nullable=True),
        sa.Column("forge", sa.Text(), nullable=True),
        sa.Column("project", sa.Text(), nullable=True),
        sa.Column("commit", sa.Text(), nullable=True),
        sa.Column("grading_id", _INTEGER, nullable=True),
        sa.Column("version_id", _INTEGER, nullable=True),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("score", sa.Text(), nullable=True),
        sa.Column("max_score", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["assignment_id"], ["assignments.id"], name="fk_submissions_assignment_id"
        ),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name="fk_submissions_user_id"),
        sa.PrimaryKeyConstraint("id", name="pk_submissions"),
        sa.UniqueConstraint("public_id", name="uq_submissions_public_id"),
        sa.UniqueConstraint(
            "user_id", "assignment_id", "key", name="uq_submissions_user_id_assignment_id_key"
        ),
    )
    op.create_index(
        "ix_submissions_assignment_id_id", "submissions", ["assignment_id", "id"], unique=False
    )
    op.create_table(
        "gradings",
        sa.Column("id", _INTEGER, nullable=False),
        sa.Column("submission_id", _INTEGER, nullable=True),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("starts", _INTEGER, nullable=False),
        sa.Column("created_at", sa.DateTime(), nullable=False),
        sa.Column("finished_at", sa.DateTime(), nullable=True),
        sa.Column("report", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["submission_id"], ["submissions.id"], name="fk_gradings_submission_id"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_gradings"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_gradings_status", "gradings", ["status"], unique=False)
    op.create_index("ix_gradings_submission_id", "gradings", ["submission_id"], unique=False)
    op.create_table(
        "batch_items",
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("grading_id", _INTEGER, nullable=False),
        sa.Column("bundle_id", sa.Text(), nullable=False),
        sa.Column("parcel", sa.LargeBinary(), nullable=False),
        sa.ForeignKeyConstraint(["bundle_id"], ["bundles.id"], name="fk_batch_items_bundle_id"),
        sa.ForeignKeyConstraint(
            ["grading_id"], ["gradings.id"], name="fk_batch_items_grading_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_batch_items"),
        sa.UniqueConstraint("grading_id", name="uq_batch_items_grading_id"),
    )
