"""`python -m polar.components.jobs.worker` takes the replicas' long jobs, with their settings.

Its options go to `celery worker`.
"""

import logging
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from contextvars import copy_context
from importlib import import_module

from celery import signals
from flask import Flask

from polar import InputError
from polar.base.progress import Stopped, Watch, watched
from polar.cli.output import reporting_errors

from ..services import logs
from ..services.board import Board
from ..services.broker import TASK, queue
from ..services.cache import SUBJECT
from ..services.outcomes import SHELF, Failed, Outcome
from ..services.redis_cache import Shared
from ..settings import Settings

_PULSE = 0.25
_OPTIONS = ["--concurrency=2", "--without-gossip", "--without-mingle", "--without-heartbeat"]
_PRELOADED = ["..views", "scipy.optimize", "scipy.stats", "moocore"]
"""What jobs need, so that the first one does not wait for it."""


def solve(board: Board, name: str) -> None:
    """Put a job's outcome on the board, if it is still on offer and for as long as it is wanted."""
    unwanted, ended = threading.Event(), threading.Event()

    def check() -> None:
        if unwanted.is_set():
            raise Stopped

    def pulse() -> None:
        while not ended.wait(_PULSE):
            board.tell(name, watch)
            if not board.is_wanted(name):
                unwanted.set()

    if (work := board.take(name)) is None:
        return
    watch, heart = Watch(check), threading.Thread(target=copy_context().run, args=[pulse])
    heart.start()
    SHELF.set(board)
    try:
        with suppress(Stopped), watched(watch):
            outcome = work.outcome()
            check()
            board.keep(name, outcome)
    except Exception:
        logging.getLogger(__name__).exception("A job failed.")
        board.keep(name, Outcome(Failed()))
    finally:
        ended.set()
        heart.join()
        board.leave(name)


@reporting_errors
def main(arguments: Sequence[str] | None) -> int:
    settings = Settings.from_environment()
    if not settings.cache_url:
        raise InputError("A worker needs POLAR_CACHE_URL. Give it the replicas' settings.")
    for module in _PRELOADED:
        import_module(module, __package__)

    def connect() -> Board:
        """Anew for each use, since a client's threads and locks do not survive a fork."""
        return Board(settings, Shared(Flask(__name__), settings))

    def job(name: str, subject: str) -> None:
        SUBJECT.set(subject)
        solve(connect(), name)

    def announce() -> None:
        while True:
            board.announce()
            time.sleep(1)

    board = connect()
    app = queue(settings, board.crew)
    app.conf.update(
        broker_connection_max_retries=None,
        task_acks_late=True,  # With the next line: a busy worker leaves jobs for the others.
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
    )
    app.task(job, name=TASK)
    signals.setup_logging.connect(lambda **_: logs.start(requests=False), weak=False)
    signals.worker_ready.connect(
        lambda **_: threading.Thread(target=announce, daemon=True).start(), weak=False
    )
    app.worker_main(["--quiet", "worker", *_OPTIONS, *(arguments or ())])
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
