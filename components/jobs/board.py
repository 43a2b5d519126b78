"""Where a server and its workers leave tasks and results for one another."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from pathlib import Path
from typing import Any, Generic, TypeVar

import diskcache

from polar import InputError
from polar.base.lazy import cached_property

from ..services.cache import _name
from ..services.container import Services
from ..settings import Settings

Progress = Callable[[float, str], None]
KEPT = 3600
"""Seconds."""
WORKERS = "workers"
"""A key that is in Redis while any worker lives."""
_Result = TypeVar("_Result")


class Task(ABC, Generic[_Result]):
    """Work that can be pickled, and always gives the same result."""

    @property
    @abstractmethod
    def key(self) -> object:
        """All that the result depends on, as plain values."""

    @abstractmethod
    def run(self, board: "Board", progress: Progress) -> _Result:
        """An `InputError` counts as a result."""

    @property
    def name(self) -> str:
        return f"job-{_name([type(self).__name__, self.key])}"


class Unsolved(Exception):
    """The task has yet to be run."""


class Board:
    """A folder that only Polar's user can open, since what it holds is unpickled."""

    def __init__(self, settings: Settings) -> None:
        self._folder: Path = settings.home / "jobs"

    @cached_property
    def disk(self) -> Any:
        try:
            for folder in (self._folder.parent, self._folder):
                folder.mkdir(0o700, parents=True, exist_ok=True)
            return diskcache.Cache(str(self._folder), size_limit=2**30)
        except OSError as error:
            raise InputError(
                f"Polar cannot work in its data folder: {error.strerror}. Set POLAR_HOME to a "
                "folder that it may write to."
            ) from None

    def get(self, name: str) -> Any:
        with self.disk as disk:
            disk.expire(retry=True)
            return disk.get(name, retry=True)

    def set(self, name: str, value: object) -> None:
        with self.disk as disk:
            disk.set(name, value, KEPT, retry=True)

    def task(self, name: str) -> Task[Any] | None:
        """The task that a view has left under this name."""
        task: Task[Any] | None = self.get(f"task-{name}")
        return task

    def solved(self, task: Task[_Result], progress: Progress) -> _Result:
        """The result, which is worked out here and now unless it is known."""
        found = self.get(task.name)
        if found is None:
            try:
                found = task.run(self, progress)
            except InputError as error:
                found = InputError(str(error))
            self.set(task.name, found)
        return _unwrapped(found)  # type: ignore[no-any-return]

    def look(self, task: Task[_Result]) -> tuple[_Result, int]:
        """The result and about how many bytes it takes. Otherwise the task is left for a worker."""
        found = self.get(task.name)
        if found is None:
            self.set(f"task-{task.name}", task)
            raise Unsolved
        return _unwrapped(found), getattr(found, "nbytes", 0)


def outcome(services: Services, task: Task[_Result]) -> _Result:
    """The result, kept in this process once it has been seen. Raises `Unsolved` until then."""
    look = _board(services).look
    return services.cache.local(task.name, lambda: look(task), lambda found: found[1])[0]


def unavailable(services: Services) -> str:
    """Why no job can run just now, if none can."""
    redis = services.cache.redis
    if redis is None or redis.get(WORKERS):
        return ""
    why = "no worker is running" if redis.available else "the server cannot reach its queue"
    return f"Long jobs are unavailable, because {why}. Resume in a moment."


def _board(services: Services) -> Board:
    if services.cache.redis is None:
        return Board(services.settings)
    from .remote import SharedBoard

    return SharedBoard(services.settings, services.cache.redis)


def _unwrapped(found: Any) -> Any:
    if isinstance(found, InputError):
        raise found
    return found
