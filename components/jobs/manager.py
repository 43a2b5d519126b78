"""Dash's diskcache manager, made safe for a threaded server."""

import sys
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import multiprocess
import psutil
from dash import DiskcacheManager
from dash.background_callback.managers import BaseBackgroundCallbackManager

from .board import KEPT, Board

_PRELOADED = [f"{__name__.rsplit('.', 2)[0]}.factory", "sklearn.gaussian_process", "moocore"]


class Manager(DiskcacheManager):
    """Gives each callback the `Board` as its first argument, and opens that on first use.

    Dash's own forks the server, with whatever locks and database connections its threads hold.
    Here a worker is forked from a clean process on Linux, and is started afresh elsewhere.
    """

    def __init__(self, board: Board) -> None:
        self._board, self.expire = board, None
        BaseBackgroundCallbackManager.__init__(self, None)

    @property
    def handle(self) -> Any:
        return self._board.disk

    def make_job_fn(self, fn: Callable[..., Any], progress: bool, key: Any = None) -> Any:
        return fn, progress

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> str:
        function, progress = job_fn
        work = super().make_job_fn(partial(function, self._board), progress)  # type: ignore[no-untyped-call]
        starter = multiprocess.get_context("forkserver" if sys.platform == "linux" else "spawn")
        starter.set_forkserver_preload(_PRELOADED)
        # The context holds the request's cookies and headers, which no task needs.
        arguments: Any = key, self._make_progress_key(key), args, {}, KEPT  # type: ignore[no-untyped-call]
        process = starter.Process(target=work, args=arguments, daemon=True)
        process.start()
        return identity(process.pid)

    def job_running(self, job: str) -> bool:
        return running(job)

    def terminate_job(self, job: str | None) -> None:
        if job and running(job):
            # Within a transaction, so that the worker is not in the middle of one.
            with self.handle.transact(retry=True), suppress(psutil.Error):
                psutil.Process(int(job.partition("-")[0])).kill()


def identity(pid: int) -> str:
    """A name for a live process. Its number alone may pass to another once it has ended."""
    with suppress(psutil.Error):
        process = psutil.Process(pid)
        if process.status() != psutil.STATUS_ZOMBIE:
            # The hash goes by when it began, but unlike `create_time` ignores changes of the clock.
            return f"{pid}-{hash(process)}"
    return f"{pid}-ended"


def running(job: str) -> bool:
    pid, _, started = job.partition("-")
    return started != "ended" and identity(int(pid)) == job
