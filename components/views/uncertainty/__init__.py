"""The Uncertainty view."""

from .view import Uncertainty

__all__ = ["Uncertainty"]
