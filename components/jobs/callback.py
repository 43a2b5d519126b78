"""The one background callback, and the stores through which `jobs.js` drives it."""

import logging
import os
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, dcc
from dash.background_callback.managers import BaseBackgroundCallbackManager

from polar import InputError

from ..services import logs
from ..services.container import Services
from .board import KEPT, Board
from .manager import Manager, identity, running

_AT_ONCE = 2
_STORES = ("asked", "cancelled", "progress", "running", "done")


def install(app: Dash, services: Services) -> None:
    """The stores lie outside the page, so a job goes on while the user is in another view."""
    app.layout.children += [dcc.Store(id=f"job-{name}") for name in _STORES]
    app.callback(
        Output("job-done", "data"),
        Input("job-asked", "data"),
        background=True,
        manager=_manager(services),
        interval=250,
        progress=[Output("job-progress", "data")],
        running=[(Output("job-running", "data"), True, False)],
        cancel=[Input("job-cancelled", "data")],
        prevent_initial_call=True,
    )(_work)
    for name in ("progress", "running"):
        heard = ClientsideFunction("jobs", name)
        app.clientside_callback(heard, Input(f"job-{name}", "data"), prevent_initial_call=True)


def _manager(services: Services) -> BaseBackgroundCallbackManager:
    settings, redis = services.settings, services.cache.redis
    if redis is None:
        return Manager(Board(settings))
    try:
        from .remote import QueueManager, SharedBoard
    except ModuleNotFoundError:
        raise InputError(
            'POLAR_CACHE_URL needs Celery. Install "polar-fronts[redis]", or unset it.'
        ) from None
    return QueueManager(settings, SharedBoard(settings, redis))


def _work(board: Board, report: Callable[[object], None], asked: Any) -> bool:
    """Runs in the worker. The page names a task that a view has left, and can supply none."""
    from threadpoolctl import threadpool_limits

    def progress(done: float, text: str) -> None:
        report({"done": done, "text": text})

    logs.start(requests=False)
    task = board.task(str(asked["job"]))
    if task is None:
        return False
    while not _take_turn(board):
        progress(0, "Waiting for other people’s models")
        time.sleep(0.3)
    try:
        with threadpool_limits(max(1, (os.cpu_count() or 1) // _AT_ONCE)), suppress(InputError):
            board.solved(task, progress)
    except Exception:
        logging.getLogger(__name__).exception("A background job failed.")
        return False
    return True


def _take_turn(board: Board) -> bool:
    """A turn lasts as long as its process, so one that is killed need not give it back."""
    with board.disk.transact(retry=True):
        busy = list(filter(running, board.disk.get("workers", [])))
        return len(busy) < _AT_ONCE and bool(
            board.disk.set("workers", [*busy, identity(os.getpid())], KEPT)
        )
