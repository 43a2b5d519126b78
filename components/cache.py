"""The one seam for caching. A key holds a hash of the data's content, and plain settings."""

import hashlib
import json
import threading
from collections.abc import Callable
from concurrent.futures import Future
from importlib.metadata import version
from typing import Any, TypeVar

import flask_caching
from cachetools import LRUCache
from flask import Flask

_Value = TypeVar("_Value")
_VERSION = version("polar-fronts")
_LARGEST_SHARED = 1_000_000


class Cache:
    """Finished answers in flask-caching, and prepared objects in this process.

    flask-caching unpickles on every hit, which would cost a large front more than a slice does.
    """

    def __init__(self, server: Flask, local_bytes: int = 2_000_000_000) -> None:
        config = {
            "CACHE_TYPE": "SimpleCache",
            "CACHE_THRESHOLD": 200,
            "CACHE_DEFAULT_TIMEOUT": 3600,
        }
        self._shared = flask_caching.Cache(server, with_jinja2_ext=False, config=config)
        self._local: LRUCache[str, tuple[Any, int]] = LRUCache(local_bytes, lambda entry: entry[1])
        self._pending: dict[str, Future[Any]] = {}
        self._lock = threading.Lock()

    def shared(self, key: object, compute: Callable[[], bytes]) -> bytes:
        """The answer for `key`, which any worker may have computed."""
        name = _name(key)
        with self._lock:  # SimpleCache's pruning is not safe across threads.
            answer: bytes | None = self._shared.get(name)
        if answer is None:
            answer = compute()
            if len(answer) <= _LARGEST_SHARED:
                with self._lock:
                    self._shared.set(name, answer)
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
                weight = min(size(value) + 1000, int(self._local.maxsize) // 4)
                with self._lock:
                    self._local[name] = value, weight
                mine.set_result(value)
            except BaseException as error:
                mine.set_exception(error)
            finally:
                with self._lock:
                    del self._pending[name]
        return future.result()


def _name(key: object) -> str:
    """JSON refuses an array, whose `repr` would leave values out and so share a key."""
    return hashlib.sha256(json.dumps([_VERSION, key], sort_keys=True).encode()).hexdigest()
