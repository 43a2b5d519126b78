"""The Trade-off over three objectives: the mean and one more front, as surfaces to rotate."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

import polar
from polar.base.arrays import Floats
from polar.base.lazy import cached_property
from polar.base.words import percent

from ...figures.axes import Axis, readings
from ...figures.fronts import Fronts, drawn, joined
from ...figures.plot import Plot, Table
from ...figures.raw_points import RawPoints
from ...figures.style import Figure, Style, Trace, grouped, mark, plain
from ...theme import faded
from .fixed_fronts import FixedFronts


@dataclass(frozen=True)
class TradeOffSurface(Plot):
    """Too slow to follow a drag, so its section is computed only when it is drawn."""

    section: Callable[[], polar.Section]
    level: float | None
    """The second surface's quantile; None for the committed front."""
    curve: Fronts
    here: Floats
    axes: Sequence[Axis]
    triple: Sequence[int]
    style: Style
    raw: RawPoints | None = None

    def figure(self) -> Figure:
        palette, fronts = self.style.palette, self._fronts
        sheets = [("mean", fronts.mean_name, fronts.mean, palette.band)]
        if isinstance(fronts, FixedFronts):
            sheets = [
                ("committed", plain(fronts.fixed_name), fronts.lead, palette.point),
                ("mean", fronts.mean_name, fronts.mean, palette.band),
            ]
        elif self.level is not None and not fronts.alone:
            name, points = f"{percent(self.level)} quantile", drawn(fronts.quantiles[0])
            sheets.insert(self.level > 0.5, ("quantile", name, points, palette.sure))
        traces = [self._sheet(*sheets[0], opacity=1)]
        if isinstance(fronts, FixedFronts):
            traces[0]["hovertext"] = fronts.hover(self.axes)
        # The outer surface is a net, so that the inner one shows through in its own colour.
        for uid, name, points, colour in sheets[1:]:
            faint = self._sheet(uid, name, points, colour, opacity=0.12) | {"showlegend": False}
            traces += [
                faint,
                self._path("net", name, _net(points), line={"color": colour, "width": 2}),
            ]
        if len(self.curve.samples):
            line = {"color": faded(palette.sample, 0.5), "width": 1}
            traces.append(self._path("samples", "", joined(self.curve.samples), line=line))
        dot = {"size": 6, "color": palette.ink}
        traces += [
            self._path(
                "curve", "2-D curve", self.curve.lead, line={"color": palette.ink, "width": 5}
            ),
            self._path("here", "Your priorities", self.here, mode="markers", marker=dot),
            *(self.raw.marks(self.triple, self.style) if self.raw else []),
        ]
        if isinstance(self.curve, FixedFronts):
            titles = dict.fromkeys(["mean", "quantile", "net"], self.curve.best_title)
            titles |= dict.fromkeys(["committed", "curve", "here"], self.curve.fixed_title)
            traces = [
                grouped([each], titles[each["uid"]])[0] if each["uid"] in titles else each
                for each in traces
            ]
        return {"data": traces, "layout": self._layout()}

    def table(self) -> Table:
        return self._fronts.table(self.axes, ())

    @cached_property
    def _fronts(self) -> Fronts:
        section, curve = self.section(), self.curve
        if self.level is None:
            return replace(curve, section=section, levels=(), each=False, spread=None)
        return Fronts(section, [self.level], curve.share)

    def _path(self, uid: str, name: str, points: Floats, **parts: Any) -> Trace:
        x, y, z = (points[:, m] for m in self.triple)
        return mark(uid, x, y, name=name, z=z, type="scatter3d", **parts)

    def _sheet(self, uid: str, name: str, points: Floats, colour: str, *, opacity: float) -> Trace:
        """A mesh over the slice's square grid of directions."""
        side = math.isqrt(len(points))
        corner = np.arange(side * side).reshape(side, side)[:-1, :-1].ravel()
        x, y, z = (points[:, m] for m in self.triple)
        directions = self._fronts.section.directions
        return {
            "type": "mesh3d",
            "uid": uid,
            "name": name,
            "showlegend": True,
            "visible": not np.isnan(points).any(),
            "x": x,
            "y": y,
            "z": z,
            "i": np.concatenate([corner, corner + 1]),
            "j": np.concatenate([corner + 1, corner + side + 1]),
            "k": np.concatenate([corner + side, corner + side]),
            "color": colour,
            "opacity": opacity,
            "lighting": {
                "ambient": 0.75,
                "diffuse": 0.45,
                "specular": 0.1,
                "facenormalsepsilon": 0,
                "vertexnormalsepsilon": 0,
            },
            "hoverinfo": "text",
            "hovertext": [f"{name}<br>{each}" for each in readings(self.axes, points, directions)],
        }

    def _layout(self) -> dict[str, Any]:
        shown = [(self.raw.axes if self.raw else self.axes)[m] for m in self.triple]
        scene: dict[str, Any] = {}
        for letter, axis in zip("xyz", shown, strict=True):
            flat = axis.layout(self.style, letters=24, nticks=5, showspikes=False)
            del flat["automargin"], flat["minorloglabels"], flat["title"]["standoff"]
            if not axis.rising:  # So that the front faces the viewer.
                flat["range"].reverse()
            scene[f"{letter}axis"] = flat | {"gridcolor": self.style.palette.edge}
        camera = {"eye": {"x": 1.5, "y": 1.3, "z": 0.75}, "center": {"x": 0, "y": 0, "z": -0.18}}
        return self.style.layout(
            scene=scene | {"aspectmode": "cube", "camera": camera},
            margin={"l": 0, "r": 0, "t": 0, "b": 0},
            uirevision=f"{self.style.revision} {shown}",
        )


def _net(points: Floats) -> Floats:
    """Every few rows and columns of a square grid of points, as one line with gaps."""
    side = math.isqrt(len(points))
    grid, step = points.reshape(side, side, -1), max(1, side // 12)
    return joined(np.concatenate([grid[::step], grid.swapaxes(0, 1)[::step]]))
