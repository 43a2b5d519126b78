"""From the settings to an engine. No message quotes the URL, which may hold a password."""

from sqlalchemy import URL, Engine, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError

from ..settings import Settings
from . import sqlite
from .errors import StoreError

_POSTGRESQL = "postgresql+psycopg"


def engine_for(settings: Settings) -> Engine:
    """An engine that has not yet connected."""
    if not settings.database_url:
        return sqlite.engine_for(sqlite.private_file(settings.home))
    try:
        url = make_url(settings.database_url)
        return sqlite.engine_for(url) if url.get_backend_name() == "sqlite" else _server(url)
    except StoreError:
        raise
    except (ArgumentError, ValueError):
        raise StoreError(
            "POLAR_DATABASE_URL is not the URL of a known kind of database. Write it as "
            "postgresql://user:password@host/name, with %40 for an @ in the password."
        ) from None


def _server(url: URL) -> Engine:
    if url.drivername in ("postgres", "postgresql"):
        url = url.set(drivername=_POSTGRESQL)
    if url.drivername == _POSTGRESQL and "connect_timeout" not in url.query:
        url = url.update_query_dict({"connect_timeout": "3"})
    try:
        engine = create_engine(url, hide_parameters=True, pool_pre_ping=True)
    except ImportError as error:
        package = '"polar-fronts[postgres]"' if url.drivername == _POSTGRESQL else error.name
        raise StoreError(
            f"The driver for the database in POLAR_DATABASE_URL is missing. Install {package}."
        ) from None
    if url.drivername == _POSTGRESQL:
        from .postgresql import connect

        event.listen(engine, "do_connect", connect)
    return engine
