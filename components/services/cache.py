"""The one seam for caching. A key holds a hash of the data's content, and plain settings."""

import hashlib
import json
import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from importlib.metadata import version
from typing import TYPE_CHECKING, Any, NamedTuple, TypeVar

import flask_caching
from cachetools import LRUCache
from flask import Flask

from polar import InputError

from ..settings import Settings
from .background import Background

if TYPE_CHECKING:
    from .redis_cache import Shared

_Value = TypeVar("_Value")
_VERSION = version("polar-fronts")
_LARGEST_SHARED = 1_000_000
_PREPARED_SHARE, DRAFTS_SHARE, _ANSWERS_SHARE = 0.6, 0.3, 0.1
"""How POLAR_MAX_CACHE_MB is divided."""
_GLANCE = 0.15
"""Seconds to wait for a job that has just begun, so that a quick one is never seen unfinished."""


class Unfinished(NamedTuple):
    """Stands for a value that is not there yet."""

    job: str


class Cache:
    """Finished answers in flask-caching, and prepared objects in this process.

    flask-caching unpickles on every hit, which would cost a large front more than a slice does.
    """

    def __init__(self, server: Flask, settings: Settings) -> None:
        room = settings.max_cache_mb * 2**20
        self.redis = _redis(server, settings) if settings.cache_url else None
        self._answers = self.redis or _InProcess(server, int(room * _ANSWERS_SHARE))
        self._local: LRUCache[str, tuple[Any, int]] = LRUCache(
            int(room * _PREPARED_SHARE), lambda entry: entry[1]
        )
        self._pending: dict[str, Future[Any]] = {}
        self._lock = threading.Lock()
        self.background = Background()

    def shared(
        self, key: object, compute: Callable[[], bytes], keep: Callable[[], bool] = lambda: True
    ) -> bytes:
        """The answer for `key`, which any worker may have computed, and chosen to `keep`."""
        name = _name(key)
        answer = self._answers.get(name)
        if answer is None:
            answer = compute()
            if len(answer) <= _LARGEST_SHARED and keep():
                self._answers.set(name, answer)
        return answer

    def local(
        self, key: object, compute: Callable[[], _Value], size: Callable[[_Value], int]
    ) -> _Value:
        """The object for `key`, computed once however many requests want it at the same time."""
        name = _name(key)
        mine: Future[_Value] = Future()
        with self._lock:
            if name in self._local:
                value: _Value = self._local[name][0]
                return value
            future: Future[_Value] = self._pending.setdefault(name, mine)
        if future is mine:
            try:
                value = compute()
                # The data in use must stay, however large, or each slider move would rebuild it.
                weight = min(size(value) + 1000, int(self._local.maxsize) // 5)
                with self._lock:
                    self._local[name] = value, weight
                mine.set_result(value)
            except BaseException as error:
                mine.set_exception(error)
            finally:
                with self._lock:
                    del self._pending[name]
        return future.result()

    def later(
        self,
        key: object,
        compute: Callable[[], _Value],
        size: Callable[[_Value], int],
        *,
        start: bool = True,
    ) -> _Value | Unfinished:
        """Like `local`, but computed in the background. Without `start`, it only looks."""
        name = _name(key)

        def attempt() -> _Value | Exception:
            try:
                return compute()
            except Exception as error:
                return error

        def work() -> None:
            self.local(key, attempt, lambda each: 0 if isinstance(each, Exception) else size(each))

        if start and self._outcome(name) is None:
            fresh = not self.background.unfinished(name)
            wait([self.background.start(name, work)], _GLANCE if fresh else 0)
        found = self._outcome(name)
        if found is None:
            return Unfinished(name)
        value: _Value = found[0]
        if isinstance(value, InputError):
            raise InputError(str(value))
        if isinstance(value, Exception):
            # Unlike a refusal, a fault such as a lack of memory may not happen the next time.
            with self._lock:
                self._local.pop(name, None)
            raise value
        return value

    def _outcome(self, name: str) -> tuple[Any, int] | None:
        with self._lock:
            return self._local.get(name)


class _InProcess:
    """Where answers are kept without Redis."""

    def __init__(self, server: Flask, room: int) -> None:
        config = {
            "CACHE_TYPE": "SimpleCache",
            "CACHE_THRESHOLD": max(1, room // _LARGEST_SHARED),
            "CACHE_DEFAULT_TIMEOUT": 3600,
        }
        self._cache = flask_caching.Cache(server, with_jinja2_ext=False, config=config)
        self._lock = threading.Lock()  # SimpleCache's pruning is not safe across threads.

    def get(self, name: str) -> bytes | None:
        with self._lock:
            answer: bytes | None = self._cache.get(name)
        return answer

    def set(self, name: str, value: bytes) -> None:
        with self._lock:
            self._cache.set(name, value)


def _redis(server: Flask, settings: Settings) -> "Shared":
    try:
        from .redis_cache import Shared
    except ModuleNotFoundError:
        raise InputError(
            'POLAR_CACHE_URL needs a client for Redis. Install "polar-fronts[redis]", or unset it.'
        ) from None
    return Shared(server, settings)


def _name(key: object) -> str:
    """JSON refuses an array, whose `repr` would leave values out and so share a key."""
    return hashlib.sha256(json.dumps([_VERSION, key], sort_keys=True).encode()).hexdigest()
