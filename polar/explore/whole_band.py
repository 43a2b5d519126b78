"""The band that holds whole fronts. One between two quantiles holds only at each place."""

import math

import numpy as np

from ..base.arrays import Floats
from ..section import Section
from ..statistics.distribution import rank
from ..surface import Surface


def whole_spread(lengths: Floats, share: float) -> float:
    """The c for which mean ± c sd holds the whole of a new front, with a chance of `share`.

    It is the ceil(share * (N + 1))-th smallest, over the (N, K) `lengths`' samples, of the greatest
    |ℓ − mean| / sd along any direction, where the mean and sd are those of the other samples. It is
    infinite if the samples are too few for that rank.
    """
    total = len(lengths)
    needed = rank(share, total + 1)
    if total < 3 or needed > total:
        return math.inf
    squares = (lengths - lengths.mean(axis=0)) ** 2
    squares[:, np.ptp(lengths, axis=0) == 0] = 0
    stretch = total / (total - 1)
    variances = np.maximum(squares.sum(axis=0) - stretch * squares, 0) / (total - 2)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = np.where(squares > 0, stretch**2 * squares / variances, 0)
    return math.sqrt(np.partition(ratios.max(axis=1), needed - 1)[needed - 1])


def whole_band(section: Section, spread: float) -> list[Surface]:
    """The two edges of the band for a `whole_spread`; none if that is infinite."""
    return [section.deviation(each) for each in (-spread, spread)] if spread < math.inf else []
