"""How the band around the mean narrows as samples are added."""

from dataclasses import dataclass

import numpy as np

from polar.base.arrays import Floats
from polar.base.words import percent
from polar.statistics.bootstrap import Narrowing

from ...figures.plot import Plot, Table
from ...figures.style import Figure, Style, mark, plain

_FURTHEST = 1_000
"""How many times the number of samples a projection is drawn to."""


@dataclass(frozen=True)
class NarrowingBand(Plot):
    """The measured widths, and where they are heading."""

    narrowing: Narrowing
    target: float
    nouns: str
    style: Style

    def figure(self) -> Figure:
        (sizes, widths), palette, nouns = self.narrowing, self.style.palette, plain(self.nouns)
        ahead, expected = self._projection()
        solid, dotted = ({"color": palette.mean, "width": width} for width in (2.5, 1.5))
        hover = {
            "hoverinfo": "all",
            "hovertemplate": f"%{{x:,}} {nouns}: <b>%{{y:.2~p}}</b><extra></extra>",
        }
        ends = [2, float(ahead[-1])]
        aim = {"color": palette.sure, "width": 2, "dash": "6px,4px"}
        traces = [
            mark("measured", sizes, widths, name="Measured", line=solid, **hover)
            | {"mode": "lines+markers"},
            mark(
                "ahead", ahead, expected, name="Projected", line=dotted | {"dash": "dot"}, **hover
            ),
            mark("aim", ends, [self.target] * 2, name=f"Aim: {percent(self.target)}", line=aim),
        ]
        top = 1.1 * max(float(widths.max()), self.target)
        powers = 10 ** np.arange(len(str(int(ends[1]))))
        ticks = np.outer(powers, [1, 2, 5] if len(powers) < 5 else [1]).ravel()
        layout = self.style.layout(
            xaxis=self.style.axis(
                f"Number of {nouns}", type="log", tickvals=ticks, tickformat=",", fixedrange=True
            ),
            yaxis=self.style.axis(
                "Width of the band, % of range", range=[0, top], tickformat=".3~p", fixedrange=True
            ),
            dragmode=False,
        )
        return {"data": traces, "layout": layout}

    def table(self) -> Table:
        ahead, expected = self._projection()
        parts = {"measured": self.narrowing, "projected": (ahead[1:], expected[1:])}
        rows = [
            [kind, int(size), float(width)]
            for kind, (sizes, widths) in parts.items()
            for size, width in zip(sizes, widths, strict=True)
        ]
        return Table(["kind", self.nouns, "width of the 95% band / range"], rows)

    def _projection(self) -> tuple[Floats, Floats]:
        total = int(self.narrowing.sizes[-1])
        last = min(max(4 * total, self.narrowing.needed(self.target)), _FURTHEST * total)
        sizes = np.unique(np.geomspace(total, last, 16).round())
        return sizes, self.narrowing.projected(sizes)
