"""Timing, memory, and the form of a result."""

import timeit
import tracemalloc
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Result:
    """A measured ratio, and the bound that it should keep."""

    case: str
    ratio: float
    detail: str
    at_most: float = float("inf")
    at_least: float = 0.0

    @property
    def met(self) -> bool:
        return self.at_least <= self.ratio <= self.at_most

    @property
    def target(self) -> str:
        if self.at_least:
            return f"≥ {self.at_least:g}"
        return f"≤ {self.at_most:g}" if self.at_most < float("inf") else "none"


def seconds(work: Callable[[], object], repeats: int = 7) -> float:
    """The best of some runs: noise only ever adds time."""
    return min(timeit.repeat(work, number=1, repeat=repeats))


def peak_bytes(work: Callable[[], object]) -> int:
    """The most memory that Python and numpy hold at once for `work`."""
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def versus(first: float, second: float) -> str:
    """Two times in seconds, for the detail of a result."""
    return f"{first * 1e3:,.1f} ms / {second * 1e3:,.1f} ms"
