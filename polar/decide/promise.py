"""What one fixed design can be counted on for, at some priorities."""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..base.arrays import Floats, Indices, Mask
from ..base.lazy import cached_property
from ..front import RandomFront
from ..kernels.committed import Commitment
from ..surface import Surface
from .chance import Chance
from .designs import designs_of
from .merits import Merits
from .outlook import RIVALS, Outlook, allowing, of_a_promise, of_a_target
from .targets import eased, meets, scaled_target

_MOST_RIVALS, _CELLS = 512, 200_000
_ROUNDED_IN = 3
"""More samples than the rounding of a promise's limits lets in."""


def shares_designs(front: RandomFront) -> bool:
    """Whether one design can be chosen before the sample is known, and its record looked up."""
    return not front.worst_case and not designs_of(front.samples).once


@dataclass(frozen=True, eq=False)
class Promise:
    """The design of a committed front along its first direction.

    >>> from polar import Samples
    >>> samples = Samples([[[1, 1], [3, 2]], [[6, 6], [2, 3]]], designs=["bold", "safe"])
    >>> front = RandomFront(samples, reference=[7, 7])
    >>> promise = Promise.of(front, front.slice([1, 1]).committed(1))
    >>> promise.name, promise.limits, promise.chance.hits
    ('safe', array([3., 3.]), 2)
    """

    front: RandomFront
    commitment: Commitment

    @classmethod
    def of(cls, front: RandomFront, committed: Surface) -> Self | None:
        """None if no design reaches anything that often."""
        commitment = committed._commitment
        return cls(front, commitment) if commitment and commitment.chosen[0] >= 0 else None

    @property
    def name(self) -> str:
        return str(self.commitment.outcomes.labels[self.commitment.chosen[0]])

    @cached_property
    def limits(self) -> Floats:
        """(M,) what it delivers, all together, rounded to the lenient side."""
        return eased(self.front._frame, self.commitment.delivered[0])

    @cached_property
    def outcomes(self) -> Floats:
        """(n, M) its feasible outcomes."""
        return self.commitment.outcomes.values(self._points)

    @property
    def samples(self) -> Indices:
        """(n,) the sample of each of `outcomes`."""
        return designs_of(self.front.samples).samples_of(self._points)

    @cached_property
    def chance(self) -> Chance:
        """How often it meets all the `limits`."""
        hits = meets(self.front._frame, self.outcomes, self.limits).sum()
        return Chance(int(hits), len(self.front.samples))

    @property
    def inputs(self) -> dict[str, float | str]:
        designs = designs_of(self.front.samples)
        design = designs.owners[self._points[0]]
        return {name: column[design].item() for name, column in designs.inputs.items()}

    @cached_property
    def outlook(self) -> Outlook:
        """Its chance of meeting the `limits` on new samples."""
        outcomes, needed = self.commitment.outcomes, self.commitment.needed
        direction = self.commitment.directions[0]
        rivals = outcomes.leaders(needed, direction, RIVALS)
        if len(rivals) < RIVALS:
            # Those few may owe it to luck that they reach anything, so the near misses compete too.
            fewer = max(needed - 1 - math.isqrt(4 * (outcomes.total - needed + 1)), 1)
            rivals = np.union1d(rivals, outcomes.leaders(fewer, direction, RIVALS))
        points = outcomes.points(rivals)
        # The places that a design leaves empty go to a spare sample, which is then cut off.
        samples = np.where(points < 0, -1, designs_of(self.front.samples).samples_of(points))

        def by_sample(values: Floats, rows: Indices, absent: float) -> Floats:
            spread = np.full((*values.shape[:-1], outcomes.total + 1), absent)
            width = min(values.shape[-1], samples.shape[1])
            spread[..., np.arange(len(rows))[:, None], samples[rows, :width]] = values[..., :width]
            return spread[..., :-1]

        def scores(rows: Indices) -> Floats:
            return by_sample(outcomes.scores(rivals[rows]), rows, -np.inf)

        lengths = by_sample(outcomes.along(rivals, direction), np.arange(len(rivals)), 0.0)
        return of_a_promise(self.chance, lengths, scores, needed)

    @cached_property
    def _points(self) -> Indices:
        return np.asarray(self.commitment.outcomes.points(self.commitment.chosen[:1])[0])


def promised(front: RandomFront, weights: Floats, share: float) -> Promise | None:
    """The promise at these priorities, if the samples share designs and one reaches anything."""
    if not shares_designs(front):
        return None
    return Promise.of(front, front.slice(weights).committed(share))


def outlook_of(
    front: RandomFront,
    target: Floats,
    weights: Floats | None,
    merits: Merits,
    design: int,
    allowed: Mask | None = None,
) -> Outlook | None:
    """A design's chance of meeting `target` on new samples; None if it was seen once.

    It is given no more than the likeliest of the `allowed` designs earns when that is chosen
    again. If the target is just what the design delivers, it is chosen again too.
    """
    designs, hits = merits.designs, merits.hits
    if designs.once:
        return None
    chance, points = Chance(int(hits[design]), int(designs.trials[design])), designs.points(design)
    if not chance.hits:
        return allowing(chance, 0)
    if promise := _source(front, target, weights, points[merits.met[points]], design):
        return allowing(chance, promise.outlook.estimate)
    open_to = (hits > 0) & (True if allowed is None else allowed)
    open_to[design] = True
    rivals = np.flatnonzero(open_to)
    most = min(_MOST_RIVALS, max(RIVALS, _CELLS // len(front.samples)))
    rows = np.full(len(designs), -1)
    rivals = rivals[np.argsort(-hits[rivals], kind="stable")[:most]]
    rows[rivals] = np.arange(len(rivals))
    found = np.flatnonzero(merits.met)
    found = found[rows[designs.owners[found]] >= 0]
    met = np.zeros((len(rivals), len(front.samples)), dtype=bool)
    met[rows[designs.owners[found]], designs.samples_of(found)] = True
    return of_a_target(chance, met[:, : chance.total])


def _source(
    front: RandomFront, target: Floats, weights: Floats | None, met: Indices, design: int
) -> Promise | None:
    """The promise that `target` was read off, if each limit is the worst of the points `met`."""
    frame, total = front._frame, len(front.samples)
    signs, live = frame.orientation.signs, frame.live
    worst = eased(frame, (front.samples._values[met] * signs).min(axis=0) * signs)
    if not live.any() or (worst != target)[live].any():
        return None
    name, liked = designs_of(front.samples).name(design), live if weights is None else weights
    for needed in range(len(met), max(len(met) - _ROUNDED_IN, 0), -1):
        promise = promised(front, np.asarray(liked, dtype=float), needed / total)
        if promise and promise.name == name and (promise.limits == target)[live].all():
            return promise
    # The priorities have moved since, but the limits flatter the design no less for that.
    aim = scaled_target(frame, target)
    return promised(front, aim, len(met) / total) if aim.any() else None
