"""L-moments of the greatest lengths along each direction.

With m_r the mean, over every r of the values, of their minimum, the first three L-moments are
m_1, m_1 − m_2 and m_1 − 3 m_2 + 2 m_3. In descending order, the i-th value is the minimum of
C(i, r) − C(i − 1, r) of those sets, whatever the direction: so each m_r is one matrix product.
"""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Indices

ROUNDING = 1e-12
"""Lengths that differ by a smaller share than this are the same."""


class Moments(NamedTuple):
    """Each is (K,)."""

    number: Floats
    """How many values there are. A moment of a higher order than this means nothing."""
    mean: Floats
    second: Floats
    third: Floats
    end: Floats
    """The greatest value, plus its lead over the next: the nearest that a law should end."""


def moments(descending: Floats, counts: Indices) -> Moments:
    """The L-moments of the first `counts`, (K,), in each column of (n, K) `descending` values."""
    least = descending[np.maximum(counts - 1, 0), np.arange(len(counts))]
    # Measured from the least, so that lengths which barely vary lose no figures.
    gaps = np.maximum(descending - least, 0)
    gaps[:, gaps[0] <= ROUNDING * least] = 0
    taken = np.arange(len(descending) + 1.0)
    sets, minima = np.ones_like(taken), []
    for order in range(3):
        sets = sets * (taken - order)
        minima.append(np.diff(sets) @ gaps / np.maximum(sets[counts], 1))
    one, two, three = minima
    second = np.where(counts > 1, np.maximum(one - two, 0), 0)
    end = least + 2 * gaps[0] - gaps[min(1, len(gaps) - 1)]
    return Moments(taken[counts], least + one, second, one - 3 * two + 2 * three, end)
