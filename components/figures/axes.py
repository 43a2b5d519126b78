"""An objective's axis. It depends on the data and the frame alone, so sliders never move it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

import polar
from polar.arrays import Floats
from polar.records import Objective
from polar.words import number

from .style import Style, plain, shortened


@dataclass(frozen=True)
class Axis:
    """The values of one objective, from the reference to the furthest that any front reaches."""

    objective: Objective
    near: float
    far: float
    worst_case: bool = False
    """Whether fronts lie on the bad side, so that the far end is the worse one."""

    @property
    def worst(self) -> float:
        return self.far if self.worst_case else self.near

    @property
    def best(self) -> float:
        return self.near if self.worst_case else self.far

    @property
    def rising(self) -> bool:
        """Whether to reach a value is to be at or above it."""
        return self.objective.maximised != self.worst_case

    @property
    def sign(self) -> str:
        return "≥" if self.rising else "≤"

    @property
    def constant(self) -> bool:
        return self.worst == self.best

    def position(self, values: Floats) -> Floats:
        """0 at the worst end and 1 at the best. A constant stands in the middle."""
        if self.constant:
            return np.where(np.isnan(values), np.nan, 0.5)
        worst, best = self._scaled(np.array([self.worst, self.best]))
        return np.asarray((self._scaled(values) - worst) / (best - worst))

    def text(self, value: float, *, sure: bool = False) -> str:
        """A value with as many figures as this axis calls for. A `sure` one is never overstated."""
        span = abs(self.far - self.near)
        lean = (-1 if self.rising else 1) if sure else 0
        return number(value, min(span, abs(value)) if self.objective.log else span, lean=lean)

    def amount(self, value: float, *, sure: bool = False) -> str:
        """A value with its unit."""
        return f"{self.text(value, sure=sure)} {self.objective.unit}".rstrip()

    def title(self, letters: int) -> str:
        """The name, and the unit if it fits, safe for Plotly and in at most this many letters."""
        name, unit = self.objective.name, self.objective.unit
        room = letters - len(unit) - 3
        if unit and room >= min(len(name), 14):
            return plain(f"{shortened(name, room)} ({unit})")
        return plain(shortened(name, letters))

    def ticks(self, most: int = 7) -> Floats:
        """Round values within the axis."""
        low, high = sorted((self.worst, self.best))
        if self.constant:
            return np.array([low])
        if self.objective.log and high > 10 * low:
            powers = 10.0 ** np.arange(math.floor(math.log10(low)), math.log10(high))
            ticks = np.outer(powers, [1, 2, 5] if len(powers) <= 3 else [1]).ravel()
            ticks = ticks[(ticks >= low) & (ticks <= high)]
            return ticks[:: math.ceil(len(ticks) / (most + 1))]
        power = 10.0 ** math.floor(math.log10((high - low) / most))
        steps = power * np.array([1, 2, 2.5, 5, 10, 20])
        step = float(steps[steps * most >= high - low][0])
        return np.arange(np.ceil(low / step), np.floor(high / step) + 1) * step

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

    def _scaled(self, values: Floats) -> Floats:
        return np.log10(values) if self.objective.log else values


def axes_of(front: polar.RandomFront) -> list[Axis]:
    """An axis for each objective of `front`."""
    axes = []
    ends = np.vstack([front.bounds, front._extent()])
    for m, (objective, sign) in enumerate(
        zip(front._frame.objectives, front._frame.orientation.signs, strict=True)
    ):
        near, far = sign * front.reference[m], np.max(sign * ends[:, m])
        if near >= far:  # Nothing beats this reference, but the axis must still point upwards.
            near = np.min(sign * ends[:, m])
        axes.append(Axis(objective, float(sign * near), float(sign * far), front.worst_case))
    return axes


def positions(axes: Sequence[Axis], points: Floats) -> Floats:
    """(..., M) points as heights in the Profile."""
    return np.stack([axis.position(points[..., m]) for m, axis in enumerate(axes)], axis=-1)


def readings(axes: Sequence[Axis], points: Floats, directions: Floats | None = None) -> list[str]:
    """Hover text for (K, M) points. An objective that no direction asks for can be anything."""
    asked = np.ones(len(axes)) if directions is None else directions.max(axis=0)
    names = [plain(shortened(axis.objective.name, 32)) for axis in axes]
    # A label of one objective a line would outgrow the plot.
    across = math.ceil(len(axes) / 16)
    texts = []
    for point in points.tolist():
        cells = [
            f"{name}: <b>{plain(axis.amount(value)) if wanted or axis.constant else 'any'}</b>"
            for name, axis, value, wanted in zip(names, axes, point, asked, strict=True)
        ]
        rows = (cells[start : start + across] for start in range(0, len(cells), across))
        texts.append("<br>".join("   ".join(row) for row in rows))
    return texts
