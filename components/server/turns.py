"""Turns for the quick work of drags."""

import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager

_TURN = 0.05


class Turns:
    """Lets quick work go one at a time, in order, but holds nothing up behind work that is slow.

    numpy lets go of Python's lock at every step, so threads that run together spend much of their
    time handing it back and forth.
    """

    def __init__(self) -> None:
        self._lines: dict[Hashable, list[_Place]] = {}
        self._lock = threading.Lock()

    @contextmanager
    def taken(self, line: Hashable = None) -> Iterator[Callable[[], None]]:
        """Wait in a `line`. Gives a function by which work in many steps keeps its turn."""
        mine = _Place()
        with self._lock:
            places = self._lines.setdefault(line, [])
            before, places[:] = places[-1:], [*places, mine]
        try:
            for other in before:
                other.wait()
            mine.renew()
            yield mine.renew
        finally:
            mine.done.set()
            with self._lock:
                places.remove(mine)
                if not places:
                    del self._lines[line]


class _Place:
    def __init__(self) -> None:
        self.done, self._ends = threading.Event(), float("inf")

    def renew(self) -> None:
        self._ends = time.monotonic() + _TURN

    def wait(self) -> None:
        while (left := self._ends - time.monotonic()) > 0 and not self.done.wait(min(left, _TURN)):
            pass
