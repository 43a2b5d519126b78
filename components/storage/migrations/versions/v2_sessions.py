"""Sessions and their edits."""

import sqlalchemy as sa
from alembic import op

revision = "2"
down_revision = "1"


def upgrade() -> None:
    op.create_table(
        "polar_sessions",
        sa.Column("key_hash", sa.String(64), primary_key=True),
        sa.Column("data_hash", sa.String(64), nullable=False, index=True),
        sa.Column("format", sa.Integer, nullable=False),
        sa.Column("description", sa.LargeBinary, nullable=False),
        sa.Column("settings", sa.LargeBinary, nullable=False),
        sa.Column("revision", sa.Integer, nullable=False),
        sa.ForeignKeyConstraint(
            ["data_hash"], ["polar_data_sets.key_hash"], name="polar_sessions_data_set"
        ),
    )
    op.create_table(
        "polar_edits",
        sa.Column("key_hash", sa.String(64), primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("content", sa.LargeBinary, nullable=False),
        sa.ForeignKeyConstraint(
            ["key_hash"],
            ["polar_sessions.key_hash"],
            name="polar_edits_session",
            ondelete="CASCADE",
        ),
    )
