"""The Bayesian bootstrap: the same samples again, with weights uniform on the simplex."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Indices
from .distribution import Distribution
from .source import batches

DRAWS, FEWEST_DRAWS = 1_000, 200
_SIZES = 12
_SUBSETS = 10


def weights(samples: int, draws: int, seed: int) -> Iterator[Floats]:
    """(draws, N) Dirichlet(1, …, 1) weights, a batch of rows at a time."""
    generator = np.random.default_rng(seed)
    for part in batches(draws, samples):
        batch = generator.standard_exponential((min(part.stop, draws) - part.start, samples))
        yield batch / batch.sum(axis=1, keepdims=True)


def means(lengths: Floats, draws: int, seed: int) -> Floats:
    """(draws, K) reweighted means of (N, K) lengths."""
    return np.vstack([batch @ lengths for batch in weights(len(lengths), draws, seed)])


class Narrowing(NamedTuple):
    """How the bootstrap band of the mean narrows as samples are added."""

    sizes: Indices
    """(S,) numbers of samples, from 2 to N."""
    widths: Floats
    """(S,) the band's mean width over the directions, in the frame: 1 is the bounds' width."""

    def projected(self, sizes: Floats) -> Floats:
        """About how wide the band would be with so many samples."""
        return np.asarray(self.widths[-1] * np.sqrt(self.sizes[-1] / sizes))

    def needed(self, width: float) -> int:
        """About how many samples would give a band of this `width`, which falls as 1 / √N."""
        return max(2, math.ceil(self.sizes[-1] * (self.widths[-1] / width) ** 2))


def narrowing(
    lengths: Floats, *, confidence: float = 0.95, draws: int = DRAWS, seed: int = 0
) -> Narrowing:
    """The band of the mean of (N, K) lengths, from ever larger random subsets of the samples.

    Small subsets differ widely, so a width is the mean over several that share no sample.
    The last width is that between the quantiles of `Section.bootstrap` with these draws and seed.
    """
    Distribution(lengths).need_two("A bootstrap")
    sizes = np.unique(np.geomspace(2, len(lengths), _SIZES).round().astype(np.intp))
    order, tail = np.random.default_rng(seed).permutation(len(lengths)), (1 - confidence) / 2

    def width(size: int) -> float:
        count = min(_SUBSETS, len(order) // size)
        subsets = np.sort(order[: count * size].reshape(count, size))
        fewer = max(draws // count, min(draws, FEWEST_DRAWS))
        drawn = (Distribution(means(lengths[rows], fewer, seed)) for rows in subsets)
        return float(np.mean([each.quantile(1 - tail) - each.quantile(tail) for each in drawn]))

    return Narrowing(sizes, np.array([width(size) for size in sizes.tolist()]))
