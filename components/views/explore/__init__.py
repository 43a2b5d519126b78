"""The Explore view."""

from .view import Explore

__all__ = ["Explore"]
