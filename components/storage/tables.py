"""The tables as they are after the last migration.

A row of ``polar_data_sets`` holds the hashes of a key and a secret, the format's version, and the
description as gzipped JSON. Its data is in ``polar_pieces``, in order of `position`, so that no
value comes near a database's limit of 1 GB.

A row of ``polar_sessions`` holds its key's hash, the format's version, the description, the
settings, the number of edits, and the row of its data, which has no key, secret or description of
its own. ``polar_edits`` holds each edit in order of `position`, added under a lock on its session's
row. Settings and edits are gzipped JSON, with the fields of the session's file.
"""

import sqlalchemy as sa

metadata = sa.MetaData()

data_sets = sa.Table(
    "polar_data_sets",
    metadata,
    sa.Column("key_hash", sa.String(64), primary_key=True),
    sa.Column("secret_hash", sa.String(64), nullable=False),
    sa.Column("format", sa.Integer, nullable=False),
    # Bytes, since a title may hold characters that a text column refuses.
    sa.Column("description", sa.LargeBinary, nullable=False),
)

pieces = sa.Table(
    "polar_pieces",
    metadata,
    sa.Column(
        "key_hash",
        sa.String(64),
        sa.ForeignKey(data_sets.c.key_hash, name="polar_pieces_data_set", ondelete="CASCADE"),
        primary_key=True,
    ),
    sa.Column("position", sa.Integer, primary_key=True, autoincrement=False),
    sa.Column("content", sa.LargeBinary(2**24 - 1), nullable=False),
)

sessions = sa.Table(
    "polar_sessions",
    metadata,
    sa.Column("key_hash", sa.String(64), primary_key=True),
    sa.Column(
        "data_hash",
        sa.String(64),
        sa.ForeignKey(data_sets.c.key_hash, name="polar_sessions_data_set"),
        nullable=False,
        index=True,
    ),
    sa.Column("format", sa.Integer, nullable=False),
    sa.Column("description", sa.LargeBinary, nullable=False),
    sa.Column("settings", sa.LargeBinary, nullable=False),
    sa.Column("revision", sa.Integer, nullable=False),
)

edits = sa.Table(
    "polar_edits",
    metadata,
    sa.Column(
        "key_hash",
        sa.String(64),
        sa.ForeignKey(sessions.c.key_hash, name="polar_edits_session", ondelete="CASCADE"),
        primary_key=True,
    ),
    sa.Column("position", sa.Integer, primary_key=True, autoincrement=False),
    sa.Column("content", sa.LargeBinary, nullable=False),
)
