"""The distribution of the lengths along each direction, with equal or given weights."""

import math
from collections.abc import Callable

import numpy as np

from ..base.arrays import Floats, Indices
from ..base.checks import InputError
from ..base.lazy import cached_property
from .scoring import Score, minimiser

_ROUNDING = 1e-12


def rank(fraction: float, total: int) -> int:
    """ceil(fraction * total), at least 1, and proof against 0.07 * 100 = 7.000000000000001."""
    return max(1, math.ceil(fraction * total * (1 - _ROUNDING)))


class Distribution:
    """(N, K) lengths, each sample with the same weight. Every statistic is (K,) unless it says."""

    def __init__(self, lengths: Floats) -> None:
        self.lengths = lengths

    @cached_property
    def sorted(self) -> Floats:
        """(N, K) the lengths, ascending along each direction."""
        return np.sort(self.lengths, axis=0)

    @cached_property
    def order(self) -> Indices:
        """(N, K) the sample of each of `sorted`."""
        return np.argsort(self.lengths, axis=0)

    def average(self, values: Floats) -> Floats:
        """The mean over the samples of any (N, K) values."""
        mean: Floats = values.mean(axis=0)
        return mean

    def masses(self) -> Floats:
        """The weight of each of `sorted`, in an array that broadcasts against it."""
        return np.full((len(self.lengths), 1), 1 / len(self.lengths))

    def mean(self) -> Floats:
        return self.average(self.lengths)

    def quantile(self, level: float) -> Floats:
        return np.array(self.sorted[rank(level, len(self.lengths)) - 1])

    def attained(self, share: float) -> Floats:
        return np.array(self.sorted[-rank(share, len(self.lengths))])

    def expectile(self, level: float) -> Floats:
        """Exact: between two neighbouring lengths, the condition on an expectile is linear."""
        if level in (0, 1):
            return self.quantile(level)
        values, masses = self.sorted, self.masses()
        weights, sums = np.cumsum(masses, axis=0), np.cumsum(masses * values, axis=0)
        roots = level * (sums[-1] - sums) + (1 - level) * sums
        roots /= level * (weights[-1] - weights) + (1 - level) * weights
        piece = np.maximum(np.count_nonzero(roots >= values, axis=0) - 1, 0)
        return np.asarray(np.clip(roots[piece, np.arange(len(piece))], values[0], values[-1]))

    def minimiser(self, score: Score) -> Floats:
        return minimiser(score, self.lengths, self.average)

    def sd(self) -> Floats:
        self.need_two("A standard deviation")
        return np.sqrt(self._moment(self._centred**2))

    def deviation(self, beta: float) -> Floats:
        self.need_two("A deviation surface")
        return np.maximum(self.mean() + beta * self.sd(), 0)

    def covariance(self, first: int, second: int) -> float:
        self.need_two("A covariance")
        return float(self._moment(self._centred[:, [first]] * self._centred[:, [second]])[0])

    def correlation(self) -> Floats:
        """(K, K), with NaN for a direction along which every sample has the same length."""
        self.need_two("A correlation")
        scaled = self._centred * np.sqrt(self._weights())[:, None]
        norms = np.linalg.norm(scaled, axis=0)
        scaled /= np.where(norms > 0, norms, np.nan)
        return np.clip(scaled.T @ scaled, -1, 1)

    def need_two(self, what: str) -> None:
        if len(self.lengths) < 2:
            raise InputError(
                f"{what} needs at least two samples, but there is only one. Add more samples."
            )

    @cached_property
    def _centred(self) -> Floats:
        """Exactly 0 where the lengths differ by rounding alone, which would correlate at random."""
        varies = np.ptp(self.lengths, axis=0) > _ROUNDING * self.lengths.max(axis=0)
        return np.where(varies, self.lengths - self.mean(), 0)

    def _moment(self, products: Floats) -> Floats:
        return self.average(products) * (len(products) / (len(products) - 1))

    def _weights(self) -> Floats:
        return self.masses()[:, 0]


class Reweighted(Distribution):
    """The lengths of `plain`, with (N,) weights that add up to 1. It shares the sorting."""

    def __init__(self, plain: Distribution, weights: Floats) -> None:
        super().__init__(plain.lengths)
        self._plain, self._given = plain, weights

    @cached_property
    def sorted(self) -> Floats:
        return self._plain.sorted

    def average(self, values: Floats) -> Floats:
        return self._given @ values

    def masses(self) -> Floats:
        return self._given[self._plain.order]

    def quantile(self, level: float) -> Floats:
        return _first_to_reach(level, self.sorted, self.masses())

    def attained(self, share: float) -> Floats:
        return _first_to_reach(share, self.sorted[::-1], self.masses()[::-1])

    def _weights(self) -> Floats:
        return self._given


Statistic = Callable[[Distribution], Floats]


def apply(statistic: Statistic, lengths: Floats) -> Floats:
    """The `statistic` of (N, K) lengths."""
    return statistic(Distribution(lengths))


def _first_to_reach(fraction: float, values: Floats, masses: Floats) -> Floats:
    short = np.cumsum(masses[:-1], axis=0) < fraction * (1 - _ROUNDING)
    return np.asarray(values[np.count_nonzero(short, axis=0), np.arange(values.shape[1])])
