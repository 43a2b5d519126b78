"""Keeps data sets in a database. Importing this loads neither SQLAlchemy nor Alembic."""

from .errors import Absent, StoreError
from .store import Description, Receipt, Store

__all__ = ["Absent", "Description", "Receipt", "Store", "StoreError"]
