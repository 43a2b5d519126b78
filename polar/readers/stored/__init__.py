"""Other roles, goals and units for data that was read earlier, without its files."""

from .columns import columns_of, roles_for
from .revision import Change, revised

__all__ = ["Change", "columns_of", "revised", "roles_for"]
