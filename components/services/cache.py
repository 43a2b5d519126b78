"""The one seam for caching. A key holds a hash of the data's content, and plain settings."""

import hashlib
import json
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from contextvars import ContextVar
from importlib.metadata import version
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import cachetools
from cachetools import LRUCache
from flask import Flask

from polar import InputError
from polar.base.progress import Stopped, current, report

from ..settings import Settings

if TYPE_CHECKING:
    from .redis_cache import Shared

_Value = TypeVar("_Value")
_VERSION = version("polar-fronts")
_LARGEST_SHARED = 1_000_000
_PREPARED_SHARE, DRAFTS_SHARE, _ANSWERS_SHARE = 0.6, 0.3, 0.1
"""How POLAR_MAX_CACHE_MB is divided."""
_SWEEP = 2
"""Seconds between looks for what other replicas have deleted."""
SUBJECT = ContextVar("subject", default="")
"""The stored data set that this thread is working on, if any. What it caches goes with that."""


class _Entry(NamedTuple):
    value: Any
    size: int
    subjects: set[str]


class _Making:
    """An object that one thread is computing, and others may be waiting for."""

    def __init__(self) -> None:
        self.future: Future[Any] = Future()
        self._watch = current()
        self._waiting: set[int] = set()

    @contextmanager
    def for_all(self) -> Iterator[None]:
        """Keeps the work from being stopped while anyone else waits for it."""
        check = self._watch.check
        self._watch.check = lambda: None if self._waiting else check()
        try:
            yield
        finally:
            self._watch.check = check

    def join(self) -> None:
        """The wait has checkpoints, and passes the progress on."""
        watch = current()
        before = watch.done, watch.text
        self._waiting.add(threading.get_ident())
        try:
            while not wait([self.future], 0.1).done:
                report(self._watch.done, self._watch.text)
        finally:
            self._waiting.remove(threading.get_ident())
            watch.done, watch.text = before


class Cache:
    """Finished answers in Redis if there is one, and prepared objects in this process.

    flask-caching unpickles on every hit, which would cost a large front more than a slice does.
    No lock is held while anything is computed.
    """

    def __init__(self, server: Flask, settings: Settings) -> None:
        room = settings.max_cache_mb * 2**20
        self.redis = _redis(server, settings) if settings.cache_url else None
        self._answers = self.redis or _InProcess(int(room * _ANSWERS_SHARE))
        self._local: LRUCache[str, _Entry] = LRUCache(
            int(room * _PREPARED_SHARE), lambda entry: entry.size
        )
        self._making: dict[str, _Making] = {}
        self._deleted: LRUCache[str, bool] = LRUCache(10_000)
        self._unpurged: set[str] = set()
        self._lock = threading.Lock()
        if self.redis:
            threading.Thread(target=self._sweep, args=[self.redis], daemon=True).start()

    def shared(
        self, key: object, compute: Callable[[], bytes], keep: Callable[[], bool] = lambda: True
    ) -> bytes:
        """The answer for `key`, which any replica may have computed, and chosen to `keep`."""
        name = placed(name_of(key))
        answer = self._answers.get(name)
        if answer is None:
            answer = compute()
            if len(answer) <= _LARGEST_SHARED and keep() and not self.is_deleted():
                self._answers.set(name, answer)
        return answer

    def local(
        self, key: object, compute: Callable[[], _Value], size: Callable[[_Value], int]
    ) -> _Value:
        """The object for `key`, computed once however many requests want it at the same time."""
        name = name_of(key)
        while True:
            with self._lock:
                if entry := self._used(name):
                    return entry.value  # type: ignore[no-any-return]
                if not (making := self._making.get(name)):
                    making = self._making[name] = _Making()
                    break
            making.join()
            if not isinstance(making.future.exception(), Stopped):
                return making.future.result()  # type: ignore[no-any-return]
        try:
            with making.for_all():
                value = compute()
            self.put(name, value, size(value))
            making.future.set_result(value)
            return value
        except BaseException as error:
            making.future.set_exception(error)
            raise
        finally:
            with self._lock:
                del self._making[name]

    def peek(self, name: str) -> Any:
        with self._lock:
            entry = self._used(name)
        return entry.value if entry else None

    def put(self, name: str, value: object, size: int) -> None:
        # The data in use must stay, however large, or each slider move would rebuild it.
        entry = _Entry(value, min(size + 1000, int(self._local.maxsize) // 5), {SUBJECT.get()})
        with self._lock:
            if SUBJECT.get() not in self._deleted:
                self._local[name] = entry

    def drop(self, name: str) -> None:
        with self._lock:
            self._local.pop(name, None)

    def forget(self, subject: str) -> None:
        """Remove all that came from a data set, here and in Redis. Other replicas soon follow."""
        with self._lock:
            self._deleted[subject] = True
            for name, entry in self._entries():
                if subject in entry.subjects:
                    del self._local[name]
        if not self._answers.purge(subject):
            self._unpurged.add(subject)

    def is_deleted(self) -> bool:
        """Whether the data that this thread works on has been deleted meanwhile."""
        with self._lock:
            return SUBJECT.get() in self._deleted

    def _used(self, name: str) -> _Entry | None:
        if entry := self._local.get(name):
            entry.subjects.add(SUBJECT.get())
        return entry

    def _entries(self) -> list[tuple[str, _Entry]]:
        """Without counting as a use of any."""
        return [(name, cachetools.Cache.__getitem__(self._local, name)) for name in self._local]

    def _sweep(self, redis: "Shared") -> None:
        while True:
            time.sleep(_SWEEP)
            with self._lock:
                held = {each for _, entry in self._entries() for each in entry.subjects if each}
            owed, self._unpurged = self._unpurged, set()
            for subject in owed.union(redis.purged([*held]) if held else ()):
                self.forget(subject)


class _InProcess:
    """Where answers are kept without Redis. flask-caching would count them, whatever their size."""

    def __init__(self, room: int) -> None:
        self._cache: LRUCache[str, bytes] = LRUCache(max(room, 2 * _LARGEST_SHARED), _weight)
        self._lock = threading.Lock()

    def get(self, name: str) -> bytes | None:
        with self._lock:
            return self._cache.get(name)

    def set(self, name: str, value: bytes) -> None:
        with self._lock:
            self._cache[name] = value

    def purge(self, subject: str) -> bool:
        with self._lock:
            for name in [name for name in self._cache if name.startswith(f"{subject}:")]:
                del self._cache[name]
        return True


def _weight(answer: bytes) -> int:
    return len(answer) + 1000


def _redis(server: Flask, settings: Settings) -> "Shared":
    try:
        from .redis_cache import Shared
    except ModuleNotFoundError:
        raise InputError(
            'POLAR_CACHE_URL needs a client for Redis. Install "polar-fronts[redis]", or unset it.'
        ) from None
    return Shared(server, settings)


def placed(name: str) -> str:
    """A name in Redis, by which `purge` can find it."""
    return f"{SUBJECT.get()}:{name}".lstrip(":")


def name_of(key: object) -> str:
    """JSON refuses an array, whose `repr` would leave values out and so share a key."""
    return hashlib.sha256(json.dumps([_VERSION, key], sort_keys=True).encode()).hexdigest()
