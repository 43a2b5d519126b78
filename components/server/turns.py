"""Turns for the quick work of drags."""

import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager


class Turns:
    """Lets quick work go one at a time, in order, but holds nothing up behind work that is slow.

    numpy lets go of Python's lock at every step, so threads that run together spend much of their
    time handing it back and forth. Work is slow once it has had its turn for `seconds`.
    """

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._lines: dict[Hashable, list[_Place]] = {}
        self._lock = threading.Lock()

    @contextmanager
    def taken(self, line: Hashable = None) -> Iterator[Callable[[], None]]:
        """Wait in a `line`. Gives a function by which work in many steps keeps its turn."""
        mine = _Place(self._seconds)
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
    def __init__(self, seconds: float) -> None:
        self.done, self._seconds, self._ends = threading.Event(), seconds, float("inf")

    def renew(self) -> None:
        self._ends = time.monotonic() + self._seconds

    def wait(self) -> None:
        while (left := self._ends - time.monotonic()) > 0:
            if self.done.wait(min(left, self._seconds)):
                return
