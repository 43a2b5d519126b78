"""Data sets, each known only to those who hold its key."""

import secrets
import threading
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from polar.data.packing.format import VERSION, decode, encode
from polar.data.records import Records

from ..settings import Settings
from .description import Description
from .errors import Absent, Damaged, StoreError
from .sessions import Sessions
from .tokens import TOKEN, hashed

if TYPE_CHECKING:
    from .data_sets import DataSets, Entry
    from .database import Database

LONGEST_TITLE = 1000


@dataclass(frozen=True)
class Receipt:
    """What the person who adds a data set is given. The store can recover neither part."""

    key: str = field(repr=False)
    """Opens the data set, and goes in its link."""
    secret: str = field(repr=False)
    """Deletes it, and stays out of the link."""


class Store:
    """Connects on first use, and again after a failure. Any thread may call any method."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._opened: Database | None = None
        self._lock = threading.Lock()
        self.sessions = Sessions(self._database)

    def add(self, title: str, records: Records) -> Receipt:
        """Keep `records`. They are on disk by the time that this returns."""
        from .data_sets import Entry

        if len(title) > LONGEST_TITLE:
            raise StoreError(
                f"The title has {len(title):,} characters. Shorten it to {LONGEST_TITLE:,}."
            )
        contents = encode(records)
        receipt = Receipt(secrets.token_hex(16), secrets.token_hex(16))
        description = Description.of(title, records).packed()
        entry = Entry(hashed(receipt.key), hashed(receipt.secret), VERSION, description)
        self._data_sets().insert(entry, contents)
        return receipt

    def describe(self, key: str) -> Description | None:
        """None if there is no such data set. Always asks the database, and is cheap."""
        entry = self._find(key)
        return None if entry is None else Description.unpacked(entry.description)

    def load(self, key: str) -> Records:
        """The records as they were added."""
        entry = self._find(key)
        if entry is None:
            raise Absent
        try:
            return decode(entry.format, self._data_sets().contents(entry.key_hash))
        except Damaged:
            if self._find(key) is None:  # It was deleted between two pieces.
                raise Absent from None
            raise
        except MemoryError:
            raise StoreError("This server has too little memory to open this data set.") from None

    def delete(self, key: str, secret: str) -> None:
        """Remove a data set for good. One that is already gone is no error."""
        entry = self._find(key)
        if entry is None:
            return
        if not secrets.compare_digest(hashed(secret).encode(), str(entry.secret_hash).encode()):
            raise StoreError("Only the person who uploaded this data set can delete it.")
        self._data_sets().delete(entry.key_hash)

    def close(self) -> None:
        """Let go of the database. The next use connects again."""
        with self._lock:
            if self._opened is not None:
                self._opened.close()
            self._opened = None

    def _find(self, key: str) -> "Entry | None":
        """A session's key opens its data too. No secret deletes that; it goes with the session."""
        if session := self.sessions.find(key):
            data = self._data_sets().find(session.data_hash)
            return None if data is None else data._replace(description=session.description)
        return self._data_sets().find(hashed(key)) if TOKEN.fullmatch(key) else None

    def _data_sets(self) -> "DataSets":
        from .data_sets import DataSets

        return DataSets(self._database())

    def _database(self) -> "Database":
        with self._lock:
            if self._opened is None:
                from .database import Database

                self._opened = Database(self._settings)
            return self._opened
