"""How the doubt about a believed front falls as experiments are added."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...figures.plot import Plot, Table
from ...figures.style import Figure, Style, Trace, mark
from ...figures.trade_off import marker


@dataclass(frozen=True)
class Settling(Plot):
    """The Vorob'ev deviation after each number of experiments, with a ring on one of them."""

    experiments: Sequence[int]
    deviations: Sequence[float]
    chosen: int
    style: Style

    def moving(self) -> list[Trace]:
        place = [self.chosen]
        return [
            marker(np.take(self.experiments, place), np.take(self.deviations, place), self.style)
        ]

    def figure(self) -> Figure:
        style = self.style
        line = mark(
            "deviation",
            self.experiments,
            self.deviations,
            mode="lines+markers",
            line={"color": style.palette.mean, "width": 2.5},
            hoverinfo="all",
            hovertemplate="%{x:,} experiments: <b>%{y:.2~p}</b><extra></extra>",
        )
        ends = [self.experiments[0] - 1, self.experiments[-1] + 1]
        pad, top = 0.03 * (ends[1] - ends[0]), np.nanmax([*self.deviations, 1e-4])
        layout = style.layout(
            xaxis=style.axis(
                "Number of experiments",
                range=[ends[0] - pad, ends[1] + pad],
                tickvals=self.experiments,
                fixedrange=True,
            ),
            yaxis=style.axis(
                "Doubt, % of the front’s volume",
                range=[-0.04 * float(top), 1.1 * float(top)],
                tickformat=".3~p",
                fixedrange=True,
            ),
            dragmode=False,
        )
        return {"data": [line, *self.moving()], "layout": layout}

    def table(self) -> Table:
        rows = zip(self.experiments, self.deviations, strict=True)
        return Table(["experiments", "Vorob'ev deviation / hypervolume"], rows)
