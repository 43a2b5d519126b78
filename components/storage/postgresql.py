"""Connections that give up on a PostgreSQL that is suspended. Importing this needs psycopg.

Such a server still acknowledges every packet, so no timeout of TCP's notices it, and it cannot
enforce one of its own. A statement may also be silent for a good reason, such as a lock. So after
a second of silence, a new connection asks whether the server is there at all.
"""

import threading
import time
from collections.abc import Generator
from functools import cache
from typing import Any

import psycopg

_SILENCE, _LONGEST_SILENCE = 1, 60
"""Seconds."""


class _Server:
    """After a timeout, all calls fail at once until a thread has seen the server answer."""

    def __init__(self, address: str) -> None:
        self.address = address
        self._answered = 0.0
        self._asking, self._stalled = threading.Lock(), threading.Lock()

    @property
    def stalled(self) -> bool:
        return self._stalled.locked()

    def answers(self) -> bool:
        with self._asking:
            if not self.stalled and time.monotonic() > self._answered + _SILENCE:
                if self._probe():
                    self._answered = time.monotonic()
                else:
                    self.give_up()
        return not self.stalled

    def give_up(self) -> None:
        if self._stalled.acquire(blocking=False):
            threading.Thread(target=self._await_recovery, daemon=True).start()

    def _await_recovery(self) -> None:
        while not self._probe():
            pass
        self._stalled.release()

    def _probe(self) -> bool:
        """A refusal is an answer too, and holds nobody up."""
        try:
            psycopg.connect(self.address).close()
        except psycopg.Error as error:
            return not isinstance(error, psycopg.errors.ConnectionTimeout)
        return True


_server = cache(_Server)


class _Connection(psycopg.Connection[Any]):
    server: _Server

    def wait(self, gen: Any, *arguments: Any, **options: Any) -> Any:
        return super().wait(self._watched(gen), *arguments, **options)

    def _watched(self, steps: Generator[Any, Any, Any]) -> Generator[Any, Any, Any]:
        """psycopg resumes this ten times a second, with 0 if the socket has nothing new."""
        heard, ready = time.monotonic(), None
        while True:
            try:
                wanted = steps.send(ready)
            except StopIteration as end:
                return end.value
            if ready := (yield wanted):
                heard = time.monotonic()
            elif self._is_lost(time.monotonic() - heard):
                self.pgconn.finish()
                raise psycopg.OperationalError("The server is silent.")

    def _is_lost(self, silence: float) -> bool:
        if silence > _LONGEST_SILENCE or self.server.stalled:
            return True
        return silence > _SILENCE and not self.server.answers()


def connect(_dialect: object, _record: object, _: object, options: dict[str, Any]) -> _Connection:
    """For SQLAlchemy's `do_connect`."""
    address = {name: value for name, value in options.items() if name != "context"}
    server = _server(psycopg.conninfo.make_conninfo(**address))
    if server.stalled:
        raise psycopg.OperationalError("The server is silent.")
    try:
        connection = _Connection.connect(**options)
    except psycopg.errors.ConnectionTimeout:
        server.give_up()
        raise
    connection.server = server
    return connection
