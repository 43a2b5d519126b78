"""Who may work next."""

import threading
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from polar.base.progress import checkpoint, step

PERSON = ContextVar("person", default="")
"""Whose request, or job, this thread is working for."""


class Seats:
    """Anyone may take one of the `seats`. When those are full, someone who has nothing running
    starts all the same, up to `most` in all. Whoever has least running goes first.
    """

    def __init__(self, seats: int, most: int) -> None:
        self._seats, self._most = seats, most
        self._running: Counter[str] = Counter()
        self._waiting: dict[object, str] = {}
        self._changed = threading.Condition()

    @contextmanager
    def taken(self) -> Iterator[None]:
        """The wait for a turn has checkpoints."""
        person, ticket = PERSON.get(), object()
        with self._changed:
            self._waiting[ticket] = person
        try:
            with step("Waiting for its turn"):
                while not self._begun(ticket):
                    checkpoint()
        finally:
            with self._changed:
                del self._waiting[ticket]
                self._changed.notify_all()
        try:
            yield
        finally:
            with self._changed:
                self._running -= Counter([person])
                self._changed.notify_all()

    def _begun(self, ticket: object) -> bool:
        with self._changed:
            person = self._waiting[ticket]
            first = min(self._waiting, key=lambda each: self._running[self._waiting[each]])
            room = self._seats if self._running[person] else self._most
            if first is ticket and self._running.total() < room:
                self._running[person] += 1
                return True
            self._changed.wait(0.2)
            return False
