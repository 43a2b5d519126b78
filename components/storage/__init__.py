"""Keeps data sets and sessions in a database. Importing this loads no SQLAlchemy or Alembic."""

from .description import Description
from .errors import Absent, StoreError
from .store import Receipt, Store
from .tokens import SESSION_KEY, Access, Forbidden

__all__ = [
    "SESSION_KEY",
    "Absent",
    "Access",
    "Description",
    "Forbidden",
    "Receipt",
    "Store",
    "StoreError",
]
