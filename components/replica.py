"""gunicorn's settings, for `--config=python:polar.components.replica`.

There is one worker unless WEB_CONCURRENCY asks for more. nginx keeps a browser with the replica
that has prepared its data, but cannot choose among the workers of one replica.
"""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import Any

from gunicorn.workers.gthread import ThreadWorker

from .services import logs

_TURN = 0.025


class Turns:
    """Lets quick work go one at a time, but holds nothing up behind work that proves slow.

    numpy lets go of Python's lock at every step, so threads that run together spend much of their
    time handing it back and forth.
    """

    def __init__(self) -> None:
        self._lock, self._ends = threading.Lock(), 0.0

    @contextmanager
    def taken(self) -> Iterator[None]:
        mine = self._lock.acquire(blocking=False)
        while not mine and (left := self._ends - time.monotonic()) > 0:
            mine = self._lock.acquire(timeout=left)
        if mine:
            self._ends = time.monotonic() + _TURN
        try:
            yield
        finally:
            if mine:
                self._lock.release()


class Worker(ThreadWorker):  # type: ignore[misc]
    """gunicorn's threaded worker, with two changes."""

    _moves = Turns()

    def handle_request(self, request: Any, connection: Any) -> Any:
        with self._moves.taken() if "/_moves/" in request.path else nullcontext():
            return super().handle_request(request, connection)

    def set_accept_enabled(self, enabled: bool) -> None:
        """Refuse connections while stopping, so that the proxy tries another replica.

        gunicorn would leave them waiting in the queue until it exits, and then reset them.
        """
        super().set_accept_enabled(enabled)
        if not self.alive:
            for listener in self.sockets:
                listener.close()


wsgi_app = "polar.components.wsgi:server"
worker_class = Worker
threads = 8
keepalive = 75  # Longer than nginx's, which so never sends on a connection that is closing.
graceful_timeout = 30  # Within `stop_grace_period` in compose.yaml.
timeout = 120  # A long read can hold Python's lock, and with it the worker's heartbeat.
control_socket_disable = True
logconfig_dict = logs.configuration()
