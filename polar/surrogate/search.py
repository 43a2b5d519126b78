"""Which candidates to try next. Every objective is a score here, and higher is better."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from ..base.arrays import Floats
from .improvement import chance_of_passing, expected_improvement
from .process import Process

_CLOSE = 0.85
"""Priorities move the reference this share of the way to the front, along their direction."""
_LITTLE = 0.015
"""A gain below this share of the best point's volume is little."""
_PROBES, _SCOUTS = 256, 2048
_CAUTION = 4
"""The power of the chance of success. At 1, half of the first tries near an edge went over it."""


@dataclass(frozen=True, eq=False)
class Aim:
    """A gain is volume beyond `origin` and `front`, from an outcome that keeps `rules`."""

    front: Floats
    """(P, M)"""
    origin: Floats
    rules: Floats
    """(M,) the least that each score may be."""
    caps: Floats
    """(M,) the most that each score can be."""
    wanted: Floats | None
    """(M,) the least that a scout should be likely to score. None if there are to be no scouts."""

    def towards(self, step: Floats) -> Self:
        """The same, narrowed to where the ray from the origin along `step` leaves the front."""
        ahead, asked = self.front - self.origin, step > 0
        ahead = ahead[(ahead[:, asked] > 0).all(axis=1) & (ahead >= 0).all(axis=1)]
        if not (len(ahead) and asked.any()):
            return self
        length = (ahead[:, asked] / step[asked]).min(axis=1).max()
        return replace(self, origin=self.origin + _CLOSE * length * step, wanted=None)

    def gains(self, means: Floats, deviations: Floats, live: list[int], seed: int) -> Floats:
        """(C,) the expected improvement in the `live` objectives."""
        if not live:
            return np.zeros(len(means))
        return expected_improvement(
            *(each[..., live] for each in (means, deviations, self.front, self.origin)),
            seed=seed,
            limits=np.array([self.rules[live], self.caps[live]]),
        )


def choices(
    processes: Sequence[Process], points: Floats, tried: Floats, works: Floats, aim: Aim, seed: int
) -> Iterator[int]:
    """Rows of (C, W) `points`, each chosen as if the earlier ones had turned out as predicted.

    `works`, (C,), is the chance that each gives a result at all.

    A model that has seen no narrow peak is sure that there is none. So once it expects little
    gain, every other experiment is a scout, which goes where it best fills the gaps.
    """
    from scipy.spatial.distance import cdist
    from scipy.special import log_ndtr

    means, variances = np.stack([each.predict(points) for each in processes], axis=-1)
    scales = np.array([each.scale for each in processes])
    live = np.flatnonzero(scales).tolist()
    gaps = np.concatenate(
        [cdist(points[at : at + 4096], tried).min(axis=1) for at in range(0, len(points), 4096)]
    )
    left, learnt = np.ones(len(points), dtype=bool), np.zeros((0, *means.shape))
    while left.any():
        deviations = np.sqrt(np.maximum(variances - (learnt**2).sum(axis=0), 0))
        gains = aim.gains(means, deviations, live, seed) * works**_CAUTION
        # Where no gain is big enough for a float, come as near to the aim as may be.
        margins = (means - np.maximum(aim.origin, aim.rules)) / (deviations + 1e-150)
        hope = log_ndtr(margins)[:, live].sum(axis=1) + np.log(works + 1e-300)
        best = int(np.lexsort((hope, gains, gaps > 0, left))[-1])
        volume = np.maximum(aim.front - aim.origin, 0)[:, live].prod(axis=1).max(initial=0)
        turn = len(tried) + len(learnt)
        if turn % 2 and aim.wanted is not None and gains[best] < _LITTLE * volume:
            safe = chance_of_passing(means, deviations, aim.wanted).prod(axis=1) * works**_CAUTION
            if len(rows := np.flatnonzero((safe > 0.5) & (gaps > 0))[:_SCOUTS]):
                probes = rows[:_PROBES]
                after = np.minimum(cdist(points[rows], points[probes]), gaps[probes])
                best = int(rows[(after**4).sum(axis=1).argmin()])
        yield best
        left[best], gaps = False, np.minimum(gaps, cdist(points, points[[best]])[:, 0])
        if chance_of_passing(means[best], 0 * scales, aim.rules).all():
            aim = replace(aim, front=np.vstack([aim.front, np.minimum(means[best], aim.caps)]))
        shared = np.array([each.covariance(points, points[best]) for each in processes]).T
        shared -= (learnt * learnt[:, [best]]).sum(axis=0)
        floor = np.where(scales > 0, 1e-6 * scales**2, 1)
        learnt = np.vstack([learnt, [shared / np.sqrt(np.maximum(shared[best], 0) + floor)]])
