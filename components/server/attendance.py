"""Who waits for each request, so that work which nobody awaits ends and holds nobody up."""

import re
import secrets
import select
import socket
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from contextvars import ContextVar
from functools import partial
from wsgiref.types import StartResponse, WSGIEnvironment

from flask import Flask, Response, request
from werkzeug.http import parse_cookie
from werkzeug.wsgi import ClosingIterator

from polar.base.progress import Stopped, Watch, checkpoint, watched

from ..services.seats import PERSON

COOKIE = "polar-person"
_COMPUTES = re.compile(r"/_(scene|moves|ahead|table|dash-update-component)\b")
"""The requests that change nothing, and so may be stopped."""
_MOST_ABANDONED = 2
_GRACE = 0.3
"""Seconds for the request that replaces an abandoned one to take over what that is preparing."""


class _Request:
    def __init__(self, person: str, hung_up: Callable[[], bool]) -> None:
        self.person, self.watch = person, Watch(self._check)
        self.tab, self.replaced = "", False
        self._hung_up, self._left = hung_up, 0.0

    @property
    def abandoned(self) -> bool:
        if not self._left and (self.replaced or self._hung_up()):
            self._left = time.monotonic()
        return bool(self._left)

    def _check(self) -> None:
        if self.abandoned and time.monotonic() > self._left + _GRACE:
            raise Stopped


_request: ContextVar[_Request] = ContextVar("request")


class Attendance:
    """An abandoned request ends at its next checkpoint.

    Some steps have none for a long time. A person who has left two requests in those waits for one
    to end before starting more, so that only they are held up.
    """

    def __init__(self, server: Flask, prefix: str) -> None:
        self._answer, self._prefix = server.wsgi_app, prefix
        self._working: list[_Request] = []
        self._lock = threading.Lock()
        server.wsgi_app = self  # type: ignore[method-assign]
        server.after_request(self._name_the_person)

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        PERSON.set(parse_cookie(environ).get(COOKIE) or environ.get("REMOTE_ADDR", ""))
        if not _COMPUTES.search(environ.get("PATH_INFO", "")):
            return self._answer(environ, start_response)
        mine = _Request(PERSON.get(), hanging_up(environ))
        _request.set(mine)
        with ExitStack() as attending:
            attending.callback(self._leave, mine)
            try:
                with watched(mine.watch):
                    while not self._admitted(mine):
                        time.sleep(0.01)
                        checkpoint()
                    body = self._answer(environ, start_response)
            except Stopped:
                start_response("204 No Content", [])
                return []
            # A stream does its work as it is read.
            return ClosingIterator(body, attending.pop_all().close)

    def replace_earlier(self, tab: str) -> None:
        """Dash ignores the answer to an outdated callback, but leaves its request open."""
        mine = _request.get()
        for each in self._of(mine.person):
            each.replaced |= bool(tab) and each.tab == tab
        mine.tab = tab

    def doing(self) -> Watch | None:
        """What the asker's requests are at, if any has said. An abandoned one may hold them up."""
        return next((each.watch for each in self._of(PERSON.get()) if each.watch.text), None)

    def _of(self, person: str) -> list[_Request]:
        with self._lock:
            return [each for each in self._working if each.person == person]

    def _admitted(self, mine: _Request) -> bool:
        if sum(each.abandoned for each in self._of(mine.person)) >= _MOST_ABANDONED:
            return False
        with self._lock:
            self._working.append(mine)
        return True

    def _leave(self, mine: _Request) -> None:
        with self._lock:
            self._working = [each for each in self._working if each is not mine]

    def _name_the_person(self, response: Response) -> Response:
        is_page = response.status_code == 200 and response.mimetype == "text/html"
        if is_page and COOKIE not in request.cookies:
            name = secrets.token_hex(8)
            response.set_cookie(COOKIE, name, path=self._prefix, httponly=True, samesite="Lax")
        return response


def hanging_up(environ: WSGIEnvironment) -> Callable[[], bool]:
    """Tells whether the client has gone. WSGI has no way, so each server has its own."""
    if connection := environ.get("gunicorn.socket"):
        return partial(_is_closed, connection)
    hung_up: Callable[[], bool] = environ.get("waitress.client_disconnected", lambda: False)
    return hung_up


def _is_closed(connection: socket.socket) -> bool:
    try:
        waiting = select.poll()
        waiting.register(connection, select.POLLIN)
        return bool(waiting.poll(0)) and not connection.recv(1, socket.MSG_PEEK)
    except ValueError:  # One with TLS cannot be peeked at.
        return False
    except OSError:
        return True
