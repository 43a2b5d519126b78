"""What the app factory hands to every view and route."""

from dataclasses import dataclass
from typing import Self

from flask import Flask

from ..settings import Settings
from ..storage import Store
from .cache import Cache
from .library import DataSet, Library


@dataclass(frozen=True)
class Services:
    """One of each, for the life of the app."""

    settings: Settings
    cache: Cache
    store: Store
    """Connects on first use, so the examples need no database."""
    library: Library

    @classmethod
    def start(cls, settings: Settings, server: Flask, first: DataSet | None = None) -> Self:
        cache, store = Cache(server, settings), Store(settings)
        return cls(settings, cache, store, Library(cache, store, first))
