"""Experiments: from one table with inputs to a front with a band, and what to try next."""

from .view import Experiments

__all__ = ["Experiments"]
