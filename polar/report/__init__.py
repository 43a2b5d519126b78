"""A decision as one HTML file, with no script, and nothing to fetch."""

from .writing import report

__all__ = ["report"]
