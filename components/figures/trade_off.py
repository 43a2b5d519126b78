"""The Trade-off: the fronts along a two-objective slice."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from polar.base.arrays import Floats

from .axes import Axis, readings
from .fronts import Fronts
from .links import linked
from .plot import Plot, Table
from .raw_points import RawPoints
from .style import Figure, Style, Trace, mark


@dataclass(frozen=True)
class TradeOff(Plot):
    """The curve, with a marker where the sliders point."""

    fronts: Fronts
    here: Floats
    """(1, M) the mean along the sliders' direction."""
    weights: Floats
    axes: Sequence[Axis]
    pair: Sequence[int]
    labels: Sequence[str]
    style: Style
    raw: RawPoints | None = None

    def moving(self) -> list[Trace]:
        here = marker(*self._project(self.here), self.style)
        return [*self.fronts.marks(self._project, self.style.palette), here]

    def figure(self) -> Figure:
        fronts, traces = self.fronts, self.moving()
        directions = fronts.section.directions
        lines = {"mean": fronts.mean, "sure": fronts.sure}
        for trace in traces:
            if (points := lines.get(trace["uid"])) is not None:
                texts = [
                    f"{trace['name']}<br>{each}" for each in readings(self.axes, points, directions)
                ]
                trace |= linked(self.axes, points, directions, texts, max(self.weights.max(), 50))
        axes = self.raw.axes if self.raw else self.axes
        layout = plane(axes[self.pair[0]], axes[self.pair[1]], self.style)
        raw = self.raw.marks(self.pair, self.style) if self.raw else []
        return {"data": [*raw, *traces], "layout": layout}

    def table(self) -> Table:
        return self.fronts.table(self.axes, self.labels)

    def _project(self, points: Floats) -> tuple[Floats, Floats]:
        return points[..., self.pair[0]], points[..., self.pair[1]]


def marker(x: Floats, y: Floats, style: Style, size: int = 13) -> Trace:
    """The ring that shows where the sliders point."""
    ring = {
        "size": size,
        "color": style.palette.card,
        "line": {"color": style.palette.ink, "width": size / 5},
    }
    return mark("here", x, y, mode="markers", marker=ring)


def plane(across: Axis, up: Axis, style: Style) -> dict[str, Any]:
    """The layout of a plot over two objectives, with a hint in the better corner."""
    right, top = across.objective.maximised, up.objective.maximised
    arrow = "↙↘↖↗"[2 * top + right] + "\N{VARIATION SELECTOR-15}"
    hint = {
        "name": "better",
        "text": f"better {arrow}" if right else f"{arrow} better",
        "xref": "paper",
        "yref": "paper",
        "x": int(right),
        "y": int(top),
        "showarrow": False,
        "borderpad": 4,
        "font": {"size": 12, "color": style.palette.muted},
    }
    return style.layout(
        xaxis=across.layout(style, letters=max(20, int(style.width / 8))),
        yaxis=up.layout(style, letters=36),
        annotations=[hint],
        uirevision=f"{style.revision} {across} {up}",
    )
