"""The Profile: the fronts along one direction, in parallel coordinates with better always up."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from polar.base.arrays import Floats

from ...figures.axes import Axis, positions
from ...figures.fronts import Fronts, drawn
from ...figures.parallel import Parallel
from ...figures.plot import Table
from ...figures.style import Figure, Style, Trace, mark, valued


@dataclass(frozen=True)
class Profile(Parallel):
    """The mean with its values, over the bands."""

    fronts: Fronts
    axes: Sequence[Axis]
    labels: Sequence[str]
    style: Style

    def moving(self) -> list[Trace]:
        palette, mean = self.style.palette, self.fronts.mean
        side, size = ("top right", 12) if self._roomy else ("top center", 10)
        dots = {"size": 9, "color": palette.mean, "line": {"color": palette.card, "width": 1.5}}
        values = mark("values", *self._project(mean), marker=dots)
        values |= valued(self._values(mean[0]), side, size, palette)
        return [*self.fronts.marks(self._project, palette), values]

    def figure(self) -> Figure:
        *fronts, values = self.moving()
        values |= {"hoverinfo": "text", "hovertext": self._hover()}
        echo = mark(
            "echo",
            [],
            [],
            mode="lines+markers",
            line={"color": self.style.palette.ink, "width": 1.5},
            marker={"size": 6, "color": self.style.palette.ink},
        )
        return {"data": [*self._scales(), *fronts, values, echo], "layout": self._layout()}

    def table(self) -> Table:
        return self.fronts.table(self.axes, self.labels)

    def _project(self, points: Floats) -> tuple[Floats, Floats]:
        heights = positions(self.axes, points[..., 0, :])
        return np.zeros(heights.shape) + np.arange(len(self.axes)), heights

    def _values(self, point: Floats) -> list[str]:
        asked = self.fronts.section.directions[0] > 0
        return [
            axis.text(value) if wanted or axis.constant else "any"
            for axis, value, wanted in zip(self.axes, point.tolist(), asked, strict=True)
        ]

    def _hover(self) -> list[str]:
        fronts = self.fronts
        rows = {fronts.mean_name: fronts.mean}
        if not fronts.alone:
            rows[fronts.sure_name] = fronts.sure
            for level, surface in zip(fronts.levels[::-1], fronts.quantiles[::-1], strict=True):
                rows[f"Quantile {level:g}"] = drawn(surface)
        values = {name: self._values(points[0]) for name, points in rows.items()}
        return [
            f"<b>{axis.title(80)}</b>"
            + "".join(f"<br>{name}: <b>{texts[m]}</b>" for name, texts in values.items())
            for m, axis in enumerate(self.axes)
        ]
