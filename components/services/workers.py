"""A replica's side of Celery: a job that proves long moves to a worker, if one is free.

So quick work never crosses the network or stands behind long work, and all work goes on without
Redis or workers.
"""

import logging
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from kombu.exceptions import OperationalError
from redis import RedisError

from polar.base.progress import Stopped, current, report

from ..settings import Settings
from .board import OFFER, SILENCE, Board, TooLarge
from .broker import TASK, queue
from .cache import SUBJECT
from .outcomes import Failed, Outcome, Work
from .redis_cache import Shared
from .seats import Seats

_LONG = 1.0
"""Seconds after which a job is offered to the workers."""
_PULSE = 0.2
_QUICK = {"max_retries": 0, "socket_timeout": 2, "socket_connect_timeout": 2}
_log = logging.getLogger(__name__)


class _Moved(Stopped):
    """A worker has taken the job."""


class Workers:
    def __init__(self, settings: Settings, redis: Shared) -> None:
        self._board = Board(settings, redis)
        self._queue = queue(settings, self._board.crew)

    def outcome(self, work: Work, seats: Seats) -> Outcome:
        """A job whose worker is lost starts again, but once only: it may be what killed it."""
        for _ in range(2):
            if not self._board.progress(work.name):
                found = self._board.find(work.name)
                if found and not found.failed:
                    return found
                with suppress(_Moved), seats.taken(), self._offering(work):
                    return work.outcome()
            if found := self._followed(work.name):
                return found
        _log.error("A job was lost with its worker, twice.")
        return Outcome(Failed())

    @contextmanager
    def _offering(self, work: Work) -> Iterator[None]:
        """The work goes on here while it is on offer, in case no worker is free."""
        watch = current()
        check, due, closes = watch.check, time.monotonic() + _LONG, 0.0

        def check_and_offer() -> None:
            nonlocal closes
            check()
            if closes:
                closed = time.monotonic() > closes
                if self._board.progress(work.name):
                    raise _Moved
                if closed:
                    watch.check = check
            elif time.monotonic() > due:
                closes = (time.monotonic() + OFFER + 1) if self._offered(work) else -1

        watch.check = check_and_offer
        try:
            yield
        finally:
            watch.check = check

    def _offered(self, work: Work) -> bool:
        if not self._board.has_workers():
            return False
        try:
            self._board.offer(work)
            with self._queue.connection_for_write(transport_options=_QUICK) as broker:
                names = [work.name, SUBJECT.get()]
                self._queue.send_task(TASK, names, connection=broker, retry=False)
        except (TooLarge, OperationalError, RedisError):
            return False
        except Exception:
            _log.exception("A job could not be sent to the workers, and runs here.")
            return False
        return True

    def _followed(self, name: str) -> Outcome | None:
        try:
            while progress := self._board.progress(name):
                self._board.want(name, SILENCE)
                report(*progress)
                time.sleep(_PULSE)
        except Stopped:
            self._board.want(name, 1)  # Time enough for another replica that waits to say so.
            raise
        report(None, "")
        return self._board.find(name)
