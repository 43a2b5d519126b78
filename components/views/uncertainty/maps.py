"""The two maps: the chance of reaching each point, and of a front being wrong about it.

The edge of the points with a chance of at least p is itself a front, so the colours are filled
fronts, which follow a drag.
"""

from collections.abc import Callable
from operator import methodcaller

import numpy as np
from dash.development.base_component import Component

import polar
from polar import internal
from polar.base.words import percent
from polar.explore.maps import SliceMap, slice_map
from polar.explore.sides import deviating, sides
from polar.statistics.geometry import TIE
from polar.statistics.vorobev import Vorobev

from ...figures.fronts import drawn
from ...figures.heat import Scale
from ...figures.map import Cells, Map, zones
from ...figures.plane import Line, Shape
from ...page.controls import objective_pair, select
from ...page.panel import Panel, Shown
from ...theme import faded
from .hypervolumes import drawn_line

_STEPS = 10
_LABELLED = {0.1: 0.84, 0.5: 0.72, 0.9: 0.6}
"""The contours that are labelled, and how far along each."""
_CENTRES = {"mean": "the mean", "median": "the median", "vorobev": "the Vorob’ev front"}


class _MapPanel(Panel):
    def centres(self) -> list[Line]:
        """The mean, the median and, once it is known, the Vorob'ev front."""
        curve, palette, lines = self.context.curve, self.style.palette, [self.mean_line()]
        if len(curve.lengths) > 1:
            dotted = {"color": palette.ink, "width": 1.75, "dash": "2px,3px"}
            lines.append(Line("median", "Median", curve.quantile(0.5), dotted))
            if isinstance(vorobev := self.vorobev(), Vorobev):
                dashed = {"color": palette.sure, "width": 2, "dash": "7px,4px"}
                lines.append(Line("vorobev", "Vorob’ev", curve.attained(vorobev.share), dashed))
        return lines

    def vorobev(self) -> Vorobev | str:
        compute = self.context.front.vorobev
        return self.slowly("the Vorob’ev front", compute, lambda each: each.levels.nbytes)

    def grid(self) -> SliceMap:
        context, pair = self.context, self.context.chosen()
        corners = np.array([[context.axes[m].near, context.axes[m].far] for m in pair]).T
        names = [context.names[m] for m in pair]
        return slice_map(context.front, context.direction, names, window=corners)


class Chance(_MapPanel):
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
            f"The stronger the blue, the more {self.nouns} have a {self.context.point_noun} at "
            f"least that {self.side.good}. Hover for {others}."
        )

    def content(self) -> Shown:
        curve, palette = self.context.curve, self.style.palette
        fronts = [curve.attained(step / _STEPS) for step in range(_STEPS)]
        reference = polar.Surface(internal.frame(curve), curve.directions[:1], np.zeros(1))
        areas, colours = zones([(reference, front) for front in fronts], palette.band)
        thin = {"color": faded(palette.mean, 0.45), "width": 0.8}
        several = len(curve.lengths) > 1
        contours = [
            Line(f"contour{at}", f"Reached in {percent(share)}", curve.attained(share), thin, False)
            for at, share in enumerate(_LABELLED if several else ())
        ]
        labels = [self._labels()] if several else []
        lines = [*contours, *self.centres(), *drawn_line(self)]
        ticks = {share: percent(share) for share in (0, 0.25, 0.5, 0.75, 1)}
        scale = Scale("Chance of reaching", 0, 1, colours, ticks)
        plane = self.plane(lines, areas, labels=labels)
        return Shown(self._finding(), Map(plane, self._cells, scale, painted=True))

    def key(self) -> dict[str, str]:
        """What each mark means, for this data."""
        noun, nouns = self.noun, self.nouns
        vorobev = self.vorobev()
        if isinstance(vorobev, str):
            third = vorobev
        else:
            third = (
                f"Reached in {percent(vorobev.share)} of {nouns}: the surest contour that "
                f"encloses as much as a {noun}’s front does on average."
            )
            if vorobev.hypervolume:
                about = "about " if vorobev.deviation_error else ""
                gap = percent(vorobev.deviation / vorobev.hypervolume)
                third += f" A {noun} typically differs from it by {about}{gap} of that volume."
        ray = self.context.ray
        sure, lucky = ray.attained(0.9), ray.attained(0.1)
        how = "across" if _apart(sure, lucky) else "in one step, at"
        contours = (
            f"At your priorities, the chance falls from 90% to 10% {how} {self.span(sure, lucky)}."
        )
        if not sure.reached[0]:
            reaching = percent(float(np.mean(ray.lengths > 0)))
            contours = f"No point has a chance above {reaching}: the other {nouns} reach nothing."
        return {
            "ring-key": "The mean, where the sliders point. Click the map to move it.",
            "contours-key": contours,
            "mean-key": f"How far the {nouns} get on average, for each choice of priorities.",
            "median-key": f"At each place, the middle one of the {nouns}’ fronts.",
            "vorobev-key": third,
        }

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
            "text": list(map(percent, _LABELLED)),
            "textposition": "middle center",
            "textfont": {"size": 11, "weight": 600, "color": palette.ink, "shadow": halo},
        }
        return Shape("levels", np.array(points), parts)

    def _finding(self) -> str:
        ray, point = self.context.ray, self.context.point_noun
        mean, reaches = ray.mean(), self.side.reaches
        limits = self.limits(mean, sure=True)
        if len(ray.lengths) == 1:
            return (
                f"With one {self.noun}, each point is either reached or not: odds need at least "
                f"two. At your priorities, some {point} {reaches} {limits}."
            )
        share = percent(1 - float(sides(ray, mean).short[0]))
        return f"In {share} of {self.nouns}, some {point} {reaches} the mean: {limits}."


