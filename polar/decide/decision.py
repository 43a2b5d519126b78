"""All that one target gives, and one design under it: what the page and the command show."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Floats, Indices, Mask
from ..base.lazy import cached_property
from ..front import RandomFront
from .chance import Chance
from .designs import Designs, designs_of
from .limits import reach
from .ranking import RANKINGS, Merits, merits
from .ray import Ray, constraints
from .targets import eased

SHARE = 0.9
"""By the chance of meeting the target and then by shortfall, or by either score alone."""


@dataclass(frozen=True, eq=False)
class Choice:
    """One design, against a target."""

    index: int
    name: str
    chance: Chance
    missing: int
    """The samples in which its outcome is unknown. They count as not meeting the target."""
    loss: float
    inputs: dict[str, float | str]
    outcomes: Floats
    """(n, M) its feasible outcomes."""
    samples: Indices
    """(n,) the sample of each."""
    met: Mask
    """(n,) whether each meets the target."""


@dataclass(frozen=True, eq=False)
class Decision:
    """A target, and the share of the samples in which it should be met.

    >>> from polar import Samples
    >>> front = RandomFront(Samples([[[1, 1], [4, 4]], [[4, 4], [2, 2]]], designs="ab"))
    >>> decision = Decision(front, np.array([2.0, 2.0]), share=1)
    >>> decision.some.value, decision.likeliest.chance.value, decision.nearest_for_one
    (1.0, 0.5, array([4., 4.]))
    """

    front: RandomFront
    target: Floats
    """(M,) in the user's units; NaN is free."""
    share: float = SHARE
    ranking: str = RANKINGS[0]

    @property
    def designs(self) -> Designs:
        return designs_of(self.front.samples)

    @property
    def bad_share(self) -> float:
        """The share of a design's outcomes that are as good as its bad day, or better.

        A low `share` asks about rare events, and a bad day must still lie on the bad side.
        """
        return 0.9 if self.share == 0.5 else max(self.share, round(1 - self.share, 12))

    @cached_property
    def some(self) -> Chance:
        """The chance that some design meets the target, if it is chosen knowing the sample."""
        total = len(self.front.samples)
        return Chance(round(self.front.joint_probability(self.target) * total), total)

    @cached_property
    def reach(self) -> Floats:
        """(M,) `polar.reach`, rounded to limits that are still reached."""
        return eased(self.front._frame, reach(self.front, self.target, self.share))

    @cached_property
    def merits(self) -> Merits:
        return merits(self.front, self.target, self.ranking)

    @cached_property
    def order(self) -> Indices:
        """(D,) the designs, best first."""
        return self.merits.order(self.ranking)

    @cached_property
    def first(self) -> Choice | None:
        """The design at the head of `order`, if there are any designs."""
        return self.likeliest if self.ranking == "chance" else self._leading()

    @cached_property
    def likeliest(self) -> Choice | None:
        """The fixed design with the best chance."""
        return self._leading(-self.merits.hits)

    def _leading(self, *keys: Indices) -> Choice | None:
        """The least by `keys` and then by merit, without the sort, which a drag cannot wait for."""
        left = np.arange(len(self.designs))
        for key in (*keys, self.merits.loss, -self.merits.length, -self.merits.hits):
            values = key[left]
            if not np.isnan(values).all():
                left = left[values == np.nanmin(values)]
        return self.choice(int(left[0])) if len(left) else None

    def choice(self, design: int) -> Choice:
        """What one of `designs` gives."""
        designs, total = self.designs, len(self.front.samples)
        points = designs.points(design)
        return Choice(
            index=design,
            name=designs.name(design),
            chance=Chance(int(self.merits.hits[design]), total),
            missing=total - int(designs.seen[design]),
            loss=float(self.merits.loss[design]),
            inputs={name: column[design].item() for name, column in designs.inputs.items()},
            outcomes=self.front.samples._values[points],
            samples=designs.samples_of(points),
            met=self.merits.met[points],
        )

    @cached_property
    def typical(self) -> Floats | None:
        """The point of the mean front in the target's direction."""
        return self._on_the_ray(Ray.mean)

    @cached_property
    def nearest(self) -> Floats | None:
        """The furthest target in this direction that some design meets in `share` of samples."""
        return self._on_the_ray(lambda ray: ray.attained(self.share))

    @cached_property
    def nearest_for_one(self) -> Floats | None:
        """The furthest that one fixed design does."""
        return self._on_the_ray(lambda ray: ray.attained_by_one(self.share))

    def _on_the_ray(self, point: Callable[[Ray], Floats | None]) -> Floats | None:
        """A constraint keeps its limit, unless nothing is then reached."""
        frame = self.front._frame
        for keep in (constraints(self.front), None):
            ray = Ray.through(self.front, self.target, keep=keep)
            if (found := point(ray)) is not None:
                return np.where(ray.aim > 0, eased(frame, found), found)
        return None


def suggested(front: RandomFront, weights: Floats | None, share: float) -> Floats:
    """A target that is reached in `share` of the samples, in the direction of the `weights`.

    Without weights, all objectives count alike, but no constraint may be violated. If too few
    samples reach anything, it is the best that any does.
    """
    frame = front._frame
    free = np.full(len(frame.names), np.nan)
    rays = [Ray(front, np.where(frame.live, 1.0 if weights is None else weights, 0), free)]
    if weights is None and (strict := constraints(front)).any():
        rays.insert(0, Ray(front, np.where(strict, 0, rays[0].aim), np.where(strict, 0, free)))
    found = (ray.attained(each) for each in (share, 0) for ray in rays)
    return eased(frame, next((each for each in found if each is not None), free))
