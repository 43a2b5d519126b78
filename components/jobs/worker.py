"""`python -m polar.components.jobs.worker` runs the replicas' long jobs, with their settings.

Its options go to `celery worker`.
"""

import logging
import sys
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress

from celery import signals
from flask import Flask

from polar import InputError
from polar.cli.output import reporting_errors

from ..services import logs
from ..services.redis_cache import Shared
from ..settings import Settings
from .board import WORKERS
from .remote import SILENCE, TASK, SharedBoard, queue, report

_PULSE = 1
_OPTIONS = ["--concurrency=2", "--without-gossip", "--without-mingle", "--without-heartbeat"]


class _Unwanted(BaseException):
    """Not an `Exception`, which a fit might take for a bad starting point."""


def solve(settings: Settings, name: str, run: str, key: str) -> None:
    """Put a task's result on the board, unless its run is cancelled first."""
    redis, ended = Shared(Flask(__name__), settings), threading.Event()

    def progress(done: float, text: str) -> None:
        if ended.is_set():
            raise _Unwanted
        report(redis, key, done, text)

    def renew() -> None:
        if not redis.renew([run], SILENCE):
            ended.set()

    try:
        board = SharedBoard(settings, redis)
        if redis.renew([run], SILENCE) and (task := board.task(name)):
            _pulse(renew, ended)
            with suppress(InputError, _Unwanted):
                board.solved(task, progress)
    except Exception:
        logging.getLogger(__name__).exception("A background job failed.")
    finally:
        ended.set()
        redis.delete([run])


def _pulse(beat: Callable[[], object], ended: threading.Event) -> None:
    def go_on() -> None:
        while not ended.wait(_PULSE):
            beat()

    beat()
    threading.Thread(target=go_on, daemon=True).start()


@reporting_errors
def main(arguments: Sequence[str] | None) -> int:
    settings = Settings.from_environment()
    if not settings.cache_url:
        raise InputError("A worker needs POLAR_CACHE_URL. Give it the replicas' settings.")
    app, redis = queue(settings), Shared(Flask(__name__), settings)
    app.conf.update(
        broker_connection_max_retries=None,
        task_acks_late=True,  # With the next line: a busy worker leaves jobs for the others.
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
    )

    def job(name: str, run: str, key: str) -> None:
        solve(settings, name, run, key)

    def announce(**_: object) -> None:
        _pulse(lambda: redis.set(WORKERS, b"1", SILENCE), threading.Event())

    app.task(job, name=TASK)
    signals.setup_logging.connect(lambda **_: logs.start(requests=False), weak=False)
    signals.worker_ready.connect(announce, weak=False)
    app.worker_main(["--quiet", "worker", *_OPTIONS, *(arguments or ())])
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
