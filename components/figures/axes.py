"""An objective's axis. It depends on the data and the frame alone, so sliders never move it."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

import polar
from polar.base.arrays import Floats
from polar.explore.axis_scale import Scale

from .style import Style, plain, shortened


class Axis(Scale):
    """A scale as Plotly needs it."""

    def title(self, letters: int) -> str:
        """The name, and the unit if it fits, safe for Plotly and in at most this many letters."""
        name, unit = self.objective.name, self.objective.unit
        room = letters - len(unit) - 3
        if unit and room >= min(len(name), 14):
            return plain(f"{shortened(name, room)} ({unit})")
        return plain(shortened(name, letters))

    def layout(self, style: Style, *, letters: int = 60, **parts: Any) -> dict[str, Any]:
        """This as a Plotly axis, with a title of at most `letters`."""
        low, high = sorted(self._scaled(np.array([self.worst, self.best])).tolist())
        pad = 0.04 * (high - low) or 0.1 * abs(low) or 1
        least, most = sorted((abs(self.near), abs(self.far)))
        plainly = (least if self.objective.log else most) >= 1e-4 and most < 1e9
        own = {
            "type": "log" if self.objective.log else "linear",
            "range": [low - pad, high + pad],
            "exponentformat": "none" if plainly else "power",
            "minorloglabels": "complete",
        }
        return style.axis(self.title(letters)) | own | parts


def axes_of(front: polar.RandomFront) -> list[Axis]:
    """An axis for each objective of `front`."""
    return Axis.each_of(front)


def positions(axes: Sequence[Axis], points: Floats) -> Floats:
    """(..., M) points as heights in the Profile."""
    heights = np.empty(points.shape)
    for m, axis in enumerate(axes):
        heights[..., m] = axis.position(points[..., m])
    return heights


def readings(
    axes: Sequence[Axis],
    points: Floats,
    directions: Floats | None = None,
    *,
    write: Callable[[Axis, float], str] = Axis.amount,
) -> list[str]:
    """Hover text for (K, M) points. An objective that no direction asks for can be anything."""
    asked = np.ones(len(axes)) if directions is None else directions.max(axis=0)
    names = [plain(shortened(axis.objective.name, 32)) for axis in axes]
    # A label of one objective a line would outgrow the plot.
    across = math.ceil(len(axes) / 16)
    texts = []
    for point in points.tolist():
        cells = [
            f"{name}: <b>{plain(write(axis, value)) if wanted or axis.constant else 'any'}</b>"
            for name, axis, value, wanted in zip(names, axes, point, asked, strict=True)
        ]
        rows = (cells[start : start + across] for start in range(0, len(cells), across))
        texts.append("<br>".join("   ".join(row) for row in rows))
    return texts
