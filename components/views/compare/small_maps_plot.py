"""Small maps side by side, on one grid and one scale of colour."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from polar.base.arrays import Floats

from ...figures.axes import Axis
from ...figures.heat import Scale
from ...figures.plot import Plot, Table
from ...figures.style import Figure, Style, plain, shortened

_ROW, _HEADING = 178, 38
"""In pixels: a row of maps, and the part of it that their titles take."""


class Tile(NamedTuple):
    title: str
    note: str
    values: Floats
    """(X, Y)"""
    current: bool


@dataclass(frozen=True)
class Multiples(Plot):
    tiles: Sequence[Tile]
    xs: Floats
    ys: Floats
    axes: Sequence[Axis]
    scale: Scale
    style: Style

    def figure(self) -> Figure:
        style = self.style
        columns = max(2, min(6, int(style.width / 165), len(self.tiles)))
        rows = math.ceil(len(self.tiles) / columns)
        margin = {"l": 58, "r": 8, "t": 0, "b": 48}
        layout = style.layout(height=rows * _ROW + 48, margin=margin, dragmode=False)
        traces, notes = [], self._titles()
        for n, tile in enumerate(self.tiles):
            (row, column), end = divmod(n, columns), str(n + 1) if n else ""
            across = [(column + 0.04) / columns, (column + 0.96) / columns]
            up = [1 - (row + 1) / rows, 1 - (row + _HEADING / _ROW) / rows]
            lowest = n + columns >= len(self.tiles) and row == rows - 1
            layout[f"xaxis{end}"] = self._axis(0, across, f"y{end}", ticks=lowest)
            layout[f"yaxis{end}"] = self._axis(1, up, f"x{end}", ticks=not column)
            title = plain(shortened(tile.title, int(style.width / columns / 9)))
            hover = f"{title.replace('%', '&#37;')}: <b>%{{z:.1~%}}</b><extra></extra>"
            own = {"uid": f"tile{n}", "xaxis": f"x{end}", "yaxis": f"y{end}", "showscale": not n}
            # At this size, every other cell is as many as the eye can tell apart.
            cells = self.xs[::2], self.ys[::2], tile.values[::2, ::2].round(3)
            traces.append(self.scale.heat(*cells, style, hovertemplate=hover) | own)
            colour = style.palette.accent if tile.current else style.palette.ink
            text = f"<b>{title}</b>" + (f"<br>{tile.note}" if tile.note else "")
            notes.append(_note(text, sum(across) / 2, up[1], colour, yanchor="bottom"))
        return {"data": traces, "layout": layout | {"annotations": notes}}

    def table(self) -> Table:
        rows = (
            [tile.title, x, y, value]
            for tile in self.tiles
            for x, column in zip(self.xs.tolist(), tile.values.tolist(), strict=True)
            for y, value in zip(self.ys.tolist(), column, strict=True)
        )
        titles = [axis.objective.title for axis in self.axes]
        return Table(["group", *titles, self.scale.title.lower()], rows)

    def _axis(self, which: int, domain: list[float], anchor: str, *, ticks: bool) -> dict[str, Any]:
        axis = self.axes[which]
        values = axis.ticks(4).tolist()
        return axis.layout(
            self.style,
            title={"text": ""},
            domain=domain,
            anchor=anchor,
            showticklabels=ticks,
            tickvals=values,
            ticktext=[*map(axis.text, values)],
            tickangle=0,
            tickfont={"size": 10, "color": self.style.palette.muted},
            showgrid=False,
            showline=True,
            mirror=True,
            fixedrange=True,
            automargin=False,
        )

    def _titles(self) -> list[dict[str, Any]]:
        across, up = (axis.title(36) for axis in self.axes)
        ink = self.style.palette.ink
        return [
            _note(across, 0.5, 0, ink, yanchor="top", yshift=-24),
            _note(up, 0, 0.45, ink, yanchor="middle", xshift=-50, textangle=-90),
        ]


def _note(text: str, x: float, y: float, colour: str, **parts: Any) -> dict[str, Any]:
    place = {"x": x, "y": y, "xref": "paper", "yref": "paper", "xanchor": "center"}
    return {"text": text, "showarrow": False, "font": {"size": 11, "color": colour}} | place | parts
