"""When a design fails: the ranges of the factors in which it misses each limit."""

from .failure import failures

__all__ = ["failures"]
