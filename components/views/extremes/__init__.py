"""The Extremes view."""

from .view import Extremes

__all__ = ["Extremes"]
