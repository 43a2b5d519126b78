"""What every part of the Compare view works from: the groups, the chosen two, and their maps."""

import math
from collections.abc import Sequence
from copy import copy
from typing import NamedTuple

import numpy as np

from polar import InputError, RandomFront, internal
from polar.base.lazy import cached_property
from polar.base.words import percent
from polar.comparing.changes import Change, Maps
from polar.comparing.comparison import Comparison, Difference
from polar.comparing.groups import in_order, periods, split
from polar.comparing.instances import Row
from polar.comparing.leads import Leads, leads, specialists
from polar.comparing.standings import Standings

from ...figures.axes import Axis
from ...figures.heat import Scale
from ...figures.style import plain, shortened
from ...page.panel import Host
from ...theme import GROUP_COLOURS, faded
from .group_plots import Look, looks

_SHADES = 7


class Duel(NamedTuple):
    """The chosen two, set against each other."""

    test: Difference
    leads: Leads
    instances: Sequence[Row]


class Ranked(NamedTuple):
    """All the groups in order, and the sentence on which is best where."""

    standings: Standings
    specialists: str


class Study:
    """The comparison that one request is about. The data has at least two groups."""

    def __init__(self, view: Host, comparison: Comparison | None = None) -> None:
        self.view, self.context = view, view.context
        if comparison:
            self.comparison = comparison
        self.palette = self.context.style("").palette
        samples, state = self.context.in_use, self.context.state
        every = list(dict.fromkeys(internal.records(samples).sample_groups))
        self.ordered = in_order(internal.group_labels(samples)) is not None
        self.groups = in_order(internal.group_labels(samples)) or list(
            internal.group_labels(samples)
        )
        self.order = in_order(every) or every
        """With the groups that lack some objective altogether, for a map may not need it."""
        self.cuts = self.groups[:-1] if len(self.groups) > 2 and in_order(every) else []
        self.last = state.text("after") if state.text("after") in self.cuts else ""
        """The last group of "before", when that is set against "after"."""
        self.labels = list(periods(self.order, self.last)) if self.last else self.groups
        """The groups on show."""
        self.paired = state.flag("paired") and not self.last
        self.instances = internal.instances(self.comparison)
        """The front of each instance, if there are several."""
        self.instance = state.text("instance") if state.text("instance") in self.instances else ""
        """The one on the map, or empty for all."""
        self._stage: list[str] = []
        if self.instances:
            self._put(internal.pooled(self.comparison), "")

    def _put(self, front: RandomFront, instance: str) -> None:
        self._stage = [self.last, instance]
        self.context = self.view.context.staged(front, self._stage)

    @cached_property
    def mapped(self) -> "Study":
        """What the map of the difference is of: this, or else the chosen instance alone."""
        front = self.instances.get(self.instance)
        if not front or not {*self.chosen} <= {*internal.group_labels(front.samples)}:
            return self
        own = copy(self)
        own.comparison = self.view.context.remember(
            ["instance", self.instance, self.last],
            lambda: Comparison(front),
            lambda _: 2 * internal.records(front.samples).nbytes,
        )
        own._put(front, self.instance)
        return own

    @cached_property
    def comparison(self) -> Comparison:
        context, last = self.view.context, self.last
        return context.remember(
            ["comparison", self.paired, last],
            lambda: Comparison(
                split(context.pooled, last) if last else context.pooled, paired=self.paired
            ),
            lambda _: (8 if last else 6) * internal.records(context.in_use).nbytes,
        )

    @cached_property
    def chosen(self) -> tuple[str, str]:
        """The two groups in the state; by default the first two, or the first and last in time."""
        labels = self.labels
        spare = [labels[0], labels[-1 if self.ordered else 1]]
        first, second = (self.context.state.text(key) for key in ("first", "second"))
        if first not in labels:
            first = next(label for label in spare if label != second)
        if second not in labels or second == first:
            second = next(label for label in spare[::-1] if label != first)
        return first, second

    @cached_property
    def looks(self) -> dict[str, Look]:
        return looks(self.labels, self.chosen, self.palette, ordered=self.ordered)

    @property
    def sides(self) -> list[str]:
        """The colours for where the first of the chosen is better, and where the second is."""
        if len(self.looks) == 2:
            return [self.looks[label].colour for label in self.chosen]
        return [GROUP_COLOURS[self.palette].worse, GROUP_COLOURS[self.palette].better]

    @property
    def pair(self) -> list[str]:
        return [self.context.names[m] for m in self.context.chosen()]

    @property
    def largest(self) -> float:
        return max(float(self.context.weights.max()), 50)

    @cached_property
    def duel(self) -> Duel | None:
        comparison, chosen = self.comparison, self.chosen
        alone = 8 * len(self.context.in_use) * len(self.context.names)

        def work() -> Duel:
            test = comparison.test(*chosen)
            return Duel(test, leads(comparison, test), internal.by_instance(test))

        return self.view.later(
            "the test",
            work,
            lambda found: 3 * found.test.directions.nbytes + alone,
            key=[chosen, self.paired, self.last],
        )

    @property
    def test(self) -> Difference | None:
        return self.duel.test if self.duel else None

    @cached_property
    def ranked(self) -> Ranked | None:
        comparison = self.comparison
        return self.view.later(
            "the ranking",
            lambda: Ranked(comparison.ranking, specialists(comparison)),
            lambda _: 0,
            key=[self.paired, self.last],
        )

    @property
    def ranking(self) -> Standings | None:
        return self.ranked.standings if self.ranked else None

    def maps(self, pair: Sequence[str]) -> Maps | str:
        """The groups' maps over two objectives, or a sentence on why they are not there."""
        context = self.context
        front = internal.pooled(self.comparison)
        bounds = front.bounds if self._stage else context.bounds
        try:
            maps = self.view.later(
                "the maps",
                lambda: Maps(
                    front.samples,
                    pair,
                    worst_case=front.worst_case,
                    bounds=bounds,
                    rules=front.rules,
                ),
                lambda found: found.nbytes,
                key=[pair, self.last, self._stage],
            )
        except InputError as error:  # The rows that come back for a pair may not suit the frame.
            return str(error)
        if maps is None:
            return "Working out the maps…"
        for name, live in zip(pair, internal.frame(maps.front).live, strict=True):
            if not live:
                return f"There is no map, because {shortened(name, 40)} never varies."
        return maps


def map_axes(maps: Maps) -> list[Axis]:
    """The axes of the grid, which ends at the bounds."""
    frame = internal.frame(maps.front)
    ends = np.where(frame.orientation.signs > 0, frame.bounds, frame.bounds[::-1]).T.tolist()
    return [
        Axis(objective, near, far, maps.front.worst_case)
        for objective, (near, far) in zip(frame.objectives, ends, strict=True)
    ]


def signed_scale(
    title: str, changes: Sequence[Change], colours: Sequence[str], ends: Sequence[str]
) -> Scale:
    """A scale for the changes' gains, clear at 0, with a colour and a word for each sign."""
    limit = max(math.ceil(10 * max(abs(each.gain).max() for each in changes) - 1e-9), 1) / 10
    low, high = ([faded(each, n / _SHADES) for n in range(1, _SHADES + 1)] for each in colours)
    worse, better = (plain(end) for end in ends)
    ticks = {
        -limit: f"{percent(limit)}<br>{worse}",
        0: "same",
        limit: f"{better}<br>{percent(limit)}",
    }
    return Scale(title, -limit, limit, [*low[::-1], faded(colours[0], 0), *high], ticks)
