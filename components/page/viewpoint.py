"""A front and a way of looking at it: all that a figure needs, on the page or in a notebook."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import TypeVar

import numpy as np

import polar
from polar import internal
from polar.base.arrays import Floats
from polar.base.lazy import cached_property
from polar.base.side_words import Side
from polar.base.words import plural
from polar.data.records import Records
from polar.rules import worded

from ..figures.axes import Axis
from ..figures.style import Style
from .company import Company
from .state import State

_MOST_LENGTHS = 4_000_000
_Value = TypeVar("_Value")


class Viewpoint(ABC):
    """The page's `Context` takes it from a link, and `plot` from its arguments."""

    state = State({})
    """The controls of single panels. Without a page, each has its default."""

    steps = 201
    """The most steps along a curve."""

    company: Company | None = None
    """Other priorities whose sections are worked out with these, which are at a `place` there."""
    place = 0

    @property
    @abstractmethod
    def front(self) -> polar.RandomFront:
        """The front on show."""

    @property
    @abstractmethod
    def weights(self) -> Floats:
        """(M,) the priorities."""

    @property
    @abstractmethod
    def axes(self) -> list[Axis]:
        """One for each objective in use."""

    @abstractmethod
    def style(self, plot: str) -> Style:
        """How to draw one plot."""

    @abstractmethod
    def _wanted(self, key: str) -> str:
        """The objective that is asked for on the axis "x", "y" or "z", if any."""

    @property
    def _usual(self) -> Sequence[str]:
        """The objectives to put on the axes before others."""
        return ()

    @property
    def _records(self) -> Records:
        return internal.records(self.front.samples)

    @property
    def pooled(self) -> polar.RandomFront:
        """The front of every group together. It sets the frame, so groups share their axes."""
        return self.front

    @property
    def in_use(self) -> polar.Samples:
        """Every group's samples, with the objectives in use, but before the rules on those."""
        return internal.given(self.pooled)

    @property
    def bounds(self) -> list[list[float]]:
        """(2, M) the bounds that the user has chosen; NaN where they are left to the data."""
        bounds = self.pooled.bounds
        return list(np.where(bounds == internal.extent(self.pooled), np.nan, bounds).tolist())

    @abstractmethod
    def staged(self, front: polar.RandomFront, name: object) -> "Viewpoint":
        """The same way of looking, at another front, which a plain `name` tells from the rest."""

    def remember(
        self, key: object, compute: Callable[[], _Value], size: Callable[[_Value], int]
    ) -> _Value:
        """Something that depends on the front on show and on `key`, but not on the priorities."""
        return compute()

    @cached_property
    def names(self) -> list[str]:
        return list(self.front.samples.names)

    @property
    def columns(self) -> list[int]:
        """The places of the objectives in use, among those of the data set."""
        return list(range(len(self.names)))

    @property
    def worst_case(self) -> bool:
        return self.front.worst_case

    @property
    def side(self) -> Side:
        """The words for the side of the data that is studied."""
        return Side(self.worst_case)

    @property
    def group(self) -> str:
        """The group shown; empty for all of them pooled."""
        return ""

    @cached_property
    def rule_texts(self) -> list[str]:
        """Each rule that holds, as in "violation ≤ 0"."""
        return worded(self._records.objectives, self.front.rules)

    @property
    def violation(self) -> str:
        """The objective that is 0 for a legal design, in an example that has one."""
        return ""

    def chosen(self, keys: Sequence[str] = ("x", "y")) -> list[int]:
        """The positions of the objectives on the plot's axes: those asked for, or others."""
        live = [axis.objective.name for axis in self.axes if not axis.constant]
        spare = [name for name in (*self._usual, *live, *self.names) if name in self.names]
        wanted = [self._wanted(key) for key in keys]
        names: list[str] = []
        for name in wanted:
            if name not in self.names or name in names:
                name = next(each for each in spare if each not in (*names, *wanted))
            names.append(name)
        return [self.names.index(name) for name in names]

    @cached_property
    def ray(self) -> polar.Section:
        """The section along the sliders' direction."""
        if self.company:
            return self.company.rays[self.place]
        return self.front.slice(self.direction)

    @cached_property
    def curve(self) -> polar.Section:
        """The slice over the chosen pair."""
        if self.company:
            return self.company.curves[self.place]
        pair = [self.names[m] for m in self.chosen()]
        return self.front.slice(self.direction, pair, resolution=self.resolution)

    @property
    def resolution(self) -> int:
        """The steps along a curve: fewer when there are very many samples."""
        return min(self.steps, max(21, _MOST_LENGTHS // len(self.front.samples)))

    @property
    def direction(self) -> Floats:
        """(M,) the weights for the engine. Sliders that are all at 0 are still all equal."""
        return self.weights if self.weights.any() else np.ones_like(self.weights)

    @property
    def sample_noun(self) -> str:
        return self._records.sample_noun

    @property
    def sample_nouns(self) -> str:
        return plural(self.sample_noun)

    @property
    def point_noun(self) -> str:
        return self._records.point_noun
