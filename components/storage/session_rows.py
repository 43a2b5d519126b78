"""The queries on sessions. Like those on data sets, they see hashes only."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, exists, func, select

from .data_sets import Entry, write
from .database import Database
from .tables import data_sets, edits, sessions

_FIND = select(sessions).where(sessions.c.key_hash == bindparam("key_hash"))


class SessionEntry(NamedTuple):
    """A row of `sessions`."""

    key_hash: str
    data_hash: str
    """Its data's row. Sessions on the same data share one, which no key can open."""
    format: int
    description: bytes
    settings: bytes
    revision: int
    """The number of its edits."""


class SessionRows:
    """The rows of the sessions in one database."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def insert(
        self, entry: SessionEntry, log: Sequence[bytes], data: Entry, contents: Iterable[bytes]
    ) -> None:
        """Write a session with its data, or nothing. One that is there already is left alone."""
        with self._database.adding() as connection:
            _lock(connection, entry.data_hash)
            if connection.execute(_FIND, {"key_hash": entry.key_hash}).first():
                return
            if not connection.scalar(select(exists().where(data_sets.c.key_hash == data.key_hash))):
                write(connection, data, self._database.quota.metered(connection, contents))
            connection.execute(sessions.insert(), entry._asdict())
            _add(connection, entry.key_hash, 0, log)

    def find(self, key_hash: str) -> SessionEntry | None:
        with self._database.reading() as connection:
            row = connection.execute(_FIND, {"key_hash": key_hash}).first()
        return None if row is None else SessionEntry(*row)

    def log(self, key_hash: str) -> list[bytes]:
        with self._database.reading() as connection:
            return _log(connection, key_hash)

    def append(self, key_hash: str, more: Callable[[list[bytes]], list[bytes]]) -> bool:
        """Add what `more` gives for the log so far, while other writers wait. False if absent."""
        own = sessions.c.key_hash == key_hash
        with self._database.adding() as connection:
            if not connection.execute(
                select(sessions.c.key_hash).where(own).with_for_update()
            ).first():
                return False
            log = _log(connection, key_hash)
            added = more(log)
            _add(connection, key_hash, len(log), added)
            connection.execute(sessions.update().where(own).values(revision=len(log) + len(added)))
        return True

    def settle(self, key_hash: str, settings: bytes) -> bool:
        """Replace the settings. False if the session is absent."""
        change = sessions.update().where(sessions.c.key_hash == key_hash).values(settings=settings)
        with self._database.writing() as connection:
            return bool(connection.execute(change).rowcount)

    def rekey(self, entry: SessionEntry, key_hash: str) -> bool:
        """Move a session, with its edits, to another key. False if it is absent."""
        own = sessions.c.key_hash == entry.key_hash
        with self._database.writing() as connection:
            _lock(connection, entry.data_hash)
            row = connection.execute(select(sessions).where(own).with_for_update()).first()
            if row is None:
                return False
            connection.execute(sessions.insert(), row._asdict() | {"key_hash": key_hash})
            moving = edits.update().where(edits.c.key_hash == entry.key_hash)
            connection.execute(moving.values(key_hash=key_hash))
            connection.execute(sessions.delete().where(own))
        return True

    def delete(self, entry: SessionEntry) -> None:
        """Remove a session, and its data unless another session has the same."""
        shared = exists().where(sessions.c.data_hash == entry.data_hash)
        with self._database.writing() as connection:
            _lock(connection, entry.data_hash)
            connection.execute(sessions.delete().where(sessions.c.key_hash == entry.key_hash))
            connection.execute(
                data_sets.delete().where(data_sets.c.key_hash == entry.data_hash, ~shared)
            )


def _lock(connection: Connection, data_hash: str) -> None:
    """Sessions on the same data come and go one at a time. SQLite has only one writer anyway."""
    if connection.dialect.name == "postgresql":
        connection.execute(select(func.pg_advisory_xact_lock(func.hashtext(data_hash))))


def _log(connection: Connection, key_hash: str) -> list[bytes]:
    query = select(edits.c.content).where(edits.c.key_hash == key_hash).order_by(edits.c.position)
    return list(connection.scalars(query))


def _add(connection: Connection, key_hash: str, start: int, log: Sequence[bytes]) -> None:
    rows = [{"key_hash": key_hash, "position": n, "content": c} for n, c in enumerate(log, start)]
    if rows:
        connection.execute(edits.insert(), rows)
