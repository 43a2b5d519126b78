"""waitress, made to hold a room full of people, and to say so when it is full."""

import socket
import sys
import time
from contextlib import suppress
from typing import Any

from flask import Flask
from waitress.channel import HTTPChannel
from waitress.server import create_server
from waitress.task import ThreadedTaskDispatcher, WSGITask

MOST_CONNECTIONS = 400
"""In use at once. A page holds up to six. Windows cannot watch more than 512 sockets."""
_SPARE = 100
"""For refusals and health checks."""
_IDLE = 5
"""Seconds after which a connection may be closed to make room."""
FULL = (
    f"This server is full: it takes {MOST_CONNECTIONS} connections, or about "
    f"{MOST_CONNECTIONS // 6} people, at once. Try again in a moment. For more, run replicas."
)


class _Threads(ThreadedTaskDispatcher):
    """A thread for each request under way, so that none stands behind a slow one."""

    def add_task(self, task: Any) -> None:
        super().add_task(task)
        if len(self.queue) > len(self.threads) - self.active_count:
            self.set_thread_count(len(self.threads) + 1)


class _Surplus(WSGITask):
    """A request on a connection that came when there was no room."""

    def execute(self) -> None:
        channel: Any = self.channel
        request: Any = self.request
        if len(channel.server.active_channels) <= MOST_CONNECTIONS:
            return super().execute()
        self.set_close_on_finish()
        if request.path.endswith("/healthz"):
            return super().execute()
        self.status, self.complete = "503 Service Unavailable", True
        kind = "text/plain; charset=utf-8"
        self.response_headers = [("Content-Type", kind), ("Retry-After", str(_IDLE))]
        self.content_length = len(FULL)
        return self.write(FULL.encode())


class _Channel(HTTPChannel):
    def __init__(self, server: Any, *arguments: Any, **options: Any) -> None:
        if len(server.active_channels) >= MOST_CONNECTIONS:
            for other in list(server.active_channels.values()):
                if not is_busy(other) and other.last_activity < time.time() - _IDLE:
                    other.will_close = True
            self.task_class = _Surplus
        super().__init__(server, *arguments, **options)


def is_busy(channel: Any) -> bool:
    return bool(channel.request or channel.requests or channel.total_outbufs_len)


def server_for(app: Flask, listener: socket.socket, sockets: dict[int, Any]) -> Any:
    _allow_files(4 * MOST_CONNECTIONS)
    server: Any = create_server(
        app,
        map=sockets,
        sockets=[listener],
        _dispatcher=_Threads(),
        connection_limit=MOST_CONNECTIONS + _SPARE,
        channel_request_lookahead=1,  # Or it would not notice a client that has gone.
        # Waitress takes in a whole body before the app sees it, and refuses one of this size.
        max_request_body_size=(app.config["MAX_CONTENT_LENGTH"] or 0) + 1,
        clear_untrusted_proxy_headers=False,  # `guard.py` decides whether to believe them.
    )
    server.channel_class = _Channel
    return server


def _allow_files(wanted: int) -> None:
    """macOS starts a process with room for 256."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < wanted:
            with suppress(ValueError, OSError):
                resource.setrlimit(
                    resource.RLIMIT_NOFILE, (wanted if hard < 0 else min(wanted, hard), hard)
                )
