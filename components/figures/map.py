"""A map: a number for every point of the plane of two objectives, with fronts on top."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

import polar
from polar.base.arrays import Floats
from polar.explore.maps import SliceMap

from ..theme import faded
from .axes import Axis
from .heat import Scale
from .plane import Plane, Shape, between
from .plot import Plot, Table
from .style import Figure, Trace, plain, shortened


class Cells(NamedTuple):
    """A grid over the plane, in the user's units."""

    xs: Floats
    ys: Floats
    values: Floats
    """(X, Y) shares, or differences between shares."""
    on: SliceMap | None = None
    """The slice that the grid lies on, if any. Its hidden objectives then show on hover, and a
    click turns the sliders."""


@dataclass(frozen=True)
class Map(Plot):
    """The `cells` as colours, beneath the lines of a `plane`."""

    plane: Plane
    cells: Callable[[], Cells]
    """Not called during a drag."""
    scale: Scale
    painted: bool = False
    """Whether the plane's own shapes show the scale's steps. They follow a drag and stay sharp
    when zoomed, so the cells then only answer the pointer."""

    def moving(self) -> list[Trace]:
        return self.plane.moving()

    def figure(self) -> Figure:
        plane, cells = self.plane, self.cells()
        values = cells.values.round(4)
        heat = self.scale.heat(cells.xs, cells.ys, values, plane.style, **self._pointer(cells))
        if self.painted:
            heat["opacity"] = 0
        return {"data": [heat, *self.moving()], "layout": plane.layout()}

    def table(self) -> Table:
        cells, fronts = self.cells(), self.plane.table()
        points = np.full((*cells.values.shape, len(self.plane.axes)), np.nan)
        across, up = self.plane.pair
        points[..., across], points[..., up] = cells.xs[:, None], cells.ys
        grid = np.dstack([cells.on.points if cells.on else points, cells.values])

        def rows() -> Iterator[Sequence[object]]:
            yield from (["cell", *row] for row in grid.reshape(-1, grid.shape[-1]).tolist())
            yield from ([*row, ""] for row in fronts.rows)

        return Table(["mark", *fronts.header[1:], self.scale.title.lower()], rows())

    def _pointer(self, cells: Cells) -> Trace:
        """See `cells.js`, which spares sending every objective's value at every cell."""
        axes, pair, on = self.plane.axes, self.plane.pair, cells.on
        readings = [_reading(axes[m], field) for m, field in zip(pair, "xy", strict=True)]
        parts: Trace = {}
        if on:
            for m in (m for m in range(len(axes)) if m not in pair):
                asked = on.tilt[m] or axes[m].constant
                readings.append(_reading(axes[m], f"customdata[{m}]" if asked else ""))
            parts["meta"] = {"slice": _outline(on, self.plane.largest)}
        across = math.ceil(len(readings) / 16)
        rows = ("   ".join(readings[at : at + across]) for at in range(0, len(readings), across))
        title = plain(self.scale.title).replace("%{", "%&#123;")
        text = "<br>".join([f"{title}: <b>%{{z:.1~%}}</b>", *rows])
        return parts | {"hovertemplate": f"{text}<extra></extra>"}


def zones(
    edges: Sequence[tuple[polar.Surface, polar.Surface]], colour: str
) -> tuple[list[Shape], list[str]]:
    """Nested translucent areas, and the evenly deepening colours that they add up to."""
    totals = np.linspace(0.1, 0.72, len(edges))
    layers = 1 - (1 - totals) / (1 - np.append(0, totals[:-1]))
    shapes = [
        between(f"zone{step}", inner.points, outer.points, faded(colour, layer))
        for step, ((inner, outer), layer) in enumerate(zip(edges, layers, strict=True))
    ]
    return shapes, [faded(colour, total) for total in totals]


def _outline(on: SliceMap, largest: float) -> dict[str, object]:
    frame = on.frame
    signs = frame.orientation.signs
    return {
        "pair": on.pair,
        "across": on.axes[0],
        "up": on.axes[1],
        "tilt": on.tilt,
        "origin": frame.origin * signs,
        "width": frame.width * signs,
        "logs": frame.orientation.logs,
        "largest": largest,
    }


def _reading(axis: Axis, field: str) -> str:
    """A line of a hover template, with as many figures as `Axis.text` gives. No field is "any"."""
    name, unit = (
        plain(text).replace("%", "&#37;")
        for text in (shortened(axis.objective.name, 32), axis.objective.unit)
    )
    if not field:
        return f"{name}: <b>any</b>"
    size, span = max(abs(axis.worst), abs(axis.best)), abs(axis.best - axis.worst)
    figures = max(4, min(15, 3 + math.ceil(math.log10(size / span)))) if span else 4
    form = f",.{figures}~r" if size == 0 or 1e-4 <= size < 1e9 else f".{figures - 1}~e"
    amount = f"%{{{field}:{form}}} {unit}".rstrip()
    return f"{name} {axis.sign} <b>{amount}</b>"
