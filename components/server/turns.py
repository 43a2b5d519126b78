"""Turns for the quick work of drags."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

_TURN = 0.025


class Turns:
    """Lets quick work go one at a time, but holds nothing up behind work that proves slow.

    numpy lets go of Python's lock at every step, so threads that run together spend much of their
    time handing it back and forth.
    """

    def __init__(self) -> None:
        self._lock, self._ends = threading.Lock(), 0.0

    @contextmanager
    def taken(self) -> Iterator[None]:
        mine = self._lock.acquire(blocking=False)
        while not mine and (left := self._ends - time.monotonic()) > 0:
            mine = self._lock.acquire(timeout=left)
        if mine:
            self._ends = time.monotonic() + _TURN
        try:
            yield
        finally:
            if mine:
                self._lock.release()
