"""From the page's state to the engine's objects. Each is made when a view first asks for it."""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

import polar
from polar import internal
from polar.base.arrays import Floats
from polar.base.lazy import cached_property
from polar.base.side_words import Side
from polar.base.words import plural
from polar.data.records import Objective

from ..figures.axes import Axis, axes_of
from ..figures.style import Style
from ..services.container import Services
from ..services.library import DataSet
from ..theme import DARK, LIGHT
from .state import State

EVEN_WEIGHT = 50.0
_MOST_LENGTHS = 4_000_000
_Value = TypeVar("_Value")


class Context:
    """What one request is about.

    A list in the state has a place for every objective of the data set, in use or not, so
    that it keeps its meaning when the objectives in use change.
    """

    def __init__(self, services: Services, state: State) -> None:
        self.services = services
        self.state = state

    @cached_property
    def data(self) -> DataSet:
        return self.services.library.open(self.state.text("data"))

    @cached_property
    def columns(self) -> list[int]:
        """The places of the objectives in use."""
        used = self.state.each("use", [1] * len(self.data.samples.names), 0, 1)
        return [column for column, flag in enumerate(used) if flag]

    @property
    def objectives(self) -> list[Objective]:
        """The objectives in use, as the data set has them."""
        return [internal.records(self.data.samples).objectives[column] for column in self.columns]

    @cached_property
    def names(self) -> list[str]:
        return [objective.name for objective in self.objectives]

    @cached_property
    def logs(self) -> list[bool]:
        defaults = [objective.log for objective in internal.records(self.data.samples).objectives]
        chosen = self.state.each("log", defaults, 0, 1)
        return [bool(chosen[column]) for column in self.columns]

    @property
    def worst_case(self) -> bool:
        return self.state.flag("worst")

    @property
    def side(self) -> Side:
        """The words for the side of the data that is studied."""
        return Side(self.worst_case)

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
    def in_use(self) -> polar.Samples:
        """Every group's samples, with the objectives in use."""
        whole = self.data.samples
        if len(self.columns) == len(whole.names):
            return whole
        key = ["selection", internal.records(whole).digest, self.columns]
        return self.services.cache.local(key, lambda: whole.select(self.names), _size)

    @cached_property
    def pooled(self) -> polar.RandomFront:
        """The front of every group together. It sets the frame, so groups share their axes."""

        def make() -> polar.RandomFront:
            logged = [name for name, log in zip(self.names, self.logs, strict=True) if log]
            return polar.RandomFront(
                internal.with_log(self.in_use, logged),
                bounds=[self.each("low"), self.each("high")],
                reference=self.each("ref"),
                worst_case=self.worst_case,
            )

        return self.services.cache.local(self._frame_key, make, lambda each: _size(each.samples))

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

    def chosen(self, keys: Sequence[str] = ("x", "y")) -> list[int]:
        """The positions of the objectives on the plot's axes: those in the state, or others."""
        live = [axis.objective.name for axis in self.axes if not axis.constant]
        spare = [name for name in (*self.data.pair, *live, *self.names) if name in self.names]
        wanted = [self.state.text(key) for key in keys]
        names: list[str] = []
        for name in wanted:
            if name not in self.names or name in names:
                name = next(each for each in spare if each not in (*names, *wanted))
            names.append(name)
        return [self.names.index(name) for name in names]

    @cached_property
    def ray(self) -> polar.Section:
        """The section along the sliders' direction."""
        return self.front.slice(self.direction)

    @cached_property
    def curve(self) -> polar.Section:
        """The slice over the chosen pair."""
        pair = [self.names[m] for m in self.chosen()]
        return self.front.slice(self.direction, pair, resolution=self.resolution)

    @property
    def resolution(self) -> int:
        """The steps along a curve: fewer when there are very many samples."""
        return min(201, max(21, _MOST_LENGTHS // len(self.front.samples)))

    @property
    def direction(self) -> Floats:
        """(M,) the weights for the engine. Sliders that are all at 0 are still all equal."""
        return self.weights if self.weights.any() else np.ones_like(self.weights)

    @property
    def sample_noun(self) -> str:
        return internal.records(self.data.samples).sample_noun

    @property
    def sample_nouns(self) -> str:
        return plural(self.sample_noun)

    @property
    def point_noun(self) -> str:
        return internal.records(self.data.samples).point_noun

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
        digest = internal.records(self.data.samples).digest
        return [digest, self.columns, self.logs, self.worst_case, settings]


def _size(samples: polar.Samples) -> int:
    """The records, and at most as much again for the copies that are worked on."""
    return 2 * internal.records(samples).nbytes
