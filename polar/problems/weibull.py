"""Independent Weibull objectives, whose fronts have a known law.

Along a direction λ from the origin, one point's length is Weibull again, with the rate
k = (Σ (β_m λ_m)^α)^(1/α). So the front of n points has the law (1 − exp(−(k t)^α))^n.
"""

import math
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats
from ..front import RandomFront
from ..samples import Samples
from ..surface import Surface

NAMES = ("strength", "life")
SHAPE = 2.0
RATES = np.array([1.0, 0.5])
SIZES = (4, 16, 64, 256)


def make(seed: int) -> Samples:
    """400 batches of 256 parts."""
    values = np.random.default_rng(seed).weibull(SHAPE, size=(400, SIZES[-1], 2)) / RATES
    return Samples(values, names=NAMES, maximise=True)


def exact(directions: Floats, points: int, level: float) -> Floats:
    """(K,) the quantile at `level` of the length of a front of so many `points`."""
    return math.pow(-math.log1p(-(level ** (1 / points))), 1 / SHAPE) / _rate(directions)


def gumbel(directions: Floats, points: int, level: float) -> Floats:
    """(K,) the same quantile under the Gumbel law that the exact one tends to."""
    location = math.pow(math.log(points), 1 / SHAPE)
    scale = location / (SHAPE * math.log(points))
    return (location - scale * math.log(-math.log(level))) / _rate(directions)


class Fronts(NamedTuple):
    """One quantile of the fronts of so many `points`, three ways."""

    points: int
    empirical: Surface
    exact: Surface
    gumbel: Surface

    def gap(self, law: Surface) -> float:
        """The mean distance from `law` to the empirical front, as a share of the law's length."""
        return float(np.mean(abs(self.empirical.lengths / law.lengths - 1)))


def convergence(samples: Samples, level: float) -> list[Fronts]:
    """The fronts of the first 4, 16, 64 and 256 points of each of the example's `samples`."""
    values, found = np.array(samples.select(NAMES).sets), []
    for points in SIZES:
        first = Samples(values[:, :points], names=NAMES, maximise=True)
        front = RandomFront(first, bounds=[[0, 0], [1, 1]], reference=[0, 0])
        seen = front.slice([1, 1], NAMES).quantile(level)
        laws = (law(seen.directions, points, level) for law in (exact, gumbel))
        found.append(
            Fronts(points, seen, *(Surface(seen._frame, seen.directions, t) for t in laws))
        )
    return found


def _rate(directions: Floats) -> Floats:
    return np.asarray(((RATES * directions) ** SHAPE).sum(axis=1) ** (1 / SHAPE))
