"""Any named fronts over the plane of two objectives."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

import polar
from polar.base.arrays import Floats

from .axes import Axis, readings
from .fronts import drawn
from .links import linked
from .plot import Plot, Table
from .style import Figure, Style, Trace, mark, plain
from .trade_off import marker, plane


class Line(NamedTuple):
    """A front, and how to draw it."""

    uid: str
    name: str
    surface: polar.Surface
    line: dict[str, Any]
    listed: bool = True
    """Whether it is in the legend."""


class Shape(NamedTuple):
    """Any other mark through (L, M) points, with Plotly's attributes."""

    uid: str
    points: Floats
    parts: Trace


def between(uid: str, inner: Floats, outer: Floats, colour: str, name: str = "") -> Shape:
    """The filled area between two runs of (K, M) points."""
    parts = {"name": name, "fill": "toself", "fillcolor": colour, "line": {"width": 0}}
    return Shape(uid, np.vstack([inner, outer[::-1]]), parts)


@dataclass(frozen=True)
class Plane(Plot):
    """`shapes`, then `lines`, then `labels`, and a ring where the sliders point."""

    axes: Sequence[Axis]
    pair: Sequence[int]
    style: Style
    lines: Sequence[Line] = ()
    shapes: Sequence[Shape] = ()
    labels: Sequence[Shape] = ()
    here: Floats | None = None
    """(1, M)"""
    largest: float = 50
    """The highest slider after a click."""

    def moving(self) -> list[Trace]:
        lines = [
            Shape(uid, drawn(surface), {"name": plain(name), "line": line, "showlegend": listed})
            for uid, name, surface, line, listed in self.lines
        ]
        traces = [
            mark(uid, *self._project(points), **parts)
            for uid, points, parts in (*self.shapes, *lines, *self.labels)
        ]
        if self.here is not None:
            traces.append(marker(*self._project(self.here), self.style))
        return traces

    def figure(self) -> Figure:
        traces, lines = self.moving(), {line.uid: line for line in self.lines}
        for trace in traces:
            if line := lines.get(trace["uid"]):
                points, directions = drawn(line.surface), line.surface.directions
                values = readings(self.axes, points, directions)
                texts = [f"{trace['name']}<br>{each}" for each in values]
                trace |= linked(self.axes, points, directions, texts, self.largest)
        return {"data": traces, "layout": self.layout()}

    def layout(self) -> dict[str, Any]:
        layout = plane(self.axes[self.pair[0]], self.axes[self.pair[1]], self.style)
        if self.style.width < 400:  # Plotly would stack entries of unequal width in one column.
            layout["legend"] |= {"entrywidth": 0.5, "entrywidthmode": "fraction"}
        return layout

    def table(self) -> Table:
        rows = (
            [line.name, *point] for line in self.lines for point in drawn(line.surface).tolist()
        )
        return Table(["front", *(axis.objective.title for axis in self.axes)], rows)

    def _project(self, points: Floats) -> tuple[Floats, Floats]:
        return points[:, self.pair[0]], points[:, self.pair[1]]
