"""The role of each column, as the user gives it and as it is then guessed."""

from collections.abc import Iterator
from contextlib import contextmanager
from re import Pattern

import numpy as np

from ...base.arrays import Indices
from .. import vocabulary
from ..errors import ReadError
from ..labels import Labels, combined, occurrences
from ..options import ROLE_OPTIONS, Options, Role
from ..vocabulary import means
from .pool import Pool

_MAY_SHARE = (
    {Role.SAMPLE, Role.GROUP, Role.INSTANCE, Role.DESIGN, Role.INPUT, Role.FACTOR, Role.TIME},
    {Role.OBJECTIVE, Role.CONSTRAINT},
    {Role.INPUT, Role.CONSTRAINT},
)


class Plan:
    """The columns in each role, with the notes on those that were guessed.

    A question that only the user can settle is kept in `error` while the guessing goes on,
    so that there is always a whole plan to show.
    """

    def __init__(self, pool: Pool, options: Options) -> None:
        self.pool, self.options = pool, options
        self.columns: dict[Role, list[str]] = {role: [] for role in Role}
        self.notes: list[str] = []
        self.error: ReadError | None = None
        self.doubts: list[ReadError] = []
        if options.design:
            pool.add("repeat", self._repeats)
        if options.factors:
            pool.add("scenario", self._scenarios)
        for role, option in ROLE_OPTIONS.items():
            for name in options.columns(role) or ():
                with self.step():
                    self._give(pool.find(name, option), role)
        if pool.time and self.is_open(Role.TIME):
            self.columns[Role.TIME].append(pool.time)

    @contextmanager
    def step(self) -> Iterator[None]:
        """Keep the first error, and go on."""
        try:
            yield
        except ReadError as error:
            self.error = self.error or error

    def doubt(self, question: ReadError) -> None:
        """Ask a question whose answer is probably the present reading."""
        self.doubts.append(question)
        self.notes.append(str(question))

    @property
    def above(self) -> list[str]:
        """The columns within whose combinations the samples are named."""
        return self.columns[Role.GROUP] + self.columns[Role.INSTANCE]

    @property
    def keys(self) -> list[str]:
        """The columns whose combinations are the samples."""
        return list(dict.fromkeys(self.above + self.columns[Role.SAMPLE]))

    def measured(self) -> list[str]:
        """The free columns of numbers whose names are not those of labels or inputs."""
        return [name for name in self.numeric() if not means(vocabulary.INPUT, name)]

    def numeric(self) -> list[str]:
        """The free columns of numbers that are not labels."""
        return [it for it in self.free() if self.pool.is_numeric(it) and not self.is_label(it)]

    def is_label(self, name: str) -> bool:
        if means(vocabulary.INDEX, name) or means(vocabulary.PROCESS, name):
            return True
        return any(means(each, name) for each in vocabulary.LABELS) and self.pool.is_whole(name)

    def is_open(self, role: Role) -> bool:
        """Whether the user has left this role to be guessed."""
        return self.options.columns(role) is None

    def role(self, name: str) -> Role | None:
        return next((role for role in Role if name in self.columns[role]), None)

    def free(self, pattern: Pattern[str] | None = None) -> list[str]:
        """The columns that neither the user, their format nor a guess has given a role."""
        taken = {name for names in self.columns.values() for name in names}
        return [
            name
            for name in self.pool.columns
            if name not in taken
            and not self.pool.declared(name)
            and not self.pool.is_empty(name)
            and (pattern is None or means(pattern, name))
        ]

    def declared(self, role: Role) -> list[str]:
        """The columns that their format gives this role, and that have none yet."""
        pool = self.pool
        return [
            name for name in pool.columns if pool.declared(name) is role and not self.role(name)
        ]

    def added(self, *kinds: str) -> list[str]:
        """The added columns of these kinds that a guess may use."""
        names = [self.pool.added[kind] for kind in kinds if kind in self.pool.added]
        taken = self.columns[Role.IGNORED] + self.columns[Role.DESIGN] + self.columns[Role.INSTANCE]
        return [name for name in names if name not in taken]

    def _repeats(self) -> Labels:
        """Which of its design's rows each row is."""
        others = [
            name for name in self.above + self.columns[Role.DESIGN] if name in self.pool.columns
        ]
        return _counted(occurrences(self.pool.labels(*others).codes))

    def _scenarios(self) -> Labels:
        """A number for each combination of the factors."""
        names = [name for name in self.columns[Role.FACTOR] if name in self.pool.columns]
        parts = [np.unique(self.pool.values(name), return_inverse=True)[1] for name in names]
        return _counted(combined(parts, self.pool.size))

    def _give(self, name: str, role: Role) -> None:
        option = ROLE_OPTIONS[role]
        if name not in self.pool.columns and role in (Role.OBJECTIVE, Role.CONSTRAINT, Role.TIME):
            raise ReadError(
                f'"{name}" only labels the rows, so it cannot be in the "{option}" option. '
                "Name a column of the data.",
                option,
                kind="option",
                column=name,
            )
        if other := self.role(name):
            if other is role:
                raise ReadError(
                    f'"{name}" is named twice in "{option}". Name it once.',
                    option,
                    kind="option",
                    column=name,
                )
            if not any({role, other} <= each for each in _MAY_SHARE):
                raise ReadError(
                    f'"{name}" is named in both the "{ROLE_OPTIONS[other]}" and the "{option}" '
                    "option. Leave it in one.",
                    option,
                    kind="option",
                    column=name,
                )
        self.columns[role].append(name)


def _counted(codes: Indices) -> Labels:
    return Labels(codes, [str(n + 1) for n in range(codes.max() + 1)])
