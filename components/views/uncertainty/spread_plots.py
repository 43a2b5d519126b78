"""Plots along the trade-off, whose axis is how priority is split between its two objectives."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

import polar
from polar.base.arrays import Floats
from polar.base.words import percent

from ...figures.axes import Axis, readings
from ...figures.fronts import drawn
from ...figures.heat import Scale
from ...figures.links import linked
from ...figures.plot import Plot, Table
from ...figures.style import Figure, Style, Trace, mark, plain, shortened
from ...figures.trade_off import marker
from ...theme import faded


@dataclass(frozen=True)
class Along:
    """The places along a slice, as priority moves from the first of the `pair` to the second."""

    mean: polar.Surface
    here: polar.Surface
    """The mean along the sliders' direction."""
    axes: Sequence[Axis]
    pair: Sequence[int]
    style: Style

    def splits(self, surface: polar.Surface) -> Floats:
        """(K,) the second objective's share of the pair's priority."""
        first, second = surface.directions[:, self.pair].T
        return np.asarray(second / (first + second))

    def names(self, letters: int) -> list[str]:
        return [shortened(self.axes[m].objective.name, letters) for m in self.pair]

    @property
    def heading(self) -> str:
        """The splits' column in a table."""
        return f"share of the pair's priority on {self.axes[self.pair[1]].objective.name}"

    def axis(self, letters: int, **parts: Any) -> dict[str, Any]:
        first, second = map(plain, self.names(letters))
        return self.style.axis(
            f"Priority, {first} : {second}",
            range=[0, 1],
            tickvals=[0, 0.25, 0.5, 0.75, 1],
            ticktext=["100:0", "75:25", "50:50", "25:75", "0:100"],
            fixedrange=True,
            **parts,
        )


@dataclass(frozen=True)
class Spread(Plot):
    """How much the samples differ at each place."""

    along: Along
    spread: Floats
    """(K,) as a share of the objectives' range."""
    spread_here: Floats
    """(1,)"""
    largest: float

    def moving(self) -> list[Trace]:
        along, style = self.along, self.along.style
        palette, splits, top = style.palette, along.splits(along.mean), [int(self.spread.argmax())]
        area: Trace = {
            "fill": "toself",
            "fillcolor": faded(palette.band, 0.2),
            "line": {"width": 0},
        }
        peak: Trace = {"mode": "markers", "marker": {"size": 9, "color": palette.mean}}
        traces = [
            mark("area", np.append(splits, [1, 0]), np.append(self.spread, [0, 0]), **area),
            mark("spread", splits, self.spread, line={"color": palette.mean, "width": 2.5}),
            mark("peak", splits[top], self.spread[top], name="Greatest", **peak),
            marker(along.splits(along.here), self.spread_here, style),
        ]
        return [trace | {"cliponaxis": False} for trace in traces]

    def figure(self) -> Figure:
        along, traces = self.along, self.moving()
        points, directions = drawn(along.mean), along.mean.directions
        values = zip(self.spread.tolist(), readings(along.axes, points, directions), strict=True)
        texts = [f"Spread: <b>{percent(spread)}</b>, around<br>{each}" for spread, each in values]
        traces[1] |= linked(along.axes, points, directions, texts, self.largest)
        layout = along.style.layout(
            xaxis=along.axis(int(along.style.width / 22)),
            yaxis=along.style.axis(
                "Standard deviation, % of range",
                range=[0, 1.2 * float(self.spread.max()) or 0.01],
                tickformat=".3~p",
                fixedrange=True,
            ),
            margin={"l": 8, "r": 22, "t": 8, "b": 8},
            showlegend=True,
            dragmode=False,
        )
        return {"data": traces, "layout": layout}

    def table(self) -> Table:
        along = self.along
        means = [f"mean {axis.objective.title}" for axis in along.axes]
        rows = np.column_stack([along.splits(along.mean), self.spread, drawn(along.mean)])
        return Table([along.heading, "standard deviation / range", *means], rows.tolist())


@dataclass(frozen=True)
class Correlation(Plot):
    """Whether a sample that does well at one place does well at another."""

    along: Along
    values: Floats
    """(K, K)"""

    def figure(self) -> Figure:
        along, style = self.along, self.along.style
        shades = np.linspace(0.12, 0.92, 5).tolist()
        colours = [faded(style.palette.sample, each) for each in reversed(shades)]
        colours += [style.palette.grid, *(faded(style.palette.band, each) for each in shades)]
        scale = Scale("Correlation", -1, 1, colours, {-1: "−1", 0: "0", 1: "+1"})
        splits, name = along.splits(along.mean), plain(along.names(24)[1]).replace("%", "&#37;")
        text = f"Correlation: <b>%{{z:.2f}}</b><br>between %{{x:.0%}} and %{{y:.0%}} on {name}"
        heat = scale.heat(
            splits, splits, self.values.round(3), style, hovertemplate=f"{text}<extra></extra>"
        )
        here = along.splits(along.here)
        layout = style.layout(
            xaxis=along.axis(int(style.width / 26), showgrid=False),
            yaxis=along.axis(14, showgrid=False),
            dragmode=False,
        )
        return {"data": [heat, marker(here, here, style) | {"cliponaxis": False}], "layout": layout}

    def table(self) -> Table:
        splits = self.along.splits(self.along.mean)
        header = [self.along.heading, *(f"{split:.4g}" for split in splits)]
        return Table(header, np.column_stack([splits, self.values]).tolist())
