"""The queries on data sets. They see hashes only, so no log can hold a key or a secret."""

from collections.abc import Iterable, Iterator
from itertools import count
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, select

from .database import Database
from .tables import data_sets, pieces

# Built once, since building a statement takes longer than running it.
_FIND = select(data_sets).where(data_sets.c.key_hash == bindparam("key_hash"))
_PIECE = select(pieces.c.content).where(
    pieces.c.key_hash == bindparam("key_hash"), pieces.c.position == bindparam("position")
)


class Entry(NamedTuple):
    """A row of `data_sets`."""

    key_hash: str
    secret_hash: str
    format: int
    description: bytes


class DataSets:
    """The rows of the data sets in one database."""

    def __init__(self, database: Database) -> None:
        self._database = database

    def insert(self, entry: Entry, contents: Iterable[bytes]) -> None:
        """Write a data set and all its pieces, or nothing."""
        with self._database.adding() as connection:
            write(connection, entry, self._database.quota.metered(connection, contents))

    def find(self, key_hash: str) -> Entry | None:
        """A data set's own row, if it has one."""
        with self._database.reading() as connection:
            row = connection.execute(_FIND, {"key_hash": key_hash}).first()
        return None if row is None else Entry(*row)

    def contents(self, key_hash: str) -> Iterator[bytes]:
        """The pieces up to the first that is missing, one by one: drivers buffer whole results."""
        for position in count():
            with self._database.reading() as connection:
                content = connection.scalar(_PIECE, {"key_hash": key_hash, "position": position})
            if content is None:
                return
            yield content

    def delete(self, key_hash: str) -> None:
        """Remove a data set, and with it its pieces."""
        with self._database.writing() as connection:
            connection.execute(data_sets.delete().where(data_sets.c.key_hash == key_hash))


def write(connection: Connection, entry: Entry, contents: Iterable[bytes]) -> None:
    """Add a data set within a transaction."""
    connection.execute(data_sets.insert(), entry._asdict())
    for position, content in enumerate(contents):
        piece = {"key_hash": entry.key_hash, "position": position, "content": content}
        connection.execute(pieces.insert(), piece)
