"""The fitted return levels with the answer's band, beside those that the data shows."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from dash.development.base_component import Component

import polar
from polar import internal
from polar.base.lazy import cached_property
from polar.extremes.cautions import VISIBLE, dents
from polar.extremes.fit import Band, Fit

from ...figures.axes import Axis
from ...figures.plane import Line, Shape, between
from ...page.controls import objective_pair, switch
from ...page.panel import Shown
from ...theme import faded
from .panel import StudyPanel

_CLOSE_UP = "rare-close"
_CLOSEST = 0.1
"""Half the least width of the close-up, in the frame; a narrower one would show few directions."""
_BAND = "95% range"
_LEVELS = 3
_LEAST_AMOUNT = 5


class _Bands(NamedTuple):
    curve: Band
    ray: Band


class Levels(StudyPanel):
    name = "levels"
    title = "Rare fronts"

    def tools(self) -> list[Component]:
        return [*objective_pair(self.context.names), switch("Close-up", _CLOSE_UP)]

    def controls(self) -> dict[str, object]:
        names = [self.context.names[m] for m in self.context.chosen()]
        return dict(zip("xy", names, strict=True))

    def guide(self) -> str:
        return (
            "The ring is the answer. Each point is that rare by itself, not the curve as a whole."
        )

    def content(self) -> Shown:
        study, palette, curve = self.study, self.style.palette, self.context.curve
        dotted = {"color": palette.ink, "width": 1.25, "dash": "2px,3px"}
        fitted, seen = [], []
        for at, amount in enumerate(self._amounts):
            name, period = study.name(amount), study.period(amount)
            colour = faded(palette.band, 1.2 - 0.3 * at) if at else palette.mean
            line = {"color": colour, "width": 1.75 if at else 2.75}
            fitted.append(Line(f"level{at}", name, study.curve.return_level(period), line))
            if period <= study.total:
                front = curve.attained(1 / period)
                seen.append(Line(f"seen{at}", f"{name}, in the data", front, dotted, False))
        level = fitted[0].surface
        red = {"mode": "markers", "marker": {"size": 5, "color": palette.danger}}
        faults = Shape(
            "invalid", level.points[dents(level) >= VISIBLE], red | {"name": "Uneven here"}
        )
        marks = [*([self.legend("seen", "In the data", dotted)] if seen else []), faults]
        lines = [*self._edges(), *fitted, *seen, self.record_line()]
        plane = self.plane(lines, self._areas(), labels=marks, here=self.study.here)
        close = self.context.state.flag(_CLOSE_UP)
        return Shown("", replace(plane, axes=self._around_the_ring()) if close else plane)

    def _edges(self) -> list[Line]:
        """The main band's edges, unseen, for the pointer and the spreadsheet."""
        name = self.study.name(self.study.amount)
        edges = zip(self.edges, self._bands.curve, strict=True) if self._bands else ()
        return [
            Line(side, f"{name}, band’s {side} edge", edge, {"width": 0}, False)
            for side, edge in edges
        ]

    def _areas(self) -> list[Shape]:
        """The band. Until it is known it is empty, which clears it during a drag."""
        edges = [np.empty((0, len(self.context.axes)))] * 2
        if self._bands:
            edges = [each.points for each in self._bands.curve]
        band = between("band0", edges[0], edges[1], faded(self.style.palette.band, 0.2), _BAND)
        band.parts["legendrank"] = 1_001
        return [band]

    def _around_the_ring(self) -> list[Axis]:
        ray, axes = self.context.ray, list(self.study.axes)
        here = self.study.here.lengths[0]
        lengths = [here, ray.quantile(0.9).lengths[0], ray.quantile(1).lengths[0]]
        half, centre = max(2 * float(np.ptp(lengths)), _CLOSEST), here * ray.directions[0]
        near, far = (
            internal.frame(ray).outward(np.maximum([centre - half, centre + half], 0)).tolist()
        )
        for m in self.context.chosen():
            if np.isfinite(far[m]) and (far[m] or not axes[m].objective.log):
                axes[m] = replace(axes[m], near=near[m], far=far[m])
        return axes

    @property
    def band_here(self) -> Band | None:
        """The band at the sliders' priorities, once it is known."""
        return self._bands.ray if self._bands else None

    @cached_property
    def _amounts(self) -> list[float]:
        """The number asked about, and its tenth and hundredth for scale."""
        study = self.study
        least = max(_LEAST_AMOUNT, 2 * internal.tails(study.ray).block)
        lesser = (round(study.amount / 10**power) for power in range(1, _LEVELS))
        return [study.amount, *(each for each in lesser if each >= least)]

    @cached_property
    def _bands(self) -> _Bands | None:
        study, context = self.study, self.context
        curve, ray, period = study.curve, study.ray, study.period(study.amount)

        def compute() -> _Bands:
            return _Bands(_band(curve, period), _band(ray, period))

        key = [context.direction.tolist(), context.chosen(), study.method, period]
        found = self.slowly("the bands", compute, lambda _: 200_000, key)
        return None if isinstance(found, str) else found


def _band(fit: Fit, period: float) -> Band:
    """Cut loose from the front, so that a cached band does not keep it."""
    edges = fit.band(period)
    return Band(
        *(polar.Surface(internal.frame(each), each.directions, each.lengths) for each in edges)
    )