class Deviation(_MapPanel):
    name = "deviation"
    title = "Chance of deviating"
    needs_two = "A chance of deviating"

    def tools(self) -> list[Component]:
        return [select("from", "from", _CENTRES)]

    def controls(self) -> dict[str, object]:
        return {"from": self._centre}

    def guide(self) -> str:
        return (
            f"The stronger the colour, the more often {_CENTRES[self._centre]} is wrong about "
            f"whether a {self.noun} reaches that point."
        )

    def content(self) -> Shown:
        curve = self.context.curve
        statistic = self._statistic()
        if isinstance(statistic, str):
            return Shown(statistic)
        centre, here = statistic(curve), statistic(self.context.ray)
        shares = [step / _STEPS / 2 for step in range(_STEPS)]
        edges = [deviating(curve, centre, share) for share in shares]
        areas, colours = zones(edges, self.style.palette.point)
        ticks = {0: "0%", 0.1: "10%", 0.2: "20%", 0.3: "30%", 0.4: "40%", 0.5: "50%+"}
        scale = Scale("Chance of deviating", 0, 0.5, colours, ticks)

        def cells() -> Cells:
            grid = self.grid()
            return Cells(grid.xs, grid.ys, grid.deviation(centre), grid)

        plane = self.plane(self.centres(), areas, here=here)
        return Shown(self._finding(here), Map(plane, cells, scale, painted=True))

    @property
    def _centre(self) -> str:
        chosen = self.context.state.text("from", "mean")
        if chosen not in _CENTRES:
            raise polar.InputError(
                f'The link has "{chosen}" for "from". Make it one of: {", ".join(_CENTRES)}.'
            )
        return chosen

    def _statistic(self) -> Callable[[polar.Section], polar.Surface] | str:
        if self._centre != "vorobev":
            return methodcaller("mean") if self._centre == "mean" else methodcaller("quantile", 0.5)
        vorobev = self.vorobev()
        return vorobev if isinstance(vorobev, str) else methodcaller("attained", vorobev.share)

    def _finding(self, here: polar.Surface) -> str:
        ray = self.context.ray
        short, beyond = (percent(share[0]) for share in sides(ray, here))
        less, more = self.side.fall_short, self.side.pass_it
        edges = deviating(ray, here, 0.1)
        extent = f"10% or more across {self.span(*edges)}" if _apart(*edges) else "below 10% there"
        return (
            f"At your priorities, {short} of {self.nouns} {less} {_CENTRES[self._centre]} "
            f"and {beyond} {more}. The chance of deviating is {extent}."
        )


def _apart(inner: polar.Surface, outer: polar.Surface) -> bool:
    """Whether there is more than rounding between two points of one ray."""
    return bool(outer.lengths[0] > inner.lengths[0] * (1 + TIE))
