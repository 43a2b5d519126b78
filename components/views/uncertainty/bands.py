"""How well the mean is known, and how many samples it would take to know it better."""

import math

import numpy as np
from dash.development.base_component import Component

from polar.base.lazy import cached_property
from polar.base.words import percent
from polar.statistics.mean_band import Narrowing, caveat, reach

from ...figures.plane import Line, between
from ...figures.plot import Table
from ...page.controls import select
from ...page.panel import FEW, Shown
from ...theme import faded
from .panel import SamplesPanel

_AIMS = (0.005, 0.01, 0.02, 0.05, 0.1)


class Certainty(SamplesPanel):
    name = "bootstrap"
    title = "How well the mean is known"
    needs_two = "A band around the mean"

    def tools(self) -> list[Component]:
        return [select("Aim", "aim", {f"{aim:g}": f"{percent(aim)} of range" for aim in _AIMS})]

    def controls(self) -> dict[str, object]:
        return {"aim": f"{self._aim:g}"}

    def guide(self) -> str:
        return (
            f"The mean of endlessly many {self.nouns} lies in the band with 95% confidence, at "
            f"each place separately (Student’s t). Single {self.nouns} stray much further. Drag a "
            "box to zoom in."
        )

    def content(self) -> Shown:
        context, palette, half = self.context, self.style.palette, float(reach(self.total))
        low, high = (context.curve.deviation(each) for each in (-half, half))
        colour = faded(palette.mean, 0.25)
        band = between("band", low.points, high.points, colour, "95% interval, at each place")
        thin = {"color": palette.mean, "width": 0.5}
        lines = [
            Line(side, f"Band’s {side} edge", edge, thin, False)
            for side, edge in zip(self.edges, (low, high), strict=True)
        ]
        lines.append(self.mean_line()._replace(line={"color": palette.mean, "width": 1.5}))
        ends = context.ray.deviation(-half), context.ray.deviation(half)
        sentences = [self._verdict()]
        if self.on_the_plot(*ends):
            sentences.append(f"At your priorities, the mean lies within {self.span(*ends)}.")
        sentences.append(caveat(self.total, self.nouns))
        return Shown(" ".join(sentences).rstrip(), self.plane(lines, [band]))

    def widths(self) -> Table:
        """The band's width now, and with fewer and more samples."""
        found = self._narrowing
        last = max(4 * self.total, min(found.needed(self._aim), 1_000 * self.total))
        sizes = np.union1d(np.geomspace(2, last, 24).round(), [self.total])
        rows = [
            ["measured" if size == self.total else "projected", int(size), width]
            for size, width in zip(sizes.tolist(), found.projected(sizes).tolist(), strict=True)
        ]
        return Table(["kind", self.nouns, "width of the 95% band / range"], rows)

    def _verdict(self) -> str:
        found, aim = self._narrowing, self._aim
        now = (
            f"with {self.total:,} {self.nouns}, the band around the mean is "
            f"{percent(round(found.width, 12))} as wide as an objective’s range"
        )
        if found.width <= aim:
            verdict = "Yes" if self.total >= FEW else "Probably"
            return f"{verdict}, for an aim of {percent(aim)}: {now}."
        exact = found.needed(aim)
        step = 10 ** max(len(str(exact)) - 2, 0)
        needed = math.ceil(exact / step) * step
        return f"Not yet: {now}. About {needed:,} would bring that to {percent(aim)}."

    @cached_property
    def _narrowing(self) -> Narrowing:
        curve = self.context.curve
        # Each length then counts in the objective that it moves most.
        return Narrowing.of(curve.sd() * curve.directions.max(axis=1), self.total)

    @property
    def _aim(self) -> float:
        return self.context.state.number("aim", 0.02, 0.001, 1)
