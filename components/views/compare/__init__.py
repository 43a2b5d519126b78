"""The Compare view."""

from .view import Compare

__all__ = ["Compare"]
