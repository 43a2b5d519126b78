"""The chance on new samples of a design that was picked for doing best on the known ones.

The best of many designs flatters itself, and so does a target that is read off the data. So the
whole choice is made again on resamples, and scored on the samples that each resample leaves out.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Floats, Indices, Mask, frozen
from .chance import Chance, wilson

RIVALS = 32
"""How many of the best designs a choice is made again among."""
_DRAWS, _LEAST_DRAWS, _CELLS = 200, 20, 400_000
_Small = NDArray[np.unsignedinteger[Any]]
"""Whole numbers up to N, in the narrowest type that holds them."""


@dataclass(frozen=True)
class Outlook:
    """A design's chance on new samples, allowing for its having been picked on the known ones.

    Attributes:
        estimate: the lesser of its share of the known samples, and the mean share that the same
            way of choosing earns on samples that it has not seen. N samples never show more than
            N / (N + 1).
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


def of_a_promise(
    chance: Chance, lengths: Floats, scores: Callable[[Indices], Floats], needed: int
) -> Outlook:
    """For the design that goes furthest in `needed` samples, and the values that it delivers there.

    `lengths` is (D, N), for the best designs. For some of those rows, `scores` gives (M, d, N),
    with higher better and -inf for an outcome that is infeasible or unknown.
    """
    counts = _resamples(chance.total)
    reach = _reach(lengths, counts, needed)
    best = reach.max(axis=1, keepdims=True)
    chosen = ((reach == best) + _jitter(*reach.shape) / 2).argmax(axis=1)
    own = lengths[chosen]
    met = own > 0
    # Few designs are ever chosen, and their ranks are an eighth the size of their scores.
    winners, rows = np.unique(chosen, return_inverse=True)
    ranks = _ranks(scores(winners)).take(rows, axis=1)
    uncounted = ~((counts > 0) & (own >= best) & met) * ranks.dtype.type(chance.total)
    met &= (ranks >= np.maximum(ranks, uncounted).min(axis=2, keepdims=True)).all(axis=0)
    return _outlook(chance, met, counts)


def _reach(lengths: Floats, counts: _Small, needed: int) -> Floats:
    """(B, D) the k-th largest of each design's lengths, in each resample."""
    # It is among a design's shortest few, however they are resampled.
    spare = lengths.shape[1] - needed
    order = np.argsort(lengths, axis=1)[:, : spare + 6 * int(spare**0.5) + 20]
    passed, places = np.zeros((2, len(order), len(counts)), dtype=counts.dtype)
    by_sample = np.ascontiguousarray(counts.T)
    for step, samples in enumerate(order.T[:-1]):
        passed += by_sample.take(samples, axis=0)
        short = passed <= spare
        places += short.view(np.uint8)
        if step > spare and not short.any():
            break
    designs = np.arange(len(order))[:, None]
    return np.asarray(lengths[designs, order][designs, places].T)


def _ranks(values: Floats) -> _Small:
    """Whole numbers below N that compare as the (..., N) values do along their last axis."""
    rows = values.reshape(-1, values.shape[-1])
    places = np.arange(len(rows))[:, None], np.argsort(rows, axis=1)
    ascending, ranks = rows[places], np.zeros(rows.shape, np.min_scalar_type(rows.shape[1]))
    rises = np.cumsum(ascending[:, 1:] > ascending[:, :-1], axis=1, dtype=ranks.dtype)
    ranks[places[0], places[1][:, 1:]] = rises
    return ranks.reshape(values.shape)


def _outlook(chance: Chance, met: Mask, counts: _Small) -> Outlook:
    """From whether each resample's choice does as it says in each sample, (B, N)."""
    unseen = counts == 0
    sizes, hits = (each.view(np.uint8).sum(1, counts.dtype) for each in (unseen, met & unseen))
    shares = hits[sizes > 0].astype(float) / sizes[sizes > 0]
    return allowing(chance, float(shares.mean()) if len(shares) else chance.value)


def allowing(chance: Chance, unseen: float) -> Outlook:
    """For a design with this count, if its way of choosing earns `unseen` on other samples."""
    estimate = min(chance.value, unseen, chance.total / (chance.total + 1))
    return Outlook(estimate, wilson(estimate * chance.total, chance.total)[0], chance.interval[1])


@lru_cache(maxsize=4)
def _resamples(total: int) -> _Small:
    """(B, N) how often each resample has each sample. Very many samples need few resamples."""
    draws = min(_DRAWS, max(_LEAST_DRAWS, _CELLS // total))
    rng = np.random.default_rng(0)
    counts = rng.multinomial(total, np.full(total, 1 / total), draws)
    return frozen(counts.astype(np.min_scalar_type(total)))


@lru_cache(maxsize=16)
def _jitter(draws: int, designs: int) -> Floats:
    """(B, D) numbers below 1, which break ties at random."""
    return frozen(np.random.default_rng(1).random((draws, designs)))
