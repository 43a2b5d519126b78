"""Groups side by side: which is better, where, and how they change."""

from .changes import change
from .comparison import compare

__all__ = ["change", "compare"]
