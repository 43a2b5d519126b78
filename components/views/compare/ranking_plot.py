"""The groups' mean hypervolumes with their intervals, the best at the top."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from polar.base.side_words import Side
from polar.base.words import count, number
from polar.comparing.standings import Standings
from polar.comparing.wording import p_value

from ...figures.plot import Plot, Table
from ...figures.style import Figure, Style, mark, plain, shortened
from .group_plots import Look

_MOST_LABELS = 16


@dataclass(frozen=True)
class StandingsPlot(Plot):
    ranking: Standings
    looks: Mapping[str, Look]
    worst_case: bool
    noun: str
    style: Style

    def figure(self) -> Figure:
        ranking, palette = self.ranking, self.style.palette
        places, few = np.arange(len(ranking.labels)), len(ranking.labels) <= _MOST_LABELS
        gaps = np.full(len(places), np.nan)
        intervals = mark(
            "intervals",
            np.column_stack([ranking.low, ranking.high, gaps]).ravel(),
            np.repeat(places, 3),
            line={"color": palette.field, "width": 2.5 if few else 1},
        )
        looks = [self.looks.get(label) for label in ranking.labels]
        dots = {
            "color": [look.colour if look else palette.sample for look in looks],
            "size": [11 if look else 4 for look in looks],
            "opacity": 1,
            "line": {"width": 0},
        }
        means = mark("means", ranking.hypervolume, places, mode="markers", marker=dots)
        means |= {"hoverinfo": "text", "hovertext": [*map(self._hover, places.tolist())]}
        named = np.unique(np.linspace(0, places[-1], min(len(places), _MOST_LABELS)).round())
        letters = int(self.style.width / 22)
        up = {
            "tickvals": named,
            "ticktext": [
                f"{n + 1}. {plain(shortened(ranking.labels[n], letters))}" for n in map(int, named)
            ],
            "range": [1.02 * places[-1] + 0.6, -0.02 * places[-1] - 0.6],
            "tickfont": {"size": 12, "color": palette.ink},
        }
        title = f"Mean hypervolume ({Side(self.worst_case).better_volume} is better)"
        ends = np.concatenate([ranking.low, ranking.high, ranking.hypervolume])
        low, high = np.nanmin(ends), np.nanmax(ends)
        pad = 0.06 * (high - low) or 0.1 * high or 1
        across = {"range": [low - pad, high + pad], "exponentformat": "SI", "nticks": 5}
        layout = self.style.layout(
            xaxis=self.style.axis(title, fixedrange=True, **across),
            yaxis=self.style.axis("", fixedrange=True, **up),
            dragmode=False,
        )
        return {"data": [intervals, means], "layout": layout}

    def table(self) -> Table:
        ranking = self.ranking
        header = ["group", "samples", "mean hypervolume", "low", "high", "p against the best"]
        columns = ranking.sizes, ranking.hypervolume, ranking.low, ranking.high, ranking.p_value
        return Table(header, zip(ranking.labels, *(each.tolist() for each in columns), strict=True))

    def _hover(self, n: int) -> str:
        ranking = self.ranking
        size = plain(count(int(ranking.sizes[n]), self.noun))
        lines = [
            f"<b>{n + 1}. {plain(shortened(ranking.labels[n], 40))}</b>, {size}",
            f"Mean hypervolume: <b>{number(ranking.hypervolume[n])}</b>",
        ]
        if ranking.sizes[n] > 1:
            lines.append(f"95% interval: {number(ranking.low[n])} to {number(ranking.high[n])}")
        if not math.isnan(ranking.p_value[n]):
            lines.append(f"p against the best: {plain(p_value(ranking.p_value[n]))}")
        return "<br>".join(lines)
