"""The limit on all that is stored: the bytes in every table, and a little for each row."""

from collections.abc import Iterable, Iterator

from sqlalchemy import Connection, LargeBinary, ScalarSelect, Table, func, literal, select

from .errors import StoreError
from .tables import metadata

_ROW = 200
"""About what a row's hashes and its place in an index take."""
_LOCK = int.from_bytes(b"polar MB")


def _bytes_in(table: Table) -> ScalarSelect[int]:
    """Both databases know a value's length without reading it."""
    lengths = [func.length(each) for each in table.c if isinstance(each.type, LargeBinary)]
    total = func.coalesce(func.sum(sum(lengths, literal(_ROW))), 0)
    return select(total).select_from(table).scalar_subquery()


_STORED = select(*map(_bytes_in, metadata.tables.values()))


class Quota:
    """Raises `StoreError` within a transaction that would pass the limit."""

    def __init__(self, megabytes: int) -> None:
        self._megabytes = megabytes

    def check(self, connection: Connection) -> None:
        """The last step before a commit. Writers take it in turn, so two cannot share one gap."""
        if connection.dialect.name == "postgresql":
            connection.execute(select(func.pg_advisory_xact_lock(_LOCK)))
        self._refuse_below_zero(self._room(connection))

    def metered(self, connection: Connection, contents: Iterable[bytes]) -> Iterator[bytes]:
        """`contents` while they fit, so that what will be refused does not fill the disk first."""
        room = self._room(connection)
        for content in contents:
            room -= len(content)
            self._refuse_below_zero(room)
            yield content

    def _room(self, connection: Connection) -> int:
        return self._megabytes * 2**20 - int(sum(connection.execute(_STORED).one()))

    def _refuse_below_zero(self, room: int) -> None:
        if room < 0:
            raise StoreError(
                f"This server stores {self._megabytes:,} MB at most, and has no room for that. "
                "Delete a data set or a session, or have POLAR_MAX_STORED_MB raised on the server."
            )
