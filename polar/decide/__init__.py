"""From a target to a design: what can be reached, and which design should be built."""

from .failing import failures
from .limits import reach
from .ranking import recommend

__all__ = ["failures", "reach", "recommend"]
