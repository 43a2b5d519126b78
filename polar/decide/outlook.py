"""The chance on new samples of a design that was picked for doing best on the known ones.

The best of many designs flatters itself, and so does a target that is read off the data. So the
whole choice is made again on resamples, and scored on the samples that each resample leaves out.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..base.arrays import Floats, Mask, frozen
from .chance import Chance, wilson

RIVALS = 32
"""How many of the best designs a choice is made again among."""
_DRAWS, _LEAST_DRAWS, _CELLS = 200, 20, 400_000


@dataclass(frozen=True)
class Outlook:
    """A design's chance on new samples, allowing for its having been picked on the known ones.

    Attributes:
        estimate: the lesser of its share of the known samples, and the mean share that the same
            way of choosing earns on samples that it has not seen.
        low, high: a 95% interval, from Wilson's low end at the estimate to Wilson's high end at
            the known share.
    """

    estimate: float
    low: float
    high: float


def of_a_target(chance: Chance, met: Mask) -> Outlook:
    """For the design that meets a target most often; `met` is (D, N), for the best designs."""
    counts = _resamples(chance.total)
    # A matrix product would start threads, which on a busy server take longer than the sum.
    hits = np.einsum("bn,dn->bd", counts.astype(np.float32), met.astype(np.float32))
    hits = hits + _jitter(len(counts), len(met)) / 2
    return _outlook(chance, met[hits.argmax(axis=1)], counts)


def of_a_promise(chance: Chance, lengths: Floats, scores: Floats, needed: int) -> Outlook:
    """For the design that goes furthest in `needed` samples, and the values that it delivers there.

    `lengths` is (D, N), for the best designs, and `scores` is (D, N, M), with higher better and
    -inf for an outcome that is infeasible or unknown.
    """
    counts = _resamples(chance.total)
    # The k-th largest is among a design's shortest few, however they are resampled.
    spare = chance.total - needed
    order = np.argsort(lengths, axis=1)[:, : spare + 6 * int(spare**0.5) + 20]
    passed, places = np.zeros((2, len(order), len(counts)), dtype=np.int32)
    by_sample = np.ascontiguousarray(counts.T, dtype=np.int32)
    for samples in order.T[:-1]:
        passed += by_sample[samples]
        if not (short := passed <= spare).any():
            break
        places += short
    reach = np.take_along_axis(np.take_along_axis(lengths, order, axis=1), places, axis=1).T
    best = reach.max(axis=1, keepdims=True)
    chosen = ((reach == best) + _jitter(*reach.shape) / 2).argmax(axis=1)
    own = lengths[chosen]
    met = own > 0
    uncounted = np.where((counts > 0) & (own >= best) & met, -np.inf, np.inf)
    for column in np.ascontiguousarray(np.moveaxis(scores, -1, 0)):
        own = column[chosen]
        met &= own >= np.maximum(own, uncounted).min(axis=1, keepdims=True)
    return _outlook(chance, met, counts)


def _outlook(chance: Chance, met: Mask, counts: Floats) -> Outlook:
    """From whether each resample's choice does as it says in each sample, (B, N)."""
    unseen = counts == 0
    sizes = unseen.sum(axis=1)
    shares = (met & unseen).sum(axis=1)[sizes > 0] / sizes[sizes > 0]
    return allowing(chance, float(shares.mean()) if len(shares) else chance.value)


def allowing(chance: Chance, unseen: float) -> Outlook:
    """For a design with this count, if its way of choosing earns `unseen` on other samples."""
    estimate = min(chance.value, unseen)
    return Outlook(estimate, wilson(estimate * chance.total, chance.total)[0], chance.interval[1])


@lru_cache(maxsize=4)
def _resamples(total: int) -> Floats:
    """(B, N) how often each resample has each sample. Very many samples need few resamples."""
    draws = min(_DRAWS, max(_LEAST_DRAWS, _CELLS // total))
    rng = np.random.default_rng(0)
    return frozen(rng.multinomial(total, np.full(total, 1 / total), draws).astype(float))


@lru_cache(maxsize=16)
def _jitter(draws: int, designs: int) -> Floats:
    """(B, D) numbers below 1, which break ties at random."""
    return frozen(np.random.default_rng(1).random((draws, designs)))
