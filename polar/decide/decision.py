"""All that one target gives, and one design under it: what the page and the command show."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..base.arrays import Floats, Indices, Mask
from ..base.lazy import cached_property
from ..front import RandomFront
from ..kernels.by_design import ByDesign
from ..kernels.committed import Outcomes
from ..section import Section
from ..statistics.distribution import rank
from .chance import Chance
from .designs import Designs, Ranges, designs_of
from .limits import reach
from .merits import RANKINGS, Merits, in_order, leader, merits
from .outlook import Outlook
from .promise import outlook_of, promised, shares_designs
from .ray import Ray, constraints
from .targets import eased, meets

SHARE = 0.9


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


class HeldPromises(NamedTuple):
    """A committed front, along K directions."""

    points: Floats
    """(K, M), with NaN where nothing is reached."""
    names: list[str]
    """The design of each point."""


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
    weights: Floats | None = None
    """(M,) the priorities, which choose among designs that are equally likely."""
    within: Ranges = ()
    """Only designs whose inputs lie in these ranges are ranked."""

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
        if self.within:
            points = np.flatnonzero(self.merits.met & self.allowed[self.designs.owners])
            return Chance(len(np.unique(self.designs.samples_of(points))), total)
        return Chance(round(self.front.joint_probability(self.target) * total), total)

    @property
    def reached(self) -> bool:
        """Whether the target is met often enough. With repeats, in a design's own will do."""
        own = self.designs.repeated and self.likeliest and self.likeliest.chance
        return any(each.at_least(self.share) for each in (self.some, own) if each)

    @cached_property
    def reach(self) -> Floats:
        """(M,) `polar.reach`, rounded to limits that are still reached."""
        return eased(self.front._frame, reach(self.front, self.target, self.share))

    @cached_property
    def merits(self) -> Merits:
        return merits(self.front, self.target, self.ranking, self.weights)

    @cached_property
    def allowed(self) -> Mask:
        """(D,) the designs that are `within` the ranges."""
        return self.designs.within(self.within)

    @cached_property
    def settled(self) -> Mask:
        """(M,) the objectives that a rule leaves one value, which meets their limit."""
        frame, values = self.front._frame, self.front.samples._values
        beyond = (self.target - frame.bounds[0]) * frame.orientation.signs > 0
        settled = ~np.isnan(self.front.rules) & ~frame.live & ~beyond
        for m in np.flatnonzero(settled):
            settled[m] = (values[:, m] == frame.bounds[0, m]).all()
        return np.asarray(settled)

    @cached_property
    def order(self) -> Indices:
        """The allowed designs, best first."""
        return in_order(self.merits.keys(), self.allowed)

    @cached_property
    def first(self) -> Choice | None:
        """The design at the head of `order`, if there are any."""
        design = leader(self.merits.keys(), self.allowed)
        return None if design is None else self.choice(design)

    @cached_property
    def likeliest(self) -> Choice | None:
        """The fixed design with the best chance."""
        if self.ranking == "chance":
            return self.first
        design = leader([-self.merits.sureness, *self.merits.keys()], self.allowed)
        return None if design is None else self.choice(design)

    def outlook(self, choice: Choice) -> Outlook | None:
        """Its chance on new samples; None if it was seen once."""
        if choice.index not in self._outlooks:
            self._outlooks[choice.index] = outlook_of(
                self.front, self.target, self.weights, self.merits, choice.index, self.allowed
            )
        return self._outlooks[choice.index]

    @cached_property
    def _outlooks(self) -> dict[int, Outlook | None]:
        return {}

    def choice(self, design: int) -> Choice:
        """What one of `designs` gives."""
        designs, total = self.designs, int(self.designs.trials[design])
        points = designs.points(design)
        return Choice(
            index=design,
            name=designs.name(design),
            chance=Chance(int(self.merits.hits[design]), total),
            missing=max(total - int(designs.seen[design]), 0),
            loss=float(self.merits.loss[design]),
            inputs={name: column[design].item() for name, column in designs.inputs.items()},
            outcomes=self.front.samples._values[points],
            samples=designs.samples_of(points),
            met=self.merits.met[points],
        )

    def promises(self, pair: list[int], held: Section) -> HeldPromises:
        """What one allowed design reaches often enough, along the `held_slice` of a `pair`."""
        frame, designs, values = self.front._frame, self.designs, self.front.samples._values
        hidden = ~np.isin(np.arange(len(self.target)), pair)
        others = np.where(hidden, self.target, np.nan)
        kept = np.flatnonzero(meets(frame, values, others) & self.allowed[designs.owners])
        # Having kept their limits, the others must not count as lying behind the reference.
        values, total = values.take(kept, axis=0), len(self.front.samples)
        values[:, hidden] = frame.outward(np.ones(len(hidden)))[hidden]
        by_design = ByDesign(values, designs.owners[kept], len(designs))
        outcomes = Outcomes(frame, by_design, designs.labels, total)
        found = outcomes.commit(rank(self.share, total), held.directions)
        points = frame.outward(found.lengths[:, None] * held.directions)
        names = ["" if each < 0 else designs.name(each) for each in found.chosen.tolist()]
        return HeldPromises(np.where(found.chosen[:, None] < 0, np.nan, points), names)

    @cached_property
    def nearest(self) -> Floats | None:
        """The furthest target in this direction that some design meets in `share` of samples."""
        return self._on_the_ray(lambda ray: ray.attained(self.share))

    @cached_property
    def nearest_for_one(self) -> Floats | None:
        """The furthest that one fixed design does."""
        return self._on_the_ray(lambda ray: ray.attained_by_one(self.share, self.allowed))

    def _on_the_ray(self, point: Callable[[Ray], Floats | None]) -> Floats | None:
        """A constraint keeps its limit, unless nothing is then reached."""
        frame = self.front._frame
        for keep in (constraints(self.front), None):
            ray = Ray.through(self.front, self.target, keep=keep)
            if (found := point(ray)) is not None:
                return np.where(ray.aim > 0, eased(frame, found), found)
        return None


def suggested(
    front: RandomFront, weights: Floats | None, share: float, *, as_explored: bool = False
) -> Floats:
    """A target to start from, in the direction of the `weights`.

    With a rule, or `as_explored`, it is what the design that Explore names delivers in `share` of
    the samples. Other links keep their meaning: with weights, what some design reaches, which is
    also all there is where samples share no designs. Without weights, all objectives count alike,
    but no constraint may be violated. If too few samples reach anything, it is the best of any.
    """
    frame = front._frame
    free = np.full(len(frame.names), np.nan)
    rays = [Ray(front, np.where(frame.live, 1.0 if weights is None else weights, 0), free)]
    strict = constraints(front) & (weights is None)
    if as_explored or not np.isnan(front.rules).all() or (weights is None and not strict.any()):
        liked = np.ones(len(free)) if weights is None else weights
        if frame.live.any() and (promise := promised(front, liked, share)):
            return promise.limits
    if strict.any():
        rays.insert(0, Ray(front, np.where(strict, 0, rays[0].aim), np.where(strict, 0, free)))
        if shares_designs(front) and (found := rays[0].attained_by_one(share)) is not None:
            return eased(frame, found)
    reached = (ray.attained(each) for each in (share, 0) for ray in rays)
    return eased(frame, next((each for each in reached if each is not None), free))
