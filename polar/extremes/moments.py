"""L-moments of the greatest lengths along each direction, and of resamples of them.

With m_r the mean, over every r of the values, of their minimum, the first three L-moments are
m_1, m_1 − m_2 and m_1 − 3 m_2 + 2 m_3. In descending order, the i-th value is the minimum of
C(i, r) − C(i − 1, r) of those sets, whatever the direction: so each m_r is one matrix product.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Indices
from ..statistics.source import batches

ROUNDING = 1e-12
"""Lengths that differ by a smaller share than this are the same."""


class Moments(NamedTuple):
    """Each is (K,), or (D, K) for D resamples."""

    number: Floats
    """How many values there are. A moment of a higher order than this means nothing."""
    mean: Floats
    second: Floats
    third: Floats
    end: Floats
    """The greatest value, plus its lead over the next: the nearest that a law should end."""


def moments(descending: Floats, counts: Indices, repeats: Floats) -> Moments:
    """The L-moments of the first `counts`, (K,), in each column of (n, K) `descending` values.

    Row i is taken `repeats[..., i]` times.
    """
    least = descending[np.maximum(counts - 1, 0), np.arange(len(counts))]
    # Measured from the least, so that lengths which barely vary lose no figures.
    gaps = np.maximum(descending - least, 0)
    gaps[:, gaps[0] <= ROUNDING * least] = 0
    taken = np.cumsum(np.insert(repeats, 0, 0, axis=-1), axis=-1)
    number, sets, minima = taken[..., counts], np.ones_like(taken), []
    for order in range(3):
        sets = sets * (taken - order)
        minima.append(np.diff(sets) @ gaps / np.maximum(sets[..., counts], 1))
    one, two, three = minima
    second = np.where(number > 1, np.maximum(one - two, 0), 0)
    record, runner_up = (ranked(gaps, repeats, place) for place in (1, 2))
    end = least + 2 * record - runner_up
    return Moments(number, least + one, second, one - 3 * two + 2 * three, end)


def ranked(descending: Floats, repeats: Floats, place: int) -> Floats:
    """(..., K) the value at this place, counted from 1; the last row if too few are taken."""
    return np.asarray(descending[(repeats[..., :-1].cumsum(axis=-1) < place).sum(axis=-1)])


def resamples(total: int, rows: int, draws: int, seed: int, width: int) -> Iterator[Floats]:
    """How often each of the first `rows` of `total` ranks comes up in a resample, (draws, rows).

    The draws come in batches that leave room for `width` numbers each. Resampling ranks is the
    ordinary bootstrap along each direction, without sorting again; it does not keep the
    dependence between directions.
    """
    generator = np.random.default_rng(seed)
    chances = np.append(np.full(rows, 1 / total), (total - rows) / total)
    for part in batches(draws, max(rows, width)):
        size = min(part.stop, draws) - part.start
        yield generator.multinomial(total, chances, size)[:, :rows].astype(np.float64)
