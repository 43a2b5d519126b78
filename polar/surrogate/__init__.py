"""From one table of experiments to a random front, and the next experiments to run."""

from .model import Surrogate

__all__ = ["Surrogate"]
