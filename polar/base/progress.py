"""How long work says how far it is, and is stopped. Unless it is watched, none of this acts."""

import time
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

_Item = TypeVar("_Item")
_INTERVAL = 0.05


class Stopped(BaseException):
    """Ends work that nobody awaits. A fit would take an `Exception` for a bad starting point."""


class Watch:
    """The state of one piece of work, which other threads may read.

    `check` is called on the work's own thread, at most every 50 ms, and may raise `Stopped`.
    """

    def __init__(self, check: Callable[[], None] = lambda: None) -> None:
        self.check = check
        self.text = ""
        self.done: float | None = None
        """From 0 to 1, if that is known."""
        self._due = 0.0

    def _tick(self) -> None:
        if (now := time.monotonic()) >= self._due:
            self._due = now + _INTERVAL
            self.check()


_watch: ContextVar[Watch | None] = ContextVar("watch", default=None)


def current() -> Watch:
    """The watch on this thread's work, or else one that nobody reads."""
    return _watch.get() or Watch()


@contextmanager
def watched(watch: Watch) -> Iterator[None]:
    token = _watch.set(watch)
    try:
        yield
    finally:
        _watch.reset(token)


def checkpoint() -> None:
    """Work may be stopped here. Any loop that can run for a second needs one."""
    if watch := _watch.get():
        watch._tick()


def report(done: float | None, text: str) -> None:
    """A checkpoint that says what is being done."""
    watch = current()
    watch.done, watch.text = done, text
    watch._tick()


@contextmanager
def step(text: str) -> Iterator[None]:
    """Name a part of the work while it lasts."""
    watch = current()
    before, watch.text = watch.text, text
    try:
        yield
    finally:
        watch.text = before


def counted(items: Collection[_Item]) -> Iterator[_Item]:
    """The items, each after a checkpoint. The outermost such loop says how far the work is."""
    watch = current()
    outermost = watch.done is None and len(items) > 1
    try:
        for place, item in enumerate(items):
            if outermost:
                watch.done = place / len(items)
            watch._tick()
            yield item
    finally:
        if outermost:
            watch.done = None
