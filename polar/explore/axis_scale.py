"""The stretch of an objective that a plot shows, on the page and in a report alike."""

import math
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..base.arrays import Floats
from ..base.lazy import cached_property
from ..base.words import NOISE, number
from ..data.records import Objective
from ..front import RandomFront


@dataclass(frozen=True)
class Scale:
    """The values of one objective, from the reference to the furthest that any front reaches."""

    objective: Objective
    near: float
    far: float
    worst_case: bool = False
    """Whether fronts lie on the bad side, so that the far end is the worse one."""
    fine: bool = False
    """Whether some values are so small, beside a diverged one, that they look like rounding."""
    pinned: bool = False
    """Whether a rule leaves it one value, so that only the other objectives need be shown."""

    @classmethod
    def each_of(cls, front: RandomFront) -> list[Self]:
        """One for each objective of `front`."""
        scales = []
        ends = np.vstack([front.bounds, front._extent()])
        for m, (objective, sign) in enumerate(
            zip(front._frame.objectives, front._frame.orientation.signs, strict=True)
        ):
            near, far = sign * front.reference[m], np.max(sign * ends[:, m])
            if near >= far:  # Nothing beats this reference, but the axis must still point upwards.
                near = np.min(sign * ends[:, m])
            sizes = abs(front.samples._values[front._kept, m])
            fine = bool(((sizes > 0) & (sizes <= NOISE * (far - near))).any())
            limits = float(sign * near), float(sign * far)
            scales.append(cls(objective, *limits, front.worst_case, fine))
        pinned = np.array([each.constant for each in scales]) & ~np.isnan(front.rules)
        if np.count_nonzero(~pinned) < 2:
            return scales
        return [replace(each, pinned=bool(on)) for each, on in zip(scales, pinned, strict=True)]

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

    @cached_property
    def constant(self) -> bool:
        return self.worst == self.best

    def position(self, values: Floats) -> Floats:
        """0 at the worst end and 1 at the best. A constant stands in the middle."""
        if self.constant:
            return np.where(np.isnan(values), np.nan, 0.5)
        worst, best = self._ends
        return np.asarray((self._scaled(values) - worst) / (best - worst))

    @cached_property
    def _ends(self) -> list[float]:
        return list(self._scaled(np.array([self.worst, self.best])))

    def text(self, value: float, *, sure: bool = False) -> str:
        """A value with as many figures as this axis calls for. A `sure` one is never overstated."""
        span = abs(self.far - self.near)
        lean = (-1 if self.rising else 1) if sure else 0
        span = min(span, abs(value)) if self.objective.log else span
        return number(value, span, lean=lean, exact=self.fine)

    def amount(self, value: float, *, sure: bool = False) -> str:
        """A value with its unit."""
        return f"{self.text(value, sure=sure)} {self.objective.unit}".rstrip()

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

    def _scaled(self, values: Floats) -> Floats:
        return np.log10(values) if self.objective.log else values
