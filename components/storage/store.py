"""Data sets, each known only to those who hold its key."""

import hashlib
import re
import secrets
import threading
from dataclasses import dataclass, field
from datetime import UTC, datetime
from typing import TYPE_CHECKING

from polar.packing.format import VERSION, decode, encode
from polar.packing.pieces import seal, unseal
from polar.packing.plain import dumps, loads
from polar.records import Records
from polar.words import count

from ..settings import Settings
from .errors import Absent, Damaged, StoreError

if TYPE_CHECKING:
    from .data_sets import DataSets, Entry

LONGEST_TITLE = 1000
_KEY = re.compile("[0-9a-f]{32}")


@dataclass(frozen=True)
class Receipt:
    """What the person who adds a data set is given. The store can recover neither part."""

    key: str = field(repr=False)
    """Opens the data set, and goes in its link."""
    secret: str = field(repr=False)
    """Deletes it, and stays out of the link."""


@dataclass(frozen=True)
class Description:
    """What is known of a data set without loading it."""

    title: str
    digest: str
    """That of the records when they were added."""
    size: str
    """Such as "30 runs, 2,926 rows, 3 objectives", before any row is left out."""
    created: datetime


class Store:
    """Connects on first use, and again after a failure. Any thread may call any method."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._opened: DataSets | None = None
        self._lock = threading.Lock()

    def add(self, title: str, records: Records) -> Receipt:
        """Keep `records`. They are on disk by the time that this returns."""
        from .data_sets import Entry

        if len(title) > LONGEST_TITLE:
            raise StoreError(
                f"The title has {len(title):,} characters. Shorten it to {LONGEST_TITLE:,}."
            )
        contents = encode(records)
        receipt = Receipt(secrets.token_hex(16), secrets.token_hex(16))
        entry = Entry(_hash(receipt.key), _hash(receipt.secret), VERSION, _describe(title, records))
        self._data_sets().insert(entry, contents)
        return receipt

    def describe(self, key: str) -> Description | None:
        """None if there is no such data set. Always asks the database, and is cheap."""
        entry = self._find(key)
        if entry is None:
            return None
        stored = loads(unseal(entry.description))
        created = datetime.fromisoformat(stored["created"])
        return Description(stored["title"], stored["digest"], stored["size"], created)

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
        if not secrets.compare_digest(_hash(secret).encode(), str(entry.secret_hash).encode()):
            raise StoreError("Only the person who uploaded this data set can delete it.")
        self._data_sets().delete(entry.key_hash)

    def close(self) -> None:
        """Let go of the database. The next use connects again."""
        with self._lock:
            if self._opened is not None:
                self._opened.close()
            self._opened = None

    def _find(self, key: str) -> "Entry | None":
        return self._data_sets().find(_hash(key)) if _KEY.fullmatch(key) else None

    def _data_sets(self) -> "DataSets":
        with self._lock:
            if self._opened is None:
                from .data_sets import DataSets
                from .database import Database

                self._opened = DataSets(Database(self._settings))
            return self._opened


def _hash(token: str) -> str:
    """A token is 128 random bits, so a salt or a slow hash would add nothing."""
    return hashlib.sha256(token.encode("utf-8", "surrogatepass")).hexdigest()


def _describe(title: str, records: Records) -> bytes:
    size = [
        count(len(records.sample_labels), records.sample_noun),
        count(len(records.values), "row"),
        count(len(records.objectives), "objective"),
    ]
    description = {
        "title": title,
        "digest": records.digest,
        "size": ", ".join(size),
        "created": datetime.now(UTC).isoformat(timespec="seconds"),
    }
    return seal(dumps(description))
