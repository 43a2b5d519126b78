"""The exact kernel for a two-objective slice, in O(P + K log K) a sample.

Let a and b be a point's two chosen coordinates, and h the cap that its hidden ones set.
As the angle goes from 0 to π/2, its length is proportional to min(a / cos, b / sin, h): it
rises, may stay flat, and then falls. Each of the three parts has a cheap running maximum.
"""

from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..base.arrays import Floats, Indices
from ..base.progress import checkpoint
from .cloud import Block, Cloud
from .lengths import least_ratios, reciprocal

_CELLS = 32_768
_TABLE, _TABULATED = 65_536, 255
"""Up to this resolution, no two sines share a cell of a table of this size."""


def quarter_circle(resolution: int) -> tuple[Floats, Floats]:
    """The cosines and sines of evenly spaced angles from 0 to π/2, exact at both ends."""
    sines = np.sin(np.linspace(0, np.pi / 2, resolution))
    return sines[::-1], sines


def sweep(cloud: Cloud, direction: Floats, pair: tuple[int, int], resolution: int) -> Floats:
    """(N, K) lengths as the part of `direction` that lies on `pair` turns through a quarter.

    That part must not be zero.
    """
    radius = float(np.hypot(*direction[list(pair)]))
    hidden = [m for m in np.flatnonzero(direction).tolist() if m not in pair]
    inverses = radius * reciprocal(direction[hidden])
    lengths = np.zeros((resolution, cloud.samples))
    if not len(cloud.owners):
        return lengths.T

    pruned = (prune(block, pair, hidden, inverses) for block in cloud.cache_blocks)
    a, b, peak, owners = map(np.concatenate, zip(*pruned, strict=True))
    step = max(1, _CELLS // resolution)
    for first in range(0, cloud.samples, step):
        checkpoint()
        part = slice(*np.searchsorted(owners, [first, first + step]))
        into = lengths[:, first : first + step]
        into[:] = _envelope(a[part], b[part], peak[part], owners[part] - first, into.shape)
    lengths /= radius
    return lengths.T


def prune(
    block: Block, pair: tuple[int, int], hidden: list[int], inverses: Floats
) -> tuple[Floats, Floats, Floats, Indices]:
    """Drop the points whose peak is below what another of their sample reaches at every angle."""
    a, b = block.columns[pair[0]], block.columns[pair[1]]
    if hidden:
        cap = least_ratios([block.columns[m] for m in hidden], inverses[None])[0]
    else:
        cap = np.full(len(a), np.inf)
    everywhere = np.minimum(a, b)
    np.minimum(everywhere, cap, out=everywhere)
    floor = np.repeat(np.maximum.reduceat(everywhere, block.starts), block.sizes)
    kept = np.flatnonzero(cap >= floor)
    a, b = a[kept], b[kept]
    peak = np.minimum(_hypot(a, b), cap[kept])
    high = np.flatnonzero(peak >= floor[kept])
    return a[high], b[high], peak[high], block.owners[kept[high]]


def _hypot(a: Floats, b: Floats) -> Floats:
    """`np.hypot`, which is five times slower, only where a square leaves the range of floats."""
    try:
        with np.errstate(over="raise", under="raise"):
            return np.sqrt(a * a + b * b)
    except FloatingPointError:
        return np.hypot(a, b)


def _envelope(
    a: Floats, b: Floats, peak: Floats, owners: Indices, shape: tuple[int, ...]
) -> Floats:
    """(K, N) the greatest min(a / cos, b / sin, peak) among each sample's points."""
    resolution, samples = shape
    risen = resolution - _sines_up_to(a / peak, resolution)
    falling = _sines_up_to(b / peak, resolution)
    # Where the flat part has no width, rounding can put its two ends the wrong way round.
    start, stop = np.minimum(risen, falling), np.maximum(risen, falling)

    envelope = interval_maxima(peak, start, stop, owners, shape)
    # A rise is a fall seen from the other end, so one running maximum serves both.
    slopes = np.zeros((resolution + 1, 2, samples))
    np.maximum.at(slopes.reshape(-1), (resolution - start) * (2 * samples) + owners, a)
    np.maximum.at(slopes.reshape(-1), (2 * stop + 1) * samples + owners, b)
    slopes = slopes[1:-1]
    for above, row in pairwise(slopes):  # Twice as quick as np.maximum.accumulate.
        np.maximum(above, row, out=row)
    slopes /= quarter_circle(resolution)[1][1:, None, None]
    np.maximum(envelope[:-1], slopes[::-1, 0], out=envelope[:-1])
    np.maximum(envelope[1:], slopes[:, 1], out=envelope[1:])
    return envelope


def _sines_up_to(values: Floats, resolution: int) -> Indices:
    """How many of the quarter circle's sines are at most each value, up to rounding."""
    if resolution <= _TABULATED:
        sines, below = _sine_table(resolution)
        counts = below.take((np.minimum(values, 1) * _TABLE).astype(np.intp)).astype(np.intp)
        counts += values >= sines.take(counts)
        return counts
    steps_per_radian = (resolution - 1) / (np.pi / 2) * (1 + 1e-15)  # 1 must reach the last.
    return (np.arcsin(np.minimum(values, 1)) * steps_per_radian).astype(np.intp) + 1


@lru_cache(maxsize=8)
def _sine_table(resolution: int) -> tuple[Floats, NDArray[np.uint8]]:
    """The sines, and how many lie below each cell of [0, 1]. It is quicker than an arcsine."""
    sines = quarter_circle(resolution)[1]
    return sines, np.searchsorted(sines, np.arange(_TABLE + 1) / _TABLE).astype(np.uint8)


def interval_maxima(
    values: Floats, start: Indices, stop: Indices, owners: Indices, shape: tuple[int, ...]
) -> Floats:
    """(K, N) the greatest of the values whose interval [start, stop) covers each index.

    An interval is the union of two overlapping blocks of a power-of-two length. Each value is
    written to those two, and each block then hands its maximum down to its halves.
    """
    resolution, samples = shape
    flat = np.flatnonzero(stop > start)
    values, start, stop, owners = values[flat], start[flat], stop[flat], owners[flat]
    levels = np.frexp(stop - start)[1].astype(np.intp) - 1
    table = np.zeros((levels.max(initial=0) + 1, resolution, samples))
    for first in (start, stop - (1 << levels)):
        np.maximum.at(table.reshape(-1), (levels * resolution + first) * samples + owners, values)
    for level in range(len(table) - 1, 0, -1):
        half, above, below = 1 << (level - 1), table[level], table[level - 1]
        np.maximum(below, above, out=below)
        np.maximum(below[half:], above[:-half], out=below[half:])
    maxima: Floats = table[0]
    return maxima
