"""Slow work, done off the request's thread so that the page can show the rest meanwhile."""

import threading
from collections.abc import Callable
from concurrent.futures import Future


class Background:
    """Runs named jobs, a few at a time, and the one most recently asked for first.

    Only the `most_waiting` latest stay in the queue: a user who has moved on wants no older one,
    and a page that still does will ask again. The threads are daemons, unlike those of
    `ThreadPoolExecutor`, so that Ctrl+C does not wait for a job.
    """

    def __init__(self, workers: int = 2, most_waiting: int = 16) -> None:
        self._free, self._most_waiting = workers, most_waiting
        self._waiting: dict[str, Callable[[], object]] = {}
        self._futures: dict[str, Future[None]] = {}
        self._lock = threading.Lock()

    def start(self, name: str, work: Callable[[], object]) -> Future[None]:
        """Queue `work`, which must not raise, unless the job of this name is under way."""
        with self._lock:
            if name in self._waiting or name not in self._futures:
                self._waiting.pop(name, None)
                self._waiting[name] = work
            future = self._futures.setdefault(name, Future())
            if len(self._waiting) > self._most_waiting:
                oldest = next(iter(self._waiting))
                del self._waiting[oldest]
                self._futures.pop(oldest).cancel()
            if self._waiting and self._free:
                self._free -= 1
                threading.Thread(target=self._work, name="polar-background", daemon=True).start()
        return future

    def unfinished(self, name: str) -> bool:
        with self._lock:
            return name in self._futures

    def _work(self) -> None:
        while True:
            with self._lock:
                if not self._waiting:
                    self._free += 1
                    return
                name, work = self._waiting.popitem()
            work()
            with self._lock:
                self._futures.pop(name).set_result(None)
