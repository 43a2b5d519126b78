"""The Trade-off over three objectives: the mean and one quantile, as surfaces to rotate."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

import polar
from polar.arrays import Floats
from polar.words import percent

from ..theme import faded
from .axes import Axis, readings
from .fronts import Fronts, drawn
from .plot import Plot, Table
from .raw_points import RawPoints
from .style import Figure, Style, Trace, mark


@dataclass(frozen=True)
class TradeOffSurface(Plot):
    """Too slow to follow a drag, so its section is computed only when it is drawn."""

    section: Callable[[], polar.Section]
    level: float
    curve: Fronts
    here: Floats
    axes: Sequence[Axis]
    triple: Sequence[int]
    style: Style
    raw: RawPoints | None = None

    def figure(self) -> Figure:
        palette, fronts = self.style.palette, self._fronts
        traces = [self._sheet("mean", fronts.mean_name, fronts.mean, palette.band, 1)]
        if not fronts.alone:
            name, points = f"{percent(self.level)} quantile", drawn(fronts.quantiles[0])
            traces.append(self._sheet("quantile", name, points, palette.sure, 0.45))
        if len(self.curve.samples):
            gaps = np.pad(self.curve.samples, ((0, 0), (0, 1), (0, 0)), constant_values=np.nan)
            line = {"color": faded(palette.sample, 0.5), "width": 1}
            traces.append(self._path("samples", "", np.concatenate(gaps), line=line))
        dot = {"size": 6, "color": palette.ink}
        traces += [
            self._path(
                "curve", "The curve", self.curve.mean, line={"color": palette.mean, "width": 6}
            ),
            self._path("here", "Your priorities", self.here, mode="markers", marker=dot),
            *(self.raw.marks(self.triple, self.style) if self.raw else []),
        ]
        return {"data": traces, "layout": self._layout()}

    def table(self) -> Table:
        return self._fronts.table(self.axes, ())

    @cached_property
    def _fronts(self) -> Fronts:
        return Fronts(self.section(), [self.level], self.curve.share)

    def _path(self, uid: str, name: str, points: Floats, **parts: Any) -> Trace:
        x, y, z = (points[:, m] for m in self.triple)
        return mark(uid, x, y, name=name, z=z, type="scatter3d", **parts)

    def _sheet(self, uid: str, name: str, points: Floats, colour: str, opacity: float) -> Trace:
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
                "ambient": 0.6,
                "diffuse": 0.7,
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
            if not axis.objective.maximised:  # So that the better corner faces the viewer.
                flat["range"].reverse()
            scene[f"{letter}axis"] = flat | {"gridcolor": self.style.palette.edge}
        camera = {"eye": {"x": 1.65, "y": 1.45, "z": 0.85}, "center": {"x": 0, "y": 0, "z": -0.18}}
        return self.style.layout(
            scene=scene | {"aspectmode": "cube", "camera": camera},
            margin={"l": 0, "r": 0, "t": 0, "b": 0},
            uirevision=f"{self.style.revision} {shown}",
        )
