"""The band around a return level, from the errors of fits to simulated values.

Laws of every shape from −0.9 to 0.9 are sampled and fitted. The fits whose shape is nearest to
ours show how far the true level may lie from a fitted one. Resampling the data cannot show that:
it never draws beyond the record, so its band falls short on the far side.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Indices
from ..statistics.source import batches
from .laws import Law
from .moments import moments
from .tails import LEAST, Tails

_WIDEST, _WINDOWS = 0.9, 19
_MOST_VALUES = 400
"""Beyond this many, the error is taken to shrink as the square root of their number."""
_STEP = 1.1
"""Numbers of values within this ratio share a simulation."""


class _Trials(NamedTuple):
    """S fits to laws of location 0 and scale 1, in the order of their fitted shapes."""

    fitted: Law
    shapes: Floats
    """The true ones."""
    normals: Floats
    """One standard normal each, for the doubt in how often the threshold is passed."""


def edge(tails: Tails, *, chance: float, share: float, draws: int, seed: int) -> Floats:
    """(K,) the length that the true level for `chance` is short of, with confidence `share`."""
    total, level = len(tails.descending), tails.level(chance)
    found, fitted = _counted(tails, chance, share), tails.counts > chance * total
    values = np.maximum(tails.independent, LEAST)
    steps = np.floor(np.log(np.minimum(values, _MOST_VALUES) / _MOST_VALUES) / math.log(_STEP))
    sizes = np.ceil(_MOST_VALUES * _STEP**steps).astype(int)
    unit = _unit(tails.law, level)
    for size in np.unique(sizes[fitted]).tolist():
        trials = _trials(tails.family, size, draws, seed)
        columns = np.flatnonzero(fitted & (sizes == size))
        for part in batches(len(columns), draws):
            some = columns[part]
            errors = np.quantile(_errors(tails, some, chance, trials, size), share, axis=1)
            found[some] = level[some] + unit[some] * errors * np.sqrt(size / values[some])
    found = np.where(fitted & (tails.law.scale == 0), level, found)
    return np.maximum(found, level) if share > 0.5 else np.clip(found, 0, level)


def _counted(tails: Tails, chance: float, share: float) -> Floats:
    """(K,) the same from ranks alone, for a level short of the threshold."""
    from scipy.special import bdtr

    total = len(tails.descending)
    place = int(np.searchsorted(bdtr(np.arange(total), total, chance), 1 - share))
    return np.array(tails.descending[np.clip(place - (share > 0.5), 0, total - 1)])


def _errors(tails: Tails, columns: Indices, chance: float, trials: _Trials, size: int) -> Floats:
    """(K, draws) the true level less the fitted one, in `_unit`s, among the nearest trials."""
    every, width = trials.fitted, len(trials.shapes) // _WINDOWS
    first = np.searchsorted(every.shape, tails.law.shape[columns]) - width // 2
    near = np.clip(first, 0, len(trials.shapes) - width)[:, None] + np.arange(width)
    passing = tails.counts[columns, None] / len(tails.descending)
    fitted = tails.family(every.location[near], every.scale[near], every.shape[near])
    level = fitted.passed(chance / passing)
    luck = np.exp(trials.normals[near] * np.sqrt((1 - passing) / size))
    true = tails.family(np.zeros(1), np.ones(1), trials.shapes[near])
    return np.asarray((true.passed(luck * chance / passing) - level) / _unit(fitted, level))


def _unit(law: Law, level: Floats) -> Floats:
    """A length that a level's error grows with, so that nearby shapes have like errors."""
    return np.asarray(law.scale + abs(level - law.location))


@lru_cache(maxsize=64)
def _trials(family: type[Law], size: int, draws: int, seed: int) -> _Trials:
    rng = np.random.default_rng(seed)
    shapes, found = np.linspace(-_WIDEST, _WIDEST, _WINDOWS * draws), []
    for part in batches(len(shapes), size):
        true = family(np.zeros(1), np.ones(1), shapes[part])
        # Sums of exponential gaps are uniform values that are already in order.
        sums = rng.standard_exponential((size + 1, len(true.shape))).cumsum(axis=0)
        values = true.passed(sums[:-1] / sums[-1])
        law = family.of(moments(values, np.full(len(true.shape), size)), np.zeros(len(true.shape)))
        found.append([law.location, law.scale, law.shape])
    parameters = np.hstack(found)
    order = np.argsort(parameters[2], kind="stable")
    return _Trials(family(*parameters[:, order]), shapes[order], rng.standard_normal(len(shapes)))
