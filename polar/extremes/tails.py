"""The sums behind a fit: a law for the lengths above a threshold, and the data below it."""

from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats, Indices, Mask, frozen
from ..base.lazy import cached_property
from ..statistics.distribution import rank
from .laws import Law
from .moments import ROUNDING, moments

LEAST = 3
"""With fewer values than this, there is no estimate of a shape."""

_MISFIT, _MISFIT_EACH = 0.7, 0.0005
"""The most that the test statistic may be: a constant, and a term for each value, so that a
departure too slight to matter is not called poor just because there are many samples."""
_SURPRISE = 1e-3
"""The least chance that a law may give to the record among its own values."""
_MOST_TIE = 0.75
"""Samples that were sorted look like one long spell."""
_OVERRUN = 0.01
"""The least chance that it may give to a level being passed as often as it was."""


@dataclass(frozen=True, eq=False)
class Tails:
    """B values along each of K directions, each the greatest of a `block` of samples.

    For maxima the threshold is 0. A length of 0 says only that nothing beat the reference, so it
    stays out of the law and counts towards the chance of passing a level.
    """

    family: type[Law]
    descending: Floats
    """(B, K)"""
    threshold: Floats
    """(K,)"""
    samples: int
    block: int = 1
    in_order: Floats | None = None
    """(B, K) the same values as they came, if they may come in spells."""

    @cached_property
    def counts(self) -> Indices:
        """(K,) how many values pass the threshold. A tie does not."""
        return np.asarray((self.descending > self.threshold * (1 + ROUNDING)).sum(axis=0))

    @cached_property
    def constant(self) -> Mask:
        """(K,) True where the values never vary."""
        return np.asarray(self.descending[0] <= self.descending[-1] * (1 + ROUNDING))

    @cached_property
    def law(self) -> Law:
        return self.family.of(moments(self._top, self.counts), self.threshold)

    def level(self, chance: float) -> Floats:
        """(K,) the length that a block passes with this chance."""
        seen = self.descending[rank(chance, len(self.descending)) - 1]
        expected = chance * len(self.descending)
        fitted = np.maximum(self.law.passed(expected / np.maximum(self.counts, expected)), 0)
        # The law says nothing of a level below its threshold, so there the data's is taken.
        return np.where(self.counts > expected, fitted, np.minimum(seen, self.threshold))

    def chance_among(self, samples: float, lengths: Floats) -> Floats:
        """(K,) the chance that one of so many new `samples` passes `lengths` and the threshold."""
        each = self.law.chance(lengths) * self.counts / len(self.descending)
        return np.asarray(1 - (1 - each) ** (samples / self.block))

    @cached_property
    def independent(self) -> Floats:
        """(K,) how many independent values `counts` is worth: fewer, if they come in spells."""
        counts = self.counts.astype(np.float64)
        if self.in_order is None:
            return counts
        beyond = self.in_order > self.threshold * (1 + ROUNDING)
        share, pairs = counts / len(beyond), (beyond[1:] & beyond[:-1]).sum(axis=0)
        surplus = pairs - counts * share
        # The lag-one correlation of passing the threshold, where chance cannot explain it.
        tie = np.where(surplus > 2 * np.sqrt(counts * share), surplus, 0)
        tie = np.minimum(tie / np.maximum(counts * (1 - share), 1), _MOST_TIE)
        return np.asarray(counts * (1 - tie))

    @cached_property
    def misfit(self) -> Floats:
        """(K,) the Anderson–Darling statistic for the upper tail: n ∫ (Fₙ − F)² / (1 − F) dF."""
        chances, number = np.maximum(self.law.chance(self._top), 1e-12), np.maximum(self.counts, 1)
        places = np.arange(len(chances))[:, None]
        terms = 2 * chances - 1.5 - (2 * places + 1) / number * np.log(chances)
        return np.asarray(terms.sum(axis=0, where=places < self.counts))

    @cached_property
    def poor(self) -> Mask:
        """(K,) True where the law misses its values, or all but rules out the greatest of them."""
        missed = self.misfit > _MISFIT + _MISFIT_EACH * self.counts
        surprised = self.counts * self.law.chance(self.descending[0]) < _SURPRISE
        return frozen((missed | surprised) & (self.law.scale > 0) & ~self.constant)

    def overrun(self, lengths: Floats) -> Mask:
        """(K,) True where the values pass `lengths` far more often than their law expects."""
        from scipy.special import pdtrc

        beyond = np.maximum(lengths, self.threshold) * (1 + ROUNDING)
        seen, expected = (self._top > beyond).sum(axis=0), self.counts * self.law.chance(beyond)
        return np.asarray((seen > 1) & (pdtrc(np.maximum(seen - 1, 0), expected) < _OVERRUN))

    @cached_property
    def _top(self) -> Floats:
        return self.descending[: max(int(self.counts.max()), 1)]
