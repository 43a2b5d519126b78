"""Works out the frames of a slider that is being dragged, in time for the pointer."""

import time
from typing import NamedTuple

from polar import InputError, internal

from ..page.view import View
from . import scene
from .packed_moves import SKIPPED, packed

_QUICK = 0.05
"""The seconds that a position may take on average. Slower work must not run ahead of the pointer,
which would by then be elsewhere: the stream ends, and the page asks for where it is."""
_LATE = 0.02
"""A frame that is so many seconds late still shows the pointer's last position but one."""
_ROOM = 0.04
"""With fewer seconds to spare, a position does not wait for others to be worked out with it."""
_TOGETHER = 4
_SMALL, _LARGE = 100_000, 500_000
"""In numbers worked on: the most for positions that go together, and the least for a slow one."""


class Wanted(NamedTuple):
    position: str
    by: float
    """When it must be sent to meet the pointer, on the clock of `time.monotonic`."""


class Slide:
    """A view, with the slider that sets a `key` of its state, or a place in that key's list."""

    def __init__(self, view: View, key: str, index: int | None) -> None:
        context = view.context
        context.steps = view.steps_ahead
        self._view, self._moved = view, context.moving(key, index)
        self._version = [internal.records(context.data.samples).digest, view.revision()]
        samples = context.front.samples
        cells = len(internal.points(samples)) // 4 + len(samples) * context.resolution
        self._together = min(max(_SMALL // cells, 1), _TOGETHER) if key == "w" else 1
        self.large = cells > _LARGE
        """Whether the data alone shows that it will not be `quick`."""
        self._computed, self._seconds = 0, 0.0

    @property
    def quick(self) -> bool:
        return self._seconds <= _QUICK * self._computed

    def next_frames(self, wanted: list[Wanted]) -> bytes:
        """Take the first few from `wanted`, and give their frames.

        Those that the pointer has passed are skipped, so a busy server gives a coarser drag, and
        not a later one. The last is never skipped.
        """
        now, frames = time.monotonic(), []
        while len(wanted) > 1 and wanted[0].by < now - _LATE:
            frames.append(SKIPPED)
            del wanted[0]
        size = self._together if wanted[0].by > now + _ROOM else 1
        for context in self._moved([each.position for each in wanted[:size]]):
            frames.append(self._frame(type(self._view)(context)))
            del wanted[0]
            if time.monotonic() > now + _QUICK:
                break
        return b"".join(frames)

    def _frame(self, view: View) -> bytes:
        context = view.context
        name = ["frame", view.path, self._version, context.state.values]
        return context.services.cache.shared(name, lambda: self._made(view), lambda: view.complete)

    def _made(self, view: View) -> bytes:
        started = time.perf_counter()
        try:
            return packed(scene.moves(view))
        except InputError as error:
            return packed({"problem": str(error)})
        finally:
            self._computed += 1
            self._seconds += time.perf_counter() - started
