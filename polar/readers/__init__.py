"""From the files that people have to `Samples`."""

from .reading import read

__all__ = ["read"]
