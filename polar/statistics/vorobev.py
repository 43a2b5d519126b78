"""The Vorob'ev mean and deviation.

Let V_k be the hypervolume of the front that k samples attain. Along each direction the sorted
lengths are the samples' lengths in another order, and these fronts are nested. So the mean
hypervolume is the mean of V, and the mean distance from front k to the samples is the mean over
j of |V_j - V_k|. All that is needed is V.
"""

from dataclasses import dataclass, field

import numpy as np

from ..base.arrays import Floats, Indices, frozen
from ..kernels.cloud import Cloud
from ..kernels.frame import Frame
from .hypervolume import quick, sample_shares
from .integrals import Box
from .sampling import BUDGET, Effort, Estimate, summarise
from .source import Source, batches

_CELL_COST = 10
_CALL_COST = 100_000


@dataclass(frozen=True, eq=False)
class Vorobev:
    """The Vorob'ev statistics. Along any section, the mean front is `section.attained(share)`.

    An error is half the width of a 95% interval, and 0 for an exact value. It takes `share` as
    given.
    """

    share: float
    """k / N, for the greatest k whose front has at least the samples' mean hypervolume."""
    hypervolume: float
    """The hypervolume of that front."""
    deviation: float
    """Its mean hypervolume distance to the samples."""
    hypervolume_error: float
    """The error of `hypervolume`."""
    deviation_error: float
    """The error of `deviation`."""
    levels: Floats = field(repr=False)
    """(N,) the hypervolumes of the Vorob'ev quantiles: the fronts that 1, 2, … N samples attain."""


def vorobev(frame: Frame, cloud: Cloud, effort: Effort) -> Vorobev:
    box = Box(frame, Source.of(cloud))
    objectives, points = box.columns.shape
    if cloud.samples == 1:
        levels, errors = sample_shares(box.columns, cloud, effort)
        errors = np.append(errors, 0)
    elif objectives < 2 or not points:
        levels = np.sort(sample_shares(box.columns, cloud, effort).value)[::-1]
        errors = np.zeros(2)
    elif effort.rays is None and exact_is_quick(points, objectives, cloud.samples):
        levels, errors = exact_levels(box.columns, cloud.owners, cloud.samples), np.zeros(2)
    else:
        levels, errors = _estimated_levels(box, cloud, effort)
    attaining = _attaining(levels)
    hypervolume, deviation = (_measures(levels, attaining) * box.volume).tolist()
    share, errors = attaining / cloud.samples, errors * box.volume
    return Vorobev(
        share,
        hypervolume,
        deviation,
        float(errors[0]),
        float(errors[1]),
        frozen(levels * box.volume),
    )


def exact_levels(columns: Floats, owners: Indices, samples: int) -> Floats:
    """(N,) V for (M, P) points, from slabs across the first objective in which nothing changes."""
    order = np.argsort(-columns[0])
    columns, owners = columns[:, order], owners[order]
    widths = columns[0] - np.append(columns[0, 1:], 0)
    levels = np.zeros(samples)
    if len(columns) > 2:
        for last in np.flatnonzero(widths):
            rest = columns[1:, : last + 1]
            levels += widths[last] * exact_levels(rest, owners[: last + 1], samples)
        return levels
    reached = np.zeros(samples)
    for part in batches(len(widths), 16 * samples):
        heights = np.zeros((len(widths[part]), samples))
        heights[np.arange(len(heights)), owners[part]] = columns[1, part]
        np.maximum(heights[0], reached, out=heights[0])
        np.maximum.accumulate(heights, out=heights)
        reached = heights[-1].copy()
        heights.sort(axis=1)
        levels += widths[part] @ heights
    return levels[::-1]


def exact_is_quick(points: int, objectives: int, samples: int) -> bool:
    calls = 1.0
    for depth in range(objectives - 2):
        calls *= (points + depth) / (depth + 1)
    return calls * (_CALL_COST + _CELL_COST * points * samples / (objectives - 1)) <= BUDGET / 5


def _estimated_levels(box: Box, cloud: Cloud, effort: Effort) -> tuple[Floats, Floats]:
    """V, and the errors of the mean front's hypervolume and deviation."""
    known = None
    if quick(np.bincount(cloud.owners, minlength=cloud.samples), len(box.columns)).all():
        known = sample_shares(box.columns, cloud, Effort()).value.mean()

    def corrected(replicates: Floats) -> Floats:
        """The levels err together, so the exact mean hypervolume removes most of the error."""
        if known is None:
            return replicates
        levels, means = replicates.mean(axis=0), replicates.mean(axis=1, keepdims=True)
        ratios = levels / levels.mean()
        return np.asarray(known * (ratios + (replicates - means * ratios) / levels.mean()))

    def summary(replicates: Floats) -> Estimate[Floats]:
        replicates = corrected(replicates)
        return summarise(_measures(replicates, _attaining(replicates.mean(axis=0))))

    replicates = box.shares(effort, then=lambda each: np.sort(each, axis=0)[::-1], summary=summary)
    return corrected(replicates).mean(axis=0), summary(replicates).error


def _attaining(levels: Floats) -> int:
    """The greatest k with V_k at least the mean of V, which rounding must not tip."""
    return int(np.count_nonzero(levels >= levels.mean() * (1 - 1e-12)))


def _measures(levels: Floats, attaining: int) -> Floats:
    """(..., 2) the hypervolume and the deviation of a level, from (..., N) values of V."""
    own = levels[..., attaining - 1]
    signs = np.sign(attaining - 1 - np.arange(levels.shape[-1]))
    deviation = np.mean((levels - own[..., None]) * signs, axis=-1)
    return np.stack([own, abs(deviation)], axis=-1)
