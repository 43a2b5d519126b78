"""A database's errors in Polar's words. A driver's own may quote the URL or the data."""

from collections.abc import Iterator
from contextlib import contextmanager

from sqlalchemy.exc import SQLAlchemyError

from .errors import StoreError

_FULL = "The database's disk is full. Free some space, and try again."
_DAMAGED = "The database is damaged, or is not a database. Restore it from a backup."
_FORBIDDEN = (
    "The database cannot be opened for writing. Check its place and its permissions, or set "
    "POLAR_HOME or POLAR_DATABASE_URL to another place."
)
_CAUSES = {
    "SQLITE_BUSY": "The database is busy with another change. Try again in a moment.",
    "SQLITE_CANTOPEN": _FORBIDDEN,
    "SQLITE_CORRUPT": _DAMAGED,
    "SQLITE_FULL": _FULL,
    "SQLITE_IOERR": "The database's disk failed, or is full. Check it, and try again.",
    "SQLITE_NOTADB": _DAMAGED,
    "SQLITE_READONLY": _FORBIDDEN,
    "25006": _FORBIDDEN,
    "42501": _FORBIDDEN,
    "53100": _FULL,
    "XX001": _DAMAGED,
}
"""By the start of SQLite's name for the error, or by the SQLSTATE."""


@contextmanager
def explained() -> Iterator[None]:
    """Turn any error of the database into a `StoreError`."""
    try:
        yield
    except SQLAlchemyError as error:
        raise StoreError(_cause(getattr(error, "orig", None))) from None


def _cause(error: BaseException | None) -> str:
    code = getattr(error, "sqlite_errorname", None) or getattr(error, "sqlstate", None)
    if not code:
        return (
            "The database does not answer, or refuses the login. Try again in a moment; if this "
            "lasts, check POLAR_DATABASE_URL."
        )
    return next(
        (cause for start, cause in _CAUSES.items() if code.startswith(start)),
        f"The database failed with error {code}. Try again; if this lasts, tell whoever runs it.",
    )
