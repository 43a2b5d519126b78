"""Keeps data sets in a database. Importing this loads neither SQLAlchemy nor Alembic."""

from .errors import StoreError
from .store import Description, Receipt, Store

__all__ = ["Description", "Receipt", "Store", "StoreError"]
