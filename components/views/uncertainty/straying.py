"""How far single samples stray from an average front: as a map, and as standard deviations."""

from collections.abc import Callable
from functools import partial
from operator import methodcaller

import numpy as np
from dash.development.base_component import Component

import polar
from polar import internal
from polar.base.lazy import cached_property
from polar.base.words import percent
from polar.explore.sides import deviating, sides
from polar.statistics.vorobev import Vorobev

from ...figures.heat import Scale
from ...figures.map import Cells, Map, zones
from ...figures.plane import Line, Shape
from ...figures.plot import Table
from ...page.controls import select
from ...page.panel import Shown
from .maps import STEPS, MapPanel, apart

_CENTRES = {"mean": "the mean", "median": "the median", "vorobev": "the Vorob’ev front"}
_BETAS = (0.5, 1, 1.5, 2, 3)


class Deviation(MapPanel):
    name = "deviation"
    title = "Straying"
    needs_two = "A measure of straying"

    def tools(self) -> list[Component]:
        options = {f"{beta:g}": f"Mean {_deviations(beta)}" for beta in _BETAS}
        return [
            select("from", "from", _CENTRES),
            select("Standard deviations", "beta", options, quiet=True),
        ]

    def controls(self) -> dict[str, object]:
        return {"from": self._centre, "beta": f"{self._beta:g}"}

    def guide(self) -> str:
        beaten = float(np.mean([each.dominated & each.reached for each in self._band.values()]))
        fault = (
            f" Along {percent(beaten)} of them, in red, another point of the same line is "
            f"{self.side.further} in every objective, so no real front has that shape."
        )
        return (
            f"The stronger the grey, the more {self.nouns} stray at least that far from "
            f"{_CENTRES[self._centre]}. The thin lines hold at each place separately."
            + fault
            * bool(beaten)
        )

    def content(self) -> Shown:
        curve, palette, statistic = self.context.curve, self.style.palette, self._statistic()
        if isinstance(statistic, str):
            return Shown(statistic)
        centre, here = statistic(curve), statistic(self.context.ray)
        edges = [deviating(curve, centre, step / STEPS / 2) for step in range(STEPS)]
        areas, colours = zones(edges, palette.sample)
        ticks = {0: "0%", 0.1: "10%", 0.2: "20%", 0.3: "30%", 0.4: "40%", 0.5: "50%+"}
        scale = Scale("Chance of straying this far", 0, 0.5, colours, ticks)

        def cells() -> Cells:
            grid = self.grid()
            return Cells(grid.xs, grid.ys, grid.deviation(centre), grid)

        lines = self._band_lines()
        if self._centre == "median":
            dotted = {"color": palette.mean, "width": 1.75, "dash": "2px,3px"}
            lines.append(Line("median", "Median", centre, dotted))
        elif self._centre == "vorobev":
            own = {"color": palette.ink, "width": 2, "dash": "10px,3px,2px,3px"}
            lines.append(Line("vorobev", "Vorob’ev front", centre, own))
        faults = [each.points[each.dominated & each.reached] for each in self._band.values()]
        red = {"mode": "markers", "marker": {"size": 4, "color": palette.danger}}
        marks = Shape("invalid", np.vstack(faults), red | {"name": "No front has this shape"})
        plane = self.plane(lines, areas, labels=[marks], here=here)
        sentences = self._finding(here), self._held(), self._about_vorobev()
        return Shown(" ".join(filter(None, sentences)), Map(plane, cells, scale, painted=True))

    def band(self) -> Table:
        """The mean, and the two thin lines."""
        return self.plane(self._band_lines()).table()

    def _band_lines(self) -> list[Line]:
        thin, beta = {"color": self.style.palette.band, "width": 1.25}, self._beta
        lines = [
            Line(side, f"Mean {sign} {beta:g} sd ({side})", edge, thin)
            for (side, edge), sign in zip(self._band.items(), "−+", strict=True)
        ]
        return [*lines, self.mean_line()]

    @cached_property
    def _band(self) -> dict[str, polar.Surface]:
        edges = map(self.context.curve.deviation, (-self._beta, self._beta))
        return dict(zip(self.edges, edges, strict=True))

    @property
    def _beta(self) -> float:
        return self.context.state.number("beta", 1, 0, 100)

    @property
    def _centre(self) -> str:
        chosen = self.context.state.text("from", "mean")
        if chosen not in _CENTRES:
            raise polar.InputError(
                f'The link has "{chosen}" for "from". Make it one of: {", ".join(_CENTRES)}.'
            )
        return chosen

    @cached_property
    def _vorobev(self) -> Vorobev | str:
        front = self.context.front
        compute = partial(front.vorobev, rays=internal.brisk(front).vorobev)
        return self.slowly("the Vorob’ev front", compute, lambda each: each.levels.nbytes)

    def _statistic(self) -> Callable[[polar.Section], polar.Surface] | str:
        if self._centre != "vorobev":
            return methodcaller("mean") if self._centre == "mean" else methodcaller("quantile", 0.5)
        vorobev = self._vorobev
        return vorobev if isinstance(vorobev, str) else methodcaller("attained", vorobev.share)

    def _finding(self, here: polar.Surface) -> str:
        ray = self.context.ray
        short, beyond = (self.some(float(share[0])) for share in sides(ray, here))
        return (
            f"At your priorities, {short} {self.side.fall_short} {_CENTRES[self._centre]}, and "
            f"{beyond} {self.side.pass_it}."
        )

    def _held(self) -> str:
        ray, beta = self.context.ray, self._beta
        low, high = ray.deviation(-beta), ray.deviation(beta)
        inside = self.some(1 - float(sides(ray, low).short[0] + sides(ray, high).beyond[0]))
        stated = apart(low, high) and self.on_the_plot(low, high)
        span = f": {self.span(low, high)}" if stated else ""
        return f"The mean {_deviations(beta)} holds {inside} there{span}."

    def _about_vorobev(self) -> str:
        if self._centre != "vorobev" or isinstance(vorobev := self._vorobev, str):
            return ""
        text = f"The Vorob’ev front is what is reached in {self.some(vorobev.share)}."
        if not vorobev.hypervolume:
            return text
        gap = percent(vorobev.deviation / vorobev.hypervolume)
        if vorobev.deviation_error:
            gap += f" ± {percent(vorobev.deviation_error / vorobev.hypervolume)}"
        return f"{text} On average, a {self.noun} differs from it by {gap} of its hypervolume."


def _deviations(beta: float) -> str:
    return f"± {beta:g} standard deviation{'' if beta == 1 else 's'}"
