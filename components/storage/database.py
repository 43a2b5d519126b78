"""An open, migrated database, and its connections."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy import Connection

from ..settings import Settings
from . import schema, sqlite
from .engines import engine_for
from .failures import explained
from .quota import Quota

_OPENING = threading.Lock()
"""Alembic keeps the migration that is running in globals."""


class Database:
    """Connects and migrates when constructed. Its failures are all `StoreError`."""

    def __init__(self, settings: Settings) -> None:
        self.quota = Quota(settings.max_stored_mb)
        with _OPENING, explained():
            self._engine = engine_for(settings)
            self._is_sqlite = self._engine.dialect.name == "sqlite"
            self._log = sqlite.Log(self._engine)
            try:
                self._migrate()
            except BaseException:
                self.close()
                raise

    @contextmanager
    def reading(self) -> Iterator[Connection]:
        """A connection on which each statement sees all that was committed before it."""
        with explained(), self._engine.connect() as connection:
            yield connection

    @contextmanager
    def writing(self) -> Iterator[Connection]:
        """A transaction, which takes effect whole or not at all."""
        with explained(), self._engine.connect() as connection:
            if self._is_sqlite:
                # A reader that turns into a writer would fail instead of waiting.
                connection.exec_driver_sql("BEGIN IMMEDIATE")
            try:
                yield connection
                connection.commit()
            finally:
                if self._is_sqlite:
                    connection.rollback()
                    self._log.empty(connection)

    @contextmanager
    def adding(self) -> Iterator[Connection]:
        """A transaction that is refused if it leaves more stored than the limit."""
        with self.writing() as connection:
            yield connection
            self.quota.check(connection)

    def close(self) -> None:
        """Close the connections that are idle."""
        self._log.close()
        self._engine.dispose()

    def _migrate(self) -> None:
        with self.reading() as connection:
            current = schema.is_current(connection)
        if self._is_sqlite:
            sqlite.prepare(self._engine)
        if not current:
            with self.writing() as connection:
                schema.upgrade(connection)
