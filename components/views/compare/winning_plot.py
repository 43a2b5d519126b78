"""The chance that one group beats another, as priority moves from one objective to a second."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from polar.base.arrays import Floats, Indices
from polar.base.words import percent

from ...figures.axes import Axis
from ...figures.links import linked
from ...figures.plot import Plot, Table
from ...figures.style import Figure, Style, Trace, mark, plain, shortened
from ...figures.trade_off import marker


@dataclass(frozen=True)
class Edge(Plot):
    groups: Sequence[str]
    colours: Sequence[str]
    directions: Floats
    """(K + 1, M) the slice, and then the sliders' own direction."""
    chances: Floats
    """(K + 1,) that the second group is the better."""
    better: Indices | None
    """(K,) 1 where the first is clearly better and -1 where the second is, if that was tested."""
    axes: Sequence[Axis]
    pair: Sequence[int]
    style: Style
    largest: float

    def moving(self) -> list[Trace]:
        shares, chances = self._shares, self.chances
        line = {"color": self.style.palette.ink, "width": 1.75}
        traces = [mark("chance", shares[:-1], chances[:-1], line=line)]
        for side, group, colour in zip((1, -1), self.groups, self.colours, strict=True):
            if self.better is not None and (clear := self.better == side).any():
                name = f"{plain(shortened(group, 22))} clearly better"
                dots = {"mode": "markers", "marker": {"size": 8, "color": colour}}
                points = shares[:-1][clear], chances[:-1][clear]
                traces.append(mark(f"clear{side + 1}", *points, name=name, **dots))
        return [*traces, marker(shares[-1:], chances[-1:], self.style)]

    def figure(self) -> Figure:
        traces, style = self.moving(), self.style
        first, second = (plain(shortened(group, 18)) for group in self.groups)
        texts = [f"{second} beats {first}: <b>{percent(each)}</b>" for each in self.chances[:-1]]
        nowhere = np.full(self.directions[:-1].shape, np.nan)
        traces[0] |= linked(self.axes, nowhere, self.directions[:-1], texts, self.largest)
        even = mark("even", [0, 1], [0.5, 0.5], line={"color": style.palette.field, "width": 1})
        letters = int(style.width / 26)
        left, right = (plain(shortened(self.axes[m].objective.name, letters)) for m in self.pair)
        across = {"tickvals": [0, 0.5, 1], "ticktext": [left, "both equally", right]}
        up = {"range": [-0.04, 1.04], "tickformat": ".0%", "dtick": 0.25}
        layout = style.layout(
            xaxis=style.axis(
                "Which of the two has priority",
                range=[-0.16, 1.16],
                tickangle=0,
                ticklabeloverflow="allow",
                **across,
            ),
            yaxis=style.axis(f"Chance that {second} wins", **up),
            dragmode=False,
        )
        return {"data": [even, *traces], "layout": layout}

    def table(self) -> Table:
        header = [f"priority of {axis.objective.name}" for axis in self.axes]
        header.append(f"chance that {self.groups[1]} beats {self.groups[0]}")
        return Table(header, np.column_stack([self.directions, self.chances])[:-1].tolist())

    @property
    def _shares(self) -> Floats:
        across, up = self.directions[:, self.pair].T
        return np.asarray(np.arctan2(up, across) / (np.pi / 2))
