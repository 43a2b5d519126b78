"""What the app factory hands to every view and route."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from flask import Flask

from polar import InputError

from ..settings import Settings
from ..storage import Store
from .cache import Cache
from .jobs import Jobs
from .library import DataSet, Library


@dataclass(frozen=True)
class Services:
    """One of each, for the life of the app."""

    settings: Settings
    cache: Cache
    store: Store
    """Connects on first use, so the examples need no database."""
    library: Library
    jobs: Jobs

    @classmethod
    def start(cls, settings: Settings, server: Flask, first: DataSet | None = None) -> Self:
        _clear_old_jobs(settings.home / "jobs")
        cache, store = Cache(server, settings), Store(settings)
        return cls(settings, cache, store, Library(cache, store, first), _jobs(settings, cache))


def _jobs(settings: Settings, cache: Cache) -> Jobs:
    if cache.redis is None:
        return Jobs(cache)
    try:
        from .workers import Workers
    except ModuleNotFoundError:
        raise InputError(
            'POLAR_CACHE_URL needs Celery. Install "polar-fronts[redis]", or unset it.'
        ) from None
    return Jobs(cache, Workers(settings, cache.redis))


def _clear_old_jobs(folder: Path) -> None:
    """Version 0.2 left experiments here, even deleted ones. Nothing else in it is touched."""
    with suppress(OSError):
        if (folder / "cache.db").exists():
            for file in [*folder.glob("??/??/*.val"), *folder.glob("cache.db*")]:
                file.unlink()
            for each in [*folder.glob("??/??"), *folder.glob("??"), folder]:
                each.rmdir()
