"""Bytes that every replica can read, in Redis. Importing this needs the `redis` package."""

import hashlib
import logging
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import flask_caching
import redis
from cachelib.serializers import BaseSerializer
from flask import Flask
from redis.backoff import NoBackoff
from redis.retry import Retry

import polar

from ..settings import Settings

LIFETIME = 3600
_PATIENCE = 0.5
"""Seconds that Redis has to answer."""
_PAUSE = 0.5
_Value = TypeVar("_Value")
_log = logging.getLogger(__name__)


class _Verbatim(BaseSerializer):
    """flask-caching would unpickle, and so run code for whoever can write to Redis."""

    def dumps(self, value: Any, protocol: int = 0) -> Any:
        return value

    def loads(self, bvalue: Any) -> Any:
        return bvalue


class Shared:
    """Never raises: when Redis fails, it holds nothing and keeps nothing.

    After a failure no request touches Redis until a thread has seen it answer again, so only
    those that were under way wait for the timeout.
    """

    def __init__(self, server: Flask, settings: Settings) -> None:
        try:
            self._client = redis.Redis.from_url(
                settings.cache_url,
                socket_timeout=_PATIENCE,
                socket_connect_timeout=_PATIENCE,
                # For a connection that was idle while Redis restarted.
                retry=Retry(NoBackoff(), 1, (redis.ConnectionError,)),
            )
            self._client.connection_pool.make_connection()
        except (TypeError, ValueError):
            raise polar.InputError(
                "POLAR_CACHE_URL has an option that Redis's client does not take. Make it one like "
                "redis://host:6379/0."
            ) from None
        self.release = _release(settings.url_prefix)
        self._prefix = f"polar:{self.release}:"
        config = {
            "CACHE_TYPE": "RedisCache",
            "CACHE_REDIS_HOST": self._client,
            "CACHE_KEY_PREFIX": self._prefix,
            "CACHE_SERIALIZER": _Verbatim,
        }
        self._cache = flask_caching.Cache(server, with_jinja2_ext=False, config=config)
        self._broken = threading.Lock()

    @property
    def available(self) -> bool:
        """Whether Redis answered when it was last asked."""
        return not self._broken.locked()

    def get(self, name: str) -> bytes | None:
        return self._attempt(lambda: self._cache.cache.get(name))

    def set(self, name: str, value: bytes, seconds: int = LIFETIME) -> bool:
        """Whether it was kept. It goes sooner if Redis needs the room."""
        return bool(self._attempt(lambda: self._cache.cache.set(name, value, seconds)))

    def add(self, name: str, value: bytes, seconds: int) -> bool:
        """Like `set`, but only for the first to ask."""
        key = self._prefix + name
        return bool(self._attempt(lambda: self._client.set(key, value, ex=seconds, nx=True)))

    def purge(self, subject: str) -> bool:
        """Remove all that any build holds of a deleted data set, and leave word of that."""

        def remove() -> bool:
            self._client.set(f"polar:deleted:{subject}", b"", ex=LIFETIME)
            for key in self._client.scan_iter(f"polar:*:{subject}:*", count=5000):
                self._client.unlink(key)
            return True

        return bool(self._attempt(remove))

    def purged(self, subjects: Sequence[str]) -> list[str]:
        """Those of which there is such word."""
        keys = [f"polar:deleted:{subject}" for subject in subjects]
        marks: Any = self._attempt(lambda: self._client.mget(keys)) or ()
        return [each for each, mark in zip(subjects, marks, strict=False) if mark is not None]

    def delete(self, names: Iterable[str]) -> None:
        self.renew(names, 0)

    def renew(self, names: Iterable[str], seconds: int = LIFETIME) -> bool:
        """Start their time afresh. False unless all of them are there."""
        batch = self._client.pipeline(transaction=False)
        for name in names:
            batch.expire(self._prefix + name, seconds)
        return bool(self._attempt(lambda: all(batch.execute())))

    def _attempt(self, command: Callable[[], _Value]) -> _Value | None:
        if not self.available:
            return None
        try:
            return command()
        except redis.RedisError as error:
            if self._broken.acquire(blocking=False):
                _log.warning("Redis failed (%s). Going on without it.", type(error).__name__)
                threading.Thread(target=self._await_recovery, daemon=True).start()
            return None

    def _await_recovery(self) -> None:
        while True:
            time.sleep(_PAUSE)
            try:
                # A Redis that is full or read-only would still answer a ping.
                self._client.set(f"{self._prefix}pulse", b"", ex=1)
            except redis.RedisError:
                continue
            _log.warning("Redis answers again.")
            self._broken.release()
            return


@cache
def _release(url_prefix: str) -> str:
    """Redis outlives an upgrade, and two builds of one version may give different answers."""
    engine, dashboard = Path(polar.__file__).parent, Path(__file__).parents[1]
    sources = sorted(map(Path.read_bytes, {*engine.rglob("*.py"), *dashboard.rglob("*.py")}))
    return hashlib.sha256(b"".join([url_prefix.encode(), *sources])).hexdigest()[:12]
