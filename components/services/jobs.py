"""The one way to run slow work: see `View.later`.

A job starts on a thread of the process that was asked for it, when its person's turn comes. With
Redis, one that proves long moves to a Celery worker that is free (`workers.py`). It lasts while
some page says that it still waits, and ends at its next `checkpoint` once none does.
"""

import logging
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from contextvars import copy_context
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from polar.base.progress import Stopped, Watch, watched

from .cache import Cache, name_of
from .outcomes import SHELF, Failed, Outcome, Work
from .seats import Seats

if TYPE_CHECKING:
    from .workers import Workers

_Value = TypeVar("_Value")
LEASE = 10
"""Seconds that a job outlasts the last word from a page."""
_GLANCE = 0.15
"""Seconds to wait for a job that has just begun, so that a quick one is never seen unfinished."""
_SEATS, _MOST_RUNNING = 2, 8


class Unfinished(NamedTuple):
    """Stands for a value that is not there yet."""

    job: str


class _Job:
    def __init__(self, deleted: Callable[[], bool]) -> None:
        self.wanted_until = time.monotonic() + LEASE
        self.watch, self.ended = Watch(self._check), threading.Event()
        self._deleted = deleted

    def _check(self) -> None:
        if time.monotonic() > self.wanted_until or self._deleted():
            raise Stopped


class Jobs:
    """The jobs of one process. Their results are kept in the cache."""

    def __init__(self, cache: Cache, workers: "Workers | None" = None) -> None:
        self._cache, self._workers = cache, workers
        self._seats = Seats(_SEATS, _MOST_RUNNING)
        self._jobs: dict[str, _Job] = {}
        self._lock = threading.Lock()

    def result(
        self,
        key: object,
        compute: Callable[[], _Value],
        size: Callable[[_Value], int],
        *,
        start: bool = True,
    ) -> _Value | Unfinished:
        """What `compute` gives, once it has run. Without `start`, this only looks.

        Its `InputError` is a result, and is raised here. Any other error raises `Failed`, once:
        a fault such as a lack of memory may not happen the next time.
        """
        name = name_of(key)
        if start and self.find(name) is None:
            self._start(Work(name, compute, size))
        found = self.find(name)
        if found is None:
            return Unfinished(name)
        if found.failed:
            self._cache.drop(name)
        value: _Value = found.opened()
        return value

    def await_for(self, names: Iterable[str], seconds: float) -> list[Watch | None]:
        """Keep these jobs going for so long from now. None for each that is not under way."""
        with self._lock:
            jobs = [self._jobs.get(name) for name in names]
        for job in filter(None, jobs):
            job.wanted_until = time.monotonic() + seconds
        return [job.watch if job else None for job in jobs]

    def find(self, name: str) -> Outcome | None:
        found: Outcome | None = self._cache.peek(name)
        return found

    def keep(self, name: str, outcome: Outcome) -> None:
        self._cache.put(name, outcome, outcome.size)

    def _start(self, work: Work) -> None:
        with self._lock:
            if job := self._jobs.get(work.name):
                job.wanted_until = max(job.wanted_until, time.monotonic() + LEASE)
                return
            if self.find(work.name):
                return
            job = _Job(self._cache.is_deleted)
            # A daemon, so that Ctrl+C does not wait for it.
            run = copy_context().run
            threading.Thread(
                target=run, args=[self._run, work, job], name="polar-job", daemon=True
            ).start()
            self._jobs[work.name] = job
        job.ended.wait(_GLANCE)

    def _run(self, work: Work, job: _Job) -> None:
        SHELF.set(self)
        try:
            with suppress(Stopped), watched(job.watch):
                self.keep(work.name, self._outcome(work))
        except Exception:
            logging.getLogger(__name__).exception("A job failed.")
            self.keep(work.name, Outcome(Failed()))
        finally:
            with self._lock:
                del self._jobs[work.name]
            job.ended.set()

    def _outcome(self, work: Work) -> Outcome:
        if self._workers:
            return self._workers.outcome(work, self._seats)
        with self._seats.taken():
            return work.outcome()
