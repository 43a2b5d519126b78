"""Expected hypervolume improvement, with every objective maximised.

It is the integral of P(f ≥ y) over the region that beats the reference and that no point of the
front dominates. The objectives are independent, so over a box the integral is the product of
ψ(low) − ψ(high) for each objective, where ψ(y) = E max(f − y, 0).
"""

import math

import numpy as np

from ..base.arrays import Floats, Indices
from ..kernels.dominance import non_dominated

_MOST_BOXES = 10_000
_PROBES = 4096
_CELLS = 500_000


def expected_improvement(
    means: Floats,
    deviations: Floats,
    points: Floats,
    reference: Floats,
    *,
    seed: int = 0,
    limits: Floats | None = None,
) -> Floats:
    """(C,) for (C, M) normal outcomes, over the front of (P, M) `points`.

    Exact, unless the region takes too many boxes. With `limits`, (2, M), an outcome below the
    first row gains nothing, and one above the second counts as being at it.

    >>> sure = np.array([[2.0, 2.0]])
    >>> expected_improvement(sure, 0 * sure, np.array([[1.0, 3.0]]), np.zeros(2))
    array([2.])
    """
    front = points[(points > reference).all(axis=1)]
    front = front[non_dominated(front, np.array([0, len(front)]), np.ones(len(reference), bool))]
    levels = np.vstack([reference, np.sort(front, axis=0)])
    ranks = 1 + front.argsort(axis=0).argsort(axis=0)
    boxes = _boxes(ranks)
    tables = None if boxes else _tables(len(reference), seed)
    step = max(1, _CELLS // max(levels.size, len(boxes[0]) if boxes else len(front) * 64))
    gains = np.empty(len(means))
    for start in range(0, len(means), step):
        part = slice(start, start + step)
        law = means[part].T[:, None], deviations[part].T[:, None]
        if limits is None or np.isinf(limits).all():
            excess = _excess(*law, levels.T[..., None])
        else:
            excess = _limited(*law, levels.T[..., None], *limits[..., None, None])
        if boxes:
            gains[part] = _summed(excess, *boxes)
        elif tables is not None:
            gains[part] = _estimated(excess, ranks, tables)
    return gains


def chance_of_passing(mean: Floats, deviation: Floats, level: Floats) -> Floats:
    """P(f ≥ level)."""
    from scipy.special import ndtr

    smooth = ndtr((mean - level) / np.where(deviation > 0, deviation, 1))
    return np.where(deviation > 0, smooth, mean >= level)


def _limited(mean: Floats, deviation: Floats, level: Floats, rule: Floats, cap: Floats) -> Floats:
    """ψ of min(f, cap), counting only the outcomes that reach `rule`."""
    start, capped = np.minimum(np.maximum(level, rule), cap), np.isfinite(cap)
    lost = _excess(mean, deviation, np.where(capped, cap, 0)) * capped
    sure = np.maximum(start - level, 0) * chance_of_passing(mean, deviation, rule)
    return np.maximum(_excess(mean, deviation, start) - lost + sure, 0)


def _excess(mean: Floats, deviation: Floats, level: Floats) -> Floats:
    """ψ."""
    from scipy.special import ndtr

    ahead = mean - level
    z = np.clip(ahead, -40 * deviation, 40 * deviation) / np.where(deviation > 0, deviation, 1)
    smooth = ahead * ndtr(z) + deviation * np.exp(-z * z / 2) / math.sqrt(2 * math.pi)
    return np.maximum(np.where(deviation > 0, smooth, ahead), 0)


def _boxes(ranks: Indices) -> tuple[Indices, Indices] | None:
    """The (B, M) low and high corners of disjoint boxes that fill the region, or None if too many.

    Rank 0 is the reference, and P + 1 is infinity. Each point cuts the boxes that it reaches.
    """
    size, objectives = ranks.shape
    lows, highs = np.zeros((1, objectives), np.intp), np.full((1, objectives), size + 1)
    for point in ranks[np.argsort(-ranks[:, 0])]:
        cut = (lows < point).all(axis=1)
        low, high, pieces = lows[cut], highs[cut], [(lows[~cut], highs[~cut])]
        for m in range(objectives):
            beyond = high[:, m] > point[m]
            pieces.append((low[beyond], high[beyond]))
            pieces[-1][0][:, m] = point[m]
            high[beyond, m] = point[m]
        lows, highs = (np.vstack(corners) for corners in zip(*pieces, strict=True))
        if len(lows) > _MOST_BOXES:
            return None
    return lows, highs


def _summed(excess: Floats, lows: Indices, highs: Indices) -> Floats:
    """(C,) from (M, P + 1, C) values of ψ."""
    volumes = np.ones((len(lows), excess.shape[2]))
    for values, low, high in zip(excess, lows.T, highs.T, strict=True):
        padded = np.vstack([values, np.zeros_like(values[0])])
        volumes *= padded[low] - padded[high]
    return np.asarray(np.maximum(volumes.sum(axis=0), 0))


def _tables(objectives: int, seed: int) -> np.typing.NDArray[np.uint64]:
    """For each objective and each k, a bit for each Sobol point that is at least k / `_PROBES`."""
    from scipy.stats import qmc

    cells = (qmc.Sobol(objectives, rng=seed).random(_PROBES) * _PROBES).astype(np.int16)
    steps = np.arange(_PROBES + 1, dtype=np.int16)[:, None]
    return np.array([np.packbits(each >= steps, axis=1) for each in cells.T]).view(np.uint64)


def _estimated(excess: Floats, ranks: Indices, tables: np.typing.NDArray[np.uint64]) -> Floats:
    """(C,) by counting. ψ / ψ(reference) maps the integrand to a uniform one on the unit cube."""
    whole = excess[:, 0]
    dominated = np.full((len(ranks), whole.shape[1], tables.shape[2]), ~np.uint64(0))
    for values, rank, table in zip(excess, ranks.T, tables, strict=True):
        shares = np.minimum(values[rank], values[0]) / np.where(values[0] > 0, values[0], 1)
        dominated &= table[np.rint(shares * _PROBES).astype(np.intp)]
    taken = np.bitwise_count(np.bitwise_or.reduce(dominated, axis=0)).sum(axis=1)
    return np.asarray(whole.prod(axis=0) * (1 - taken / _PROBES))
