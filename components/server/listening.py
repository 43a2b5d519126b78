"""The socket that the dashboard is served on, and the server behind it."""

import errno
import os
import signal
import socket
import sys
import threading
import time
from functools import partial
from typing import TYPE_CHECKING, Any

from polar import InputError

if TYPE_CHECKING:
    from flask import Flask

_GRACE = 30
"""The seconds that requests have to finish, after SIGTERM."""


def listen(host: str, port: int, *, flag: str = "--port ") -> socket.socket:
    """A listening socket. `flag` is how the user names a port."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise InputError(
                f"Port {port} is in use, perhaps by another Polar. Stop that program, or choose "
                f"another port, as in {flag}{port % 65535 + 1}."
            ) from None
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else "unknown host"
        raise InputError(
            f"Cannot serve on {host}, port {port}: {reason}. Choose another host or port."
        ) from None


def origin(listener: socket.socket) -> str:
    """Where a browser on this computer finds the server."""
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://{f'[{host}]' if ':' in host else host}:{port}"


def serve(app: "Flask", listener: socket.socket, stopping: threading.Event | None = None) -> None:
    """Serve until Ctrl+C, or until SIGTERM or `stopping` and the end of the requests under way."""
    from waitress import wasyncore

    from .room import is_busy, server_for

    sockets: dict[int, Any] = {}
    server = server_for(app, listener, sockets)
    # `select` fails on a socket whose number is over 1,023. Windows has no `poll`.
    turn = partial(wasyncore.loop, map=sockets, use_poll=sys.platform == "linux", count=1)
    stopping = stopping or threading.Event()
    if threading.current_thread() is threading.main_thread():
        signal.signal(signal.SIGTERM, lambda *_: stopping.set())
    while not stopping.is_set():
        turn(0.5)
    server.accepting, deadline = False, time.monotonic() + _GRACE
    while time.monotonic() < deadline and any(map(is_busy, server.active_channels.values())):
        turn(0.1)
    server.task_dispatcher.shutdown()
    wasyncore.close_all(sockets)
