"""Jobs for replicas: the board and each run's state in Redis, and Celery's queue to the workers."""

import hashlib
import hmac
import json
import pickle
import secrets
from functools import cache
from typing import Any

from celery import Celery
from dash.background_callback.managers import BaseBackgroundCallbackManager
from kombu.exceptions import OperationalError
from redis import RedisError

from ..services.redis_cache import Shared
from ..settings import Settings
from .board import WORKERS, Board

TASK = "polar.solve"
SILENCE = 10
"""Seconds without a sign of life after which a worker, and its job, count as lost."""
_LONGEST_QUEUED = 600
_PIECE = 2**20


def queue(settings: Settings) -> Celery:
    """A message holds two names, as JSON. All else is on the board."""
    app = Celery("polar", broker=settings.cache_url.replace("unix://", "redis+socket://", 1))
    app.conf.update(task_default_queue="polar", task_ignore_result=True, accept_content=["json"])
    return app


class SharedBoard(Board):
    """It unpickles only what was signed with the passwords, which Redis never sees."""

    def __init__(self, settings: Settings, redis: Shared) -> None:
        super().__init__(settings)
        self.redis = redis
        self._key = _key(settings)

    def get(self, name: str) -> Any:
        head = self.redis.get(name) or b""
        signature, size = head[:32], int.from_bytes(head[32:37])
        pieces = []
        for start in range(0, size, _PIECE):
            if (piece := self.redis.get(f"{signature.hex()}:{start}")) is None:
                return None
            pieces.append(piece)
        content = b"".join(pieces)
        signed = hmac.compare_digest(signature, self.signature(name, content))
        return pickle.loads(content) if signed else None

    def set(self, name: str, value: object) -> None:
        content = pickle.dumps(value)
        signature = self.signature(name, content)
        for start in range(0, len(content), _PIECE):
            self.redis.set(f"{signature.hex()}:{start}", content[start : start + _PIECE])
        self.redis.set(name, signature + len(content).to_bytes(5))

    def signature(self, name: str, content: bytes) -> bytes:
        return hmac.digest(self._key, f"{name}\0".encode() + content, "sha256")


class QueueManager(BaseBackgroundCallbackManager):
    """A run lasts as long as its key in Redis, which the worker renews and a cancellation deletes.

    Dash's own manager for Celery would wait for ever on a job whose worker was killed. The result
    goes on the board, so to Dash every run just ends.
    """

    def __init__(self, settings: Settings, board: SharedBoard) -> None:
        self._queue, self._board, self._redis = queue(settings), board, board.redis
        BaseBackgroundCallbackManager.__init__(self, None)

    def make_job_fn(self, fn: object, progress: object, key: object = None) -> None:
        """The worker has its own."""

    def call_job_fn(self, key: str, job_fn: object, args: Any, context: object) -> str:
        run, name = f"run:{secrets.token_hex(16)}", str(args[0]["job"])[:100]
        if self._redis.get(WORKERS) and self._redis.set(run, b"1", _LONGEST_QUEUED):
            report(self._redis, key, 0, "Waiting for a worker")
            quick = {"max_retries": 0, "socket_timeout": 2, "socket_connect_timeout": 2}
            try:
                with self._queue.connection_for_write(transport_options=quick) as broker:
                    self._queue.send_task(TASK, [name, run, key], connection=broker, retry=False)
            except (OperationalError, RedisError):
                self.terminate_job(run)
        return run

    def job_running(self, job: str) -> bool:
        return bool(self._redis.get(job) and self._redis.get(WORKERS))

    def terminate_job(self, job: str) -> None:
        self._redis.delete([job])

    def get_progress(self, key: str) -> Any:
        return json.loads(self._redis.get(f"progress:{key}") or "null")

    def get_result(self, key: str, job: str) -> object:
        return self.UNDEFINED

    def get_updated_props(self, key: str) -> dict[str, Any]:
        return {}

    def get_or_create_signing_secret(self, generate: object) -> bytes:
        """The same on every replica, even one that starts while Redis is down."""
        return self._board.signature("Dash", b"")


@cache
def _key(settings: Settings) -> bytes:
    """scrypt makes it slow to guess a password from a signature."""
    secret = json.dumps([settings.database_url, settings.password]).encode()
    return hashlib.scrypt(secret, salt=b"polar jobs", n=2**14, r=8, p=1)


def report(redis: Shared, key: str, done: float, text: str) -> None:
    redis.set(f"progress:{key}", json.dumps([{"done": done, "text": text}]).encode())
