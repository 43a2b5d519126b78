"""From the page's state to the engine's objects. Each is made when a view first asks for it."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

import numpy as np

import polar
from polar import internal
from polar.base.arrays import Floats
from polar.base.lazy import cached_property
from polar.base.progress import step
from polar.data.records import Objective, Records
from polar.rules import as_rules, check_kept, selected, worded

from ..figures.axes import Axis, axes_of
from ..figures.style import Style
from ..services.container import Services
from ..services.library import SHIPS, DataSet
from ..theme import DARK, LIGHT
from .company import Company
from .state import State
from .viewpoint import Viewpoint

EVEN_WEIGHT = 50.0
_OF_THE_FRONT = ("data", "use", "log", "worst", "rule", "low", "high", "ref", "group")
_STILL = (
    *("data", "columns", "names", "logs", "rules", "rule_texts", "in_use"),
    *("_frame_key", "pooled", "group", "front", "axes"),
)
"""What depends on those keys alone."""
_Value = TypeVar("_Value")


class Context(Viewpoint):
    """What one request is about.

    A list in the state has a place for every objective of the data set, in use or not, so
    that it keeps its meaning when the objectives in use change.
    """

    searching = False
    """Whether rules that nothing keeps yet are something to look for, and no mistake."""

    def __init__(self, services: Services, state: State) -> None:
        self.services = services
        self.state = state

    def moving(self, key: str, index: int | None) -> Callable[[list[str]], list["Context"]]:
        """From some values of a slider to a context for each. They share what work they can."""
        still = {name: getattr(self, name) for name in _STILL if key not in _OF_THE_FRONT}

        def moved(values: list[str]) -> list[Context]:
            batch = [Context(self.services, self.state.changed(key, index, v)) for v in values]
            for each in batch:
                vars(each).update(still, steps=self.steps)
            if key == "w" and len(batch) > 1:
                with suppress(polar.InputError):  # Each position then meets its own fault, if any.
                    self._gather(batch)
            return batch

        return moved

    def _gather(self, batch: list["Context"]) -> None:
        pair = [self.names[m] for m in self.chosen()]
        company = Company(self.front, [each.direction for each in batch], pair, self.resolution)
        for place, each in enumerate(batch):
            each.company, each.place = company, place

    @cached_property
    def data(self) -> DataSet:
        return self.services.library.open(self.state.text("data"))

    @cached_property
    def columns(self) -> list[int]:
        used = self.state.each("use", [1] * len(self.data.samples.names), 0, 1)
        return [column for column, flag in enumerate(used) if flag]

    @property
    def objectives(self) -> list[Objective]:
        """The objectives in use, as the data set has them."""
        return [self._records.objectives[column] for column in self.columns]

    @cached_property
    def names(self) -> list[str]:
        return [objective.name for objective in self.objectives]

    @cached_property
    def logs(self) -> list[bool]:
        defaults = [objective.log for objective in self._records.objectives]
        chosen = self.state.each("log", defaults, 0, 1)
        return [bool(chosen[column]) for column in self.columns]

    @property
    def worst_case(self) -> bool:
        return self.state.flag("worst")

    def each(self, key: str) -> list[float]:
        """The state's number for each objective in use; NaN where it has none."""
        given = self.state.each(key, [math.nan] * len(self.data.samples.names))
        return [given[column] for column in self.columns]

    @cached_property
    def weights(self) -> Floats:
        """(M,) the sliders, from 0 to 100."""
        given = self.state.each("w", [EVEN_WEIGHT] * len(self.data.samples.names), 0, 100)
        return np.array(given)[self.columns]

    @cached_property
    def rules(self) -> dict[str, float]:
        """The limits that must hold, by name. They hold for objectives that are not in use too."""
        names = self.data.samples.names
        given = zip(names, self.state.each("rule", [math.nan] * len(names)), strict=True)
        return {name: limit for name, limit in given if not math.isnan(limit)}

    @cached_property
    def rule_texts(self) -> list[str]:
        return worded(self._records.objectives, as_rules(self.rules, self.data.samples.names))

    @property
    def violation(self) -> str:
        return "violation" if self.data.key in SHIPS else ""

    @cached_property
    def in_use(self) -> polar.Samples:
        whole = self.data.samples
        if len(self.columns) == len(whole.names):
            return whole
        others = {name: limit for name, limit in self.rules.items() if name not in self.names}
        key = ["selection", self._records.digest, self.columns, others]
        return self.services.cache.local(key, lambda: selected(whole, self.names, others), _size)

    @cached_property
    def pooled(self) -> polar.RandomFront:
        def make() -> polar.RandomFront:
            logged = [name for name, log in zip(self.names, self.logs, strict=True) if log]
            return polar.RandomFront(
                internal.with_log(self.in_use, logged),
                bounds=self.bounds,
                reference=self.each("ref"),
                worst_case=self.worst_case,
                rules=self.each("rule"),
            )

        with step(f"Finding the fronts among {len(self._records.values):,} points"):
            front = self.services.cache.local(self._frame_key, make, lambda it: _size(it.samples))
        if not self.searching:
            check_kept(front.samples, self.data.samples, self.rules)
        return front

    @cached_property
    def group(self) -> str:
        """The group shown; empty for all of them pooled."""
        group = self.state.text("group")
        if group and group not in internal.group_labels(self.in_use):
            raise polar.InputError(f'No group "{group}" has values for the objectives in use.')
        return group

    @cached_property
    def front(self) -> polar.RandomFront:
        """The front on show."""
        pooled = self.pooled
        if not self.group:
            return pooled

        def make() -> polar.RandomFront:
            return internal.alike(pooled, internal.group(pooled.samples, self.group))

        return self.remember("front", make, lambda each: _size(each.samples))

    @property
    def bounds(self) -> list[list[float]]:
        return [self.each("low"), self.each("high")]

    def staged(self, front: polar.RandomFront, name: object) -> "Context":
        staged = Context(self.services, self.state)
        staged.pooled, staged._frame_key = front, [self._frame_key, name]
        staged.steps = self.steps
        return staged

    def remember(
        self, key: object, compute: Callable[[], _Value], size: Callable[[_Value], int]
    ) -> _Value:
        """Cache something that depends on the front on show and on `key`, but not the sliders."""
        return self.services.cache.local([self.front_key, key], compute, size)

    @property
    def front_key(self) -> list[object]:
        """What tells the front on show from every other, in a cache."""
        return [self._frame_key, self.group]

    @cached_property
    def axes(self) -> list[Axis]:
        key = [self._frame_key, "axes"]
        return self.services.cache.local(key, lambda: axes_of(self.pooled), lambda _: 0)

    def _wanted(self, key: str) -> str:
        return self.state.text(key)

    @property
    def _usual(self) -> Sequence[str]:
        return self.data.pair

    @property
    def _records(self) -> Records:
        return internal.records(self.data.samples)

    def style(self, plot: str) -> Style:
        """How to draw one plot. The page sends its theme and each plot's width with the state."""
        return Style(
            palette=DARK if self.state.text("theme") == "dark" else LIGHT,
            width=self.state.number(f"width.{plot}", 560, 0, 20_000),
            revision=str(self._frame_key),
        )

    @cached_property
    def _frame_key(self) -> list[object]:
        settings = [self.each(key) for key in ("low", "high", "ref")]
        digest = self._records.digest
        return [digest, self.columns, self.logs, self.worst_case, settings, self.rules]


def _size(samples: polar.Samples) -> int:
    """The records, and at most as much again for the copies that are worked on."""
    return 2 * internal.records(samples).nbytes
