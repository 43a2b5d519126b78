"""What SQLite needs to be private, to serve several processes, and to forget."""

import sqlite3
import threading
import time
from contextlib import suppress
from pathlib import Path

from sqlalchemy import URL, Connection, Engine, create_engine, event
from sqlalchemy.exc import OperationalError, SQLAlchemyError

from .errors import StoreError

_PATIENCE = 60
"""Seconds that a writer waits for another."""
_RETRY = 0.5


def private_file(home: Path) -> URL:
    """The database in `home`, created if need be so that no other user can read it."""
    path = home / "polar.sqlite"
    try:
        home.mkdir(mode=0o700, parents=True, exist_ok=True)
        # Closing a file drops all of the process's locks on it, so never open one that exists.
        with suppress(FileExistsError):
            path.touch(mode=0o600, exist_ok=False)
    except OSError as error:
        raise StoreError(
            f"The data folder cannot be written to ({error.strerror}). "
            "Set POLAR_HOME to a folder that can."
        ) from None
    return URL.create("sqlite", database=str(path))


def engine_for(url: URL) -> Engine:
    """An engine on which each statement stands alone, unless a transaction is begun by hand."""
    if url.database in (None, "", ":memory:") or url.query.get("mode") == "memory":
        raise StoreError(
            "POLAR_DATABASE_URL names a database in memory, which would keep nothing. "
            "Name a file, as in sqlite:////data/polar.sqlite."
        )
    engine = create_engine(
        url if "timeout" in url.query else url.update_query_dict({"timeout": str(_PATIENCE)}),
        connect_args={"isolation_level": None},
        hide_parameters=True,
        max_overflow=-1,  # Writers that wait must not leave readers without a connection.
    )
    event.listen(engine, "connect", _configure)
    return engine


def prepare(engine: Engine) -> None:
    """Let the file shrink after a deletion, and let readers go on during a long write."""
    deadline = time.monotonic() + _PATIENCE
    while True:
        try:
            with engine.connect() as connection:
                if not connection.exec_driver_sql("PRAGMA page_count").scalar():
                    connection.exec_driver_sql("PRAGMA auto_vacuum = FULL")
                connection.exec_driver_sql("PRAGMA journal_mode = WAL").close()
            return
        except OperationalError as error:
            # While the journal changes mode, SQLite fails at once instead of waiting its turn.
            busy = getattr(error.orig, "sqlite_errorname", "").startswith("SQLITE_BUSY")
            if not busy or time.monotonic() > deadline:
                raise
            time.sleep(0.01)


class Log:
    """The write-ahead log, which holds copies of deleted data and of failed writes."""

    def __init__(self, engine: Engine) -> None:
        self._engine = engine
        self._due, self._closed, self._retrying = False, threading.Event(), threading.Lock()

    def empty(self, connection: Connection) -> None:
        """Now, or else as soon as no reader needs it. The write before it stands either way."""
        if not _emptied(connection):
            self._due = True
            if self._retrying.acquire(blocking=False):
                threading.Thread(target=self._retry, daemon=True).start()

    def close(self) -> None:
        self._closed.set()

    def _retry(self) -> None:
        while self._due and not self._closed.wait(_RETRY):
            with suppress(SQLAlchemyError), self._engine.connect() as connection:
                self._due = False
                if not _emptied(connection):
                    self._due = True
        self._retrying.release()


def _emptied(connection: Connection) -> bool:
    """A checkpoint that waited for readers would keep every writer out meanwhile."""
    run = connection.exec_driver_sql
    with suppress(OperationalError):
        patience = run("PRAGMA busy_timeout").scalar()
        run("PRAGMA busy_timeout = 0").close()
        try:
            return not run("PRAGMA wal_checkpoint(TRUNCATE)").scalar()
        finally:
            run(f"PRAGMA busy_timeout = {patience}").close()
    return False


def _configure(connection: sqlite3.Connection, _record: object) -> None:
    for pragma in ("foreign_keys = ON", "secure_delete = ON", "synchronous = FULL"):
        connection.execute(f"PRAGMA {pragma}").close()
