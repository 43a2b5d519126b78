"""A Q–Q plot in terms of rarity, whose axes suit every direction and so stay still in a drag."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from polar.base.arrays import Floats
from polar.base.words import number, plural
from polar.extremes.pictures import Ranks

from ...figures.axes import Axis, readings
from ...figures.plot import Plot, Table
from ...figures.style import Figure, Style, Trace, mark, plain, shortened
from ...theme import faded

_HEADROOM = 60
"""How many times the number of samples the vertical axis runs to; the band ends at 40."""


@dataclass(frozen=True)
class Rarity(Plot):
    """How rare the fit says that each value is, against how rare its rank says."""

    ranks: Ranks
    total: int
    axes: Sequence[Axis]
    directions: Floats
    """(1, M)"""
    labels: Sequence[str]
    noun: str
    style: Style

    def moving(self) -> list[Trace]:
        ranks, palette = self.ranks, self.style.palette
        across, ends = ranks.by_rank, ranks.by_rank[[0, -1]]
        band = mark(
            "band",
            np.concatenate([across, across[::-1]]),
            np.concatenate([ranks.low, ranks.high[::-1]]),
            name="95% band",
            fill="toself",
            fillcolor=faded(palette.band, 0.2),
            line={"width": 0},
        )
        line = {"color": palette.mean, "width": 1.5}
        dots = {"size": 6, "color": faded(palette.sure, 0.85)}
        heights = np.minimum(ranks.by_fit, _HEADROOM * self.total)
        name = plain(plural(self.noun).capitalize())
        return [
            band,
            mark("perfect", ends, ends, name="Perfect match", line=line),
            mark("values", across, heights, name=name, mode="markers", marker=dots),
        ]

    def figure(self) -> Figure:
        *traces, values = self.moving()
        ranks, nouns = self.ranks, plain(plural(self.noun))
        texts = [
            f"{plain(self.noun)} {plain(shortened(self.labels[n], 32))}<br>{reading}<br>"
            f"Once in {_about(seen)} by its rank, and in {_about(fitted)} by the fit"
            for n, reading, seen, fitted in zip(
                ranks.samples,
                readings(self.axes, ranks.seen, self.directions),
                ranks.by_rank,
                ranks.by_fit,
                strict=True,
            )
        ]
        least = 0.8 * ranks.by_rank[-1]
        layout = self.style.layout(
            xaxis=self._axis(f"In the data: once in so many {nouns}", least, 2 * self.total),
            yaxis=self._axis(
                f"By the fit: once in so many {nouns}", least, 1.3 * _HEADROOM * self.total
            ),
            dragmode=False,
        )
        return {
            "data": [*traces, values | {"hoverinfo": "text", "hovertext": texts}],
            "layout": layout,
        }

    def table(self) -> Table:
        ranks, titles = self.ranks, [axis.objective.title for axis in self.axes]
        header = [self.noun, *titles, *(f"fitted {each}" for each in titles)]
        header += ["period by rank", "period by fit", "band, low", "band, high"]
        rows = np.column_stack(ranks[1:]).tolist()
        return Table(
            header, ([self.labels[n], *row] for n, row in zip(ranks.samples, rows, strict=True))
        )

    def _axis(self, title: str, low: float, high: float) -> dict[str, object]:
        powers = 10 ** np.arange(len(str(int(high))))
        ticks = np.outer(powers, [1, 2, 5] if high < 500 * low else [1]).ravel()
        span = np.log10([low, high])
        return self.style.axis(
            title, type="log", range=span, tickvals=ticks, tickformat=",", fixedrange=True
        )


def _about(period: float) -> str:
    return number(float(f"{period:.2g}"))
