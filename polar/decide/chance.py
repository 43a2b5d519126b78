"""A share of the samples, with the doubt that comes from having so few of them."""

import math
from statistics import NormalDist
from typing import NamedTuple

from ..statistics.distribution import rank

_Z = NormalDist().inv_cdf(0.975)


class Chance(NamedTuple):
    """Something happened in `hits` of `total` samples."""

    hits: int
    total: int

    @property
    def value(self) -> float:
        return self.hits / self.total

    @property
    def interval(self) -> tuple[float, float]:
        """Wilson's 95% interval, which stays sensible at 0% and at 100%.

        >>> [round(end, 3) for end in Chance(128, 128).interval]
        [0.971, 1.0]
        """
        return wilson(*self)

    def at_least(self, share: float) -> bool:
        """Whether it happened in `share` of the samples, as `Section.attained` counts them."""
        return self.hits >= rank(share, self.total)


def wilson(hits: float, total: int) -> tuple[float, float]:
    """Wilson's 95% interval for a share of `hits` in `total`."""
    spread = _Z * math.sqrt(hits * (total - hits) / total + _Z**2 / 4)
    low, high = ((hits + _Z**2 / 2 + each) / (total + _Z**2) for each in (-spread, spread))
    return low if hits else 0.0, high if hits < total else 1.0
