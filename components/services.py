"""What the app factory hands to every view and route."""

from dataclasses import dataclass

from .cache import Cache
from .library import Library
from .settings import Settings
from .storage import Store


@dataclass(frozen=True)
class Services:
    """One of each, for the life of the app."""

    settings: Settings
    cache: Cache
    store: Store
    """Connects on first use, so the examples need no database."""
    library: Library
