"""The map of the chance of reaching each point.

The edge of the points with a chance of at least p is itself a front, so the colours are filled
fronts, which follow a drag.
"""

import numpy as np
from dash.development.base_component import Component

import polar
from polar import internal
from polar.base.words import percent
from polar.explore.maps import SliceMap, slice_map
from polar.explore.sides import sides
from polar.statistics.geometry import TIE
from polar.statistics.levels import Level, share_of

from ...figures.fronts import drawn
from ...figures.heat import Scale
from ...figures.map import Cells, Map, zones
from ...figures.plane import Line, Shape
from ...page.controls import objective_pair
from ...page.panel import Shown
from ...theme import faded
from .hypervolumes import drawn_line
from .panel import SamplesPanel

STEPS = 10
_LUCKY = 0.1
_LABELLED = {0.1: 0.84, 0.5: 0.72, 0.9: 0.6}
"""The contours that are labelled, and how far along each."""


class MapPanel(SamplesPanel):
    def grid(self) -> SliceMap:
        context, pair = self.context, self.context.chosen()
        corners = np.array([[context.axes[m].near, context.axes[m].far] for m in pair]).T
        names = [context.names[m] for m in pair]
        return slice_map(context.front, context.direction, names, window=corners)


class Chance(MapPanel):
    name = "chance"
    title = "Chance of reaching"

    def tools(self) -> list[Component]:
        return objective_pair(self.context.names)

    def controls(self) -> dict[str, object]:
        names = [self.context.names[m] for m in self.context.chosen()]
        return dict(zip("xy", names, strict=True))

    def guide(self) -> str:
        others = "the other objectives" if len(self.context.names) > 2 else "the numbers"
        return (
            f"The stronger the blue, the more {self.nouns} have some {self.context.point_noun} at "
            f"least that {self.side.good}. Hover for {others}; click to move the ring of your "
            "priorities."
        )

    def content(self) -> Shown:
        curve, palette = self.context.curve, self.style.palette
        fronts = [curve.attained(step / STEPS) for step in range(STEPS)]
        reference = polar.Surface(internal.frame(curve), curve.directions[:1], np.zeros(1))
        areas, colours = zones([(reference, front) for front in fronts], palette.band)
        several = self.total > 1
        lines = [*(self._levels() if several else ()), self.mean_line(), *drawn_line(self)]
        ticks = {share: percent(share) for share in (0, 0.25, 0.5, 0.75, 1)}
        scale = Scale("Chance of reaching", 0, 1, colours, ticks)
        plane = self.plane(lines, areas, labels=[self._labels()] if several else [])
        return Shown(self._finding(), Map(plane, self._cells, scale, painted=True))

    def detail(self) -> str:
        """What the first level promises of a new sample, and where the mean lies."""
        ray, parts = self.context.ray, []
        if self.total == 1:
            return ""
        if ray.attained(self.share).reached[0]:
            parts.append(Level.of(self.share, self.total).promise(self.noun, self._does_the_first))
        mean = ray.mean()
        often = self.some(1 - float(sides(ray, mean).short[0]))
        parts.append(
            f"The mean is an average, not one {self.context.point_noun}: in {often}, one "
            f"{self.side.reaches} {self.limits(mean, sure=True)}."
        )
        return " ".join(parts)

    @property
    def _does_the_first(self) -> str:
        ray = self.context.ray
        two = apart(ray.attained(self.share), ray.attained(_LUCKY))
        return f"{self.side.reaches} the first" if two else self.side.does_so

    def _levels(self) -> list[Line]:
        curve, palette, share = self.context.curve, self.style.palette, self.share
        thin = {"color": faded(palette.mean, 0.45), "width": 0.8}
        lines = [
            Line(f"contour{at}", self._reached_in(each), curve.attained(each), thin, False)
            for at, each in enumerate(_LABELLED)
        ]
        dashed = {"color": palette.sure, "width": 2, "dash": "6px,4px"}
        lines.append(Line("sure", self._reached_in(share), curve.attained(share), dashed))
        if self.fixed:
            name = f"One fixed {self.context.point_noun}, in {share_of(share, self.total)}"
            solid = {"color": palette.point, "width": 2.5}
            lines.append(Line("committed", name, curve.committed(share), solid))
        return lines

    def _reached_in(self, share: float) -> str:
        return f"Reached in {share_of(share, self.total)}"

    def _cells(self) -> Cells:
        grid = self.grid()
        return Cells(grid.xs, grid.ys, grid.probability, grid)

    def _labels(self) -> Shape:
        curve, palette = self.context.curve, self.style.palette
        last = len(curve.directions) - 1
        points = [drawn(curve.attained(share))[round(at * last)] for share, at in _LABELLED.items()]
        halo = ", ".join([f"0 0 2px {palette.card}"] * 6)
        parts = {
            "mode": "text",
            "text": [share_of(share, self.total) for share in _LABELLED],
            "textposition": "middle center",
            "textfont": {"size": 11, "weight": 600, "color": palette.ink, "shadow": halo},
        }
        return Shape("levels", np.array(points), parts)

    def _finding(self) -> str:
        ray, point, reaches = self.context.ray, self.context.point_noun, self.side.reaches
        sure, lucky = ray.attained(self.share), ray.attained(_LUCKY)
        if self.total == 1:
            return (
                f"With one {self.noun}, each point is either reached or not: odds need at least "
                f"two. At your priorities, some {point} {reaches} {self.limits(sure, sure=True)}."
            )
        often, seldom = (self.some(1 - float(sides(ray, each).short[0])) for each in (sure, lucky))
        first = f"In {often}, some {point} {reaches} {self.limits(sure, sure=True)}."
        if not sure.reached[0]:
            reaching = self.some(float(np.mean(ray.lengths > 0)))
            first = f"Only {reaching} have a {point} that {self.side.beats} the reference."
        if not apart(sure, lucky):
            return first
        return f"{first} In just {seldom}, one {reaches} {self.limits(lucky, sure=True)}."


def apart(inner: polar.Surface, outer: polar.Surface) -> bool:
    """Whether there is more than rounding between two points of one ray."""
    return bool(outer.lengths[0] > inner.lengths[0] * (1 + TIE))
