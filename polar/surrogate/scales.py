"""Which objectives are better modelled by their logarithms."""

import numpy as np

from ..samples import Samples
from .space import Space

_LEAST_RESULTS = 10
_TAIL = 5
"""How many times the median the greatest result must be."""


def loss_like(samples: Samples) -> list[str]:
    """The objectives whose results have a long tail, and would put an input on a log scale.

    Losses and times do. On a plain scale, a model of them predicts values below 0.

    >>> loss_like(Samples([[[n, 2**n] for n in range(1, 13)]], names=["cost", "error"]))
    ['error']
    """
    if len(samples._values) < _LEAST_RESULTS:
        return []
    results = Space.of(dict(zip(samples.names, samples._values.T, strict=True)), {}, {})
    every = samples._records.values.T
    tailed = samples._values.max(axis=0) > _TAIL * np.median(samples._values, axis=0)
    return [
        each.name
        for each, column, tail in zip(results.inputs, every, tailed, strict=True)
        if tail and "log" in each.kind and not (column <= 0).any()
    ]
