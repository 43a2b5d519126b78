"""What a job is, and what comes of it, wherever it runs."""

from collections.abc import Callable
from contextvars import ContextVar
from typing import Any, NamedTuple, Protocol, TypeVar

from polar import InputError

from .cache import name_of

_Value = TypeVar("_Value")


class Failed(Exception):
    """A job ended in a fault, which the log of its process describes."""


class Outcome(NamedTuple):
    """A job's value, its `InputError`, or `Failed`; and about how many bytes that takes."""

    value: Any
    size: int = 0

    @property
    def failed(self) -> bool:
        return isinstance(self.value, Failed)

    def opened(self) -> Any:
        if isinstance(self.value, InputError | Failed):
            raise type(self.value)(*self.value.args)  # A new one, since threads share this.
        return self.value


class Work(NamedTuple):
    """It always gives the same result. If it cannot be pickled, it stays in its process."""

    name: str
    compute: Callable[[], Any]
    size: Callable[[Any], int]

    def outcome(self) -> Outcome:
        try:
            value = self.compute()
        except InputError as error:
            return Outcome(InputError(str(error)))
        return Outcome(value, self.size(value))


class Shelf(Protocol):
    """Where a process leaves outcomes."""

    def find(self, name: str) -> Outcome | None: ...

    def keep(self, name: str, outcome: Outcome) -> None: ...


SHELF: ContextVar[Shelf] = ContextVar("shelf")


def within(key: object, compute: Callable[[], _Value], size: Callable[[_Value], int]) -> _Value:
    """For a job that needs another's result: that is worked out here and now, unless known."""
    shelf, work = SHELF.get(), Work(name_of(key), compute, size)
    found = shelf.find(work.name)
    if found is None or found.failed:
        shelf.keep(work.name, found := work.outcome())
    value: _Value = found.opened()
    return value
