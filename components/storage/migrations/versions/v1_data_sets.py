"""Data sets and their pieces."""

import sqlalchemy as sa
from alembic import op

revision = "1"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "polar_data_sets",
        sa.Column("key_hash", sa.String(64), primary_key=True),
        sa.Column("secret_hash", sa.String(64), nullable=False),
        sa.Column("format", sa.Integer, nullable=False),
        sa.Column("description", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "polar_pieces",
        sa.Column("key_hash", sa.String(64), primary_key=True),
        sa.Column("position", sa.Integer, primary_key=True, autoincrement=False),
        sa.Column("content", sa.LargeBinary(2**24 - 1), nullable=False),
        sa.ForeignKeyConstraint(
            ["key_hash"],
            ["polar_data_sets.key_hash"],
            name="polar_pieces_data_set",
            ondelete="CASCADE",
        ),
    )
