"""The Bayesian bootstrap: the same samples again, with weights uniform on the simplex."""

from collections.abc import Iterator

import numpy as np

from ..base.arrays import Floats
from .source import batches

DRAWS = 1_000


def weights(samples: int, draws: int, seed: int) -> Iterator[Floats]:
    """(draws, N) Dirichlet(1, …, 1) weights, a batch of rows at a time."""
    generator = np.random.default_rng(seed)
    for part in batches(draws, samples):
        batch = generator.standard_exponential((min(part.stop, draws) - part.start, samples))
        yield batch / batch.sum(axis=1, keepdims=True)


def means(lengths: Floats, draws: int, seed: int) -> Floats:
    """(draws, K) reweighted means of (N, K) lengths."""
    return np.vstack([batch @ lengths for batch in weights(len(lengths), draws, seed)])
