"""The two laws of extremes, and their estimates from L-moments.

A shape above 0 is a heavy tail, and one below 0 a tail with an end. L-moments alone often put
that end short of values that were seen, so the shape is raised until it lies at `Moments.end`.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..base.arrays import Floats
from .moments import Moments

_HEAVIEST = 0.99
"""From a shape of 1 on there is no mean, and so no L-moment."""
_FLAT = 1e-8
"""A shape nearer to 0 than this is 0, but for rounding."""


@dataclass(frozen=True)
class Law(ABC):
    """Many laws at once: the parameters are arrays. A scale of 0 is a constant."""

    location: Floats
    scale: Floats
    shape: Floats

    @classmethod
    @abstractmethod
    def of(cls, moments: Moments, threshold: Floats) -> Self:
        """The law with these L-moments, of values above `threshold`."""

    @abstractmethod
    def passed(self, chance: Floats) -> Floats:
        """The value that is passed with this chance."""

    @abstractmethod
    def chance(self, values: Floats) -> Floats:
        """The chance of passing `values`."""

    def _outward(self, reduced: Floats) -> Floats:
        return self.location + self.scale * _grown(reduced, self.shape)

    def _reduced(self, values: Floats) -> Floats:
        """`values` on the scale on which the shape is 0; infinite outside the law's range."""
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            steps = (values - self.location) / self.scale
            reduced = np.log1p(np.maximum(self.shape * steps, -1)) / self.shape
        reduced = np.where(abs(self.shape) < _FLAT, steps, reduced)
        return np.where(self.scale > 0, reduced, np.where(values < self.location, -np.inf, np.inf))


class ExtremeValue(Law):
    """The generalised extreme value law. scipy's `genextreme` takes c = −shape."""

    @classmethod
    def of(cls, moments: Moments, threshold: Floats) -> Self:
        from scipy.special import gamma

        known = (moments.second > 0) & (moments.number > 2)
        skew = moments.third / np.where(known, moments.second, 1)
        room = np.maximum(moments.end - moments.mean, 1e-300)
        lightest = np.log2(np.maximum(1 - np.minimum(moments.second, room) / room, 1e-9))
        shape = np.where(known, np.maximum(np.interp(skew, _SKEWS, _SHAPES), lightest), 0)
        flat, factor = abs(shape) < _FLAT, gamma(1 - shape)
        scale = moments.second / (factor * _grown(math.log(2), shape))
        offset = np.where(flat, np.euler_gamma, (factor - 1) / np.where(flat, 1, shape))
        return cls(moments.mean - scale * offset, scale, shape)

    def passed(self, chance: Floats) -> Floats:
        return self._outward(-np.log(-np.log1p(-np.minimum(chance, 1 - 1e-16))))

    def chance(self, values: Floats) -> Floats:
        with np.errstate(over="ignore"):
            return np.asarray(-np.expm1(-np.exp(-self._reduced(values))))


class Pareto(Law):
    """The generalised Pareto law, which starts at its location. scipy's c is the shape."""

    @classmethod
    def of(cls, moments: Moments, threshold: Floats) -> Self:
        excess = np.where(moments.number > 0, moments.mean - threshold, 0)
        # Excesses that are all equal have a shape of −∞; this floor ends the law just past them.
        floor = np.maximum(excess / 1e4, 1e-300)
        lightest = -excess / np.maximum(moments.end - moments.mean, floor)
        shape = np.clip(2 - excess / np.maximum(moments.second, floor), lightest, _HEAVIEST)
        shape = np.where(moments.number > 1, shape, 0)
        return cls(threshold, excess * (1 - shape), shape)

    def passed(self, chance: Floats) -> Floats:
        return self._outward(-np.log(chance))

    def chance(self, values: Floats) -> Floats:
        return np.asarray(np.exp(-np.maximum(self._reduced(values), 0)))


def _grown(reduced: Floats | float, shape: Floats) -> Floats:
    """(exp(shape · reduced) − 1) / shape, and its limit at a shape of 0."""
    flat = abs(shape) < _FLAT
    return np.where(flat, reduced, np.expm1(shape * reduced) / np.where(flat, 1, shape))


# The shape has no closed form. This table inverts the L-skewness to within 1e-7.
_SHAPES = np.linspace(-10, _HEAVIEST, 16_384)
_SKEWS = 2 * _grown(math.log(3), _SHAPES) / _grown(math.log(2), _SHAPES) - 3
