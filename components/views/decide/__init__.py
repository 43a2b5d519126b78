"""Decide: from what is wanted to the design that is likeliest to deliver it."""

from .view import Decide

__all__ = ["Decide"]
