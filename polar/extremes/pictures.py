"""The numbers behind two pictures of a fit: its Q–Q plot, and its map of excess probabilities."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Indices
from ..explore.maps import SliceMap
from ..surface import Surface
from .excess import ExcessFit
from .fit import Fit
from .laws import Pareto

_MOST_POINTS = 160


class Ranks(NamedTuple):
    """The L fitted values along one direction, from the greatest down, thinned if they are many.

    A period is the number of samples in which a value is passed once. On log axes, the periods
    `by_fit` against those `by_rank` are a Q–Q plot on the exponential scale.
    """

    samples: Indices
    """(L,) the sample that each value is from."""
    seen: Floats
    """(L, M) the values, as points in the user's units."""
    expected: Floats
    """(L, M) the law's quantiles for their ranks, likewise."""
    by_rank: Floats
    by_fit: Floats
    low: Floats
    high: Floats
    """Under the law, each of `by_fit` lies between these with a chance of 95%."""


def ranks(fit: Fit) -> Ranks:
    """The Q–Q plot of a fit along one direction."""
    from scipy.special import betaincinv

    section, tails, number = fit._section, fit._tails, int(fit.counts[0])
    blocks = section.lengths[: len(tails.descending) * tails.block, 0].reshape(-1, tails.block)
    leaders = blocks.argmax(axis=1) + tails.block * np.arange(len(blocks))
    places = np.arange(1, number + 1)
    if number > _MOST_POINTS:
        places = np.unique(np.geomspace(1, number, _MOST_POINTS).round().astype(np.intp))
    samples = leaders[np.argsort(-section.lengths[leaders, 0], kind="stable")[places - 1]]
    seen = section.lengths[samples, 0]
    low, middle, high = np.asarray(
        betaincinv(places, number + 1 - places, [[0.975], [0.5], [0.025]]), dtype=np.float64
    )
    points = (
        section._frame.outward(each[:, None] * section.directions)
        for each in (seen, tails.law.passed(middle))
    )
    gap = tails.block * len(blocks) / max(number, 1)
    chances = middle, np.maximum(tails.law.chance(seen), 1e-12), low, high
    return Ranks(samples, *points, *(gap / each for each in chances))


def excess_front(fit: ExcessFit, probability: float) -> Surface:
    """The points whose excess probability is this, from 0 at the threshold to just below 1."""
    return fit._surface(lambda tails: tails.law.passed(np.array(1 - probability)))


def excess_cells(fit: ExcessFit, grid: SliceMap) -> Floats:
    """(X, Y) the excess probability of each cell, and NaN short of the threshold.

    The fit must be on the grid's slice. A cell takes the law of the nearest direction.
    """
    across, up = fit._section.directions[:, grid.pair].T
    angles = np.arctan2(up, across)
    nearest = np.searchsorted(
        (angles[1:] + angles[:-1]) / 2, np.arctan2(grid.axes[1], grid.axes[0][:, None])
    )
    lengths = grid._radii / np.hypot(across, up)[nearest]
    law = Pareto(fit.threshold[nearest], fit.scale[nearest], fit.shape[nearest])
    beyond = (lengths > law.location) & (fit.counts[nearest] > 0)
    return np.where(beyond, 1 - law.chance(lengths), np.nan)
