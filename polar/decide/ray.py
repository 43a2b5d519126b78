"""Targets that lie on one ray from the reference: the furthest that are within reach."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..base.arrays import Floats, Indices, Mask
from ..base.lazy import cached_property
from ..front import RandomFront
from ..statistics.distribution import rank
from ..statistics.geometry import TIE
from .designs import designs_of
from .targets import meets, scaled_target


def constraints(front: RandomFront) -> Mask:
    """(M,) the objectives that behave as a violation does: at best 0, and often exactly that.

    Loosening one of those would change the question, not the answer.
    """
    cloud, frame = front._attainment._cloud, front._frame
    lowered = frame.live & (frame.orientation.signs < 0) & (not front.worst_case)
    often = np.count_nonzero(cloud.columns == 0, axis=1) >= 2 * cloud.samples
    found = lowered & often & (cloud.columns.max(axis=1, initial=0) == 0)
    # Where most objectives can be 0, that is just the edge of the front.
    return np.asarray(found & (2 * found.sum() <= frame.live.sum()))


def steadiest(
    front: RandomFront, stretches: Floats, share: float, allowed: Mask | None = None
) -> tuple[float, Indices] | None:
    """The most of (P,) `stretches` that one design has in `share` of the samples, and where."""
    designs = designs_of(front.samples)
    owners, usable = designs.owners, stretches > -np.inf
    order = np.flatnonzero(usable if allowed is None else usable & allowed[owners])
    order = order[np.lexsort((-stretches[order], owners[order]))]
    sizes = np.bincount(owners[order], minlength=len(designs))
    needed = rank(share, len(front.samples))
    able = np.flatnonzero(sizes >= needed)
    if not len(able):
        return None
    lasts = (np.cumsum(sizes) - sizes + needed - 1)[able]
    last = lasts[
        np.lexsort((designs.standing(front.worst_case)[able], -stretches[order[lasts]]))[0]
    ]
    return float(stretches[order[last]]), order[last + 1 - needed : last + 1]


@dataclass(frozen=True, eq=False)
class Ray:
    """Targets in which some limits move together, while the rest stay as they are."""

    front: RandomFront
    aim: Floats
    """(M,) the direction in the frame, of any size; 0 for the objectives that do not move."""
    held: Floats
    """(M,) the limits that stay; NaN elsewhere."""

    @classmethod
    def through(cls, front: RandomFront, target: Floats, *, keep: Mask | None = None) -> Self:
        """The ray through a target. Limits in `keep` stay, as do those behind the reference."""
        frame = front._frame
        aim = scaled_target(frame, target)
        if keep is not None:
            aim[keep] = 0
        held = np.where(aim > 0, np.nan, target)
        # No point betters a constant, so a limit beyond it could never be met.
        beyond = ~frame.live & ((held - frame.bounds[0]) * frame.orientation.signs > 0)
        return cls(front, aim, np.where(beyond, frame.bounds[0], held))

    def attained(self, share: float) -> Floats | None:
        """The furthest target that some point meets in `share` of the samples, if there is one."""
        stretches, points = self._by_sample
        best = np.argsort(-stretches)[: rank(share, len(stretches))]
        if stretches[best[-1]] == -np.inf:
            return None
        return self._met_by(stretches[best[-1]], points[best])

    def attained_by_one(self, share: float, allowed: Mask | None = None) -> Floats | None:
        """The furthest target that one of the `allowed` designs meets in `share` of the samples."""
        found = steadiest(self.front, self.stretches(self.front.samples._values), share, allowed)
        return self._met_by(*found) if found else None

    @cached_property
    def _by_sample(self) -> tuple[Floats, Indices]:
        """(N,) each sample's greatest stretch, and the point that has it."""
        front, owners = self.front, self.front._attainment._cloud.owners
        stretches = self.stretches(front.samples._values[front._kept])
        best, points = np.full(len(front.samples), -np.inf), np.zeros(len(front.samples), np.intp)
        np.maximum.at(best, owners, stretches)
        leading = stretches == best[owners]
        points[owners[leading]] = front._kept[leading]
        return best, points

    def stretches(self, points: Floats) -> Floats:
        """(P,) the greatest multiple of `aim` that each point meets; -inf if it fails the rest."""
        frame, moving, points = self.front._frame, self.aim > 0, np.asfortranarray(points)
        ratios = frame.inward(points)[:, moving] / self.aim[moving]
        stretches = ratios.min(axis=1) if moving.any() else 1.0
        return np.where(meets(frame, points, self.held), stretches, -np.inf)

    def _at(self, stretch: float, points: Indices) -> Floats:
        """The target at `stretch`. A limit that only rounding keeps off the `points` joins them."""
        frame, signs = self.front._frame, self.front._frame.orientation.signs
        worst = (self.front.samples._values[points] * signs).min(axis=0) * signs + 0.0
        touching = abs(frame.inward(worst) - stretch * self.aim) <= TIE
        target = np.where(touching, worst, frame.outward(stretch * self.aim))
        return np.where(self.aim > 0, target, self.held)

    def _met_by(self, stretch: float, points: Indices) -> Floats:
        """The target at `stretch`, which all these `points` meet whatever the rounding."""
        signs = self.front._frame.orientation.signs
        worst = (self.front.samples._values[points] * signs).min(axis=0)
        return np.asarray(np.minimum(self._at(stretch, points) * signs, worst) * signs + 0.0)
