"""Several people's targets at once, and the designs that serve the worst-served best."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats, Indices, Mask
from ..base.checks import as_rows
from ..front import RandomFront
from .chance import Chance
from .designs import designs_of
from .merits import in_order, merits, sureness
from .ray import Ray, constraints, steadiest
from .targets import eased, meets


@dataclass(frozen=True, eq=False)
class Compromise:
    """T targets against D designs. Every array over designs is best first."""

    each: list[Chance]
    """For each target, the chance that some design meets it."""
    separately: Chance
    """The chance that every target is met, though each may need a design of its own."""
    together: Chance
    """The chance that some one design meets them all."""
    joint: Floats
    """(M,) the target that meets them all: the strictest limit on each objective."""
    order: Indices
    """(D,) positions in `designs_of(front.samples)`."""
    loss: Floats
    """(D,) the worst of each design's expected shortfalls."""
    hits: Indices
    """(T, D) the number of samples in which each fixed design meets each target."""
    hits_of_all: Indices
    """(D,) the number in which it meets them all."""


@dataclass(frozen=True, eq=False)
class Concession:
    """The least easing of T targets at which one design meets them all, often enough."""

    design: int
    targets: Floats
    """(T, M) each target, eased only where the design needs it."""
    joint: Floats
    """(M,) the strictest of those limits on each objective."""
    chance: Chance
    """How often the design meets them all."""


def compromise(front: RandomFront, targets: ArrayLike, allowed: Mask | None = None) -> Compromise:
    """Rank the designs for (T, M) `targets`.

    By the least of their chances, then by the chance of meeting all at once, then by the worst
    of their shortfalls.

    >>> from polar import Samples
    >>> front = RandomFront(Samples([[[1, 5], [3, 3], [5, 1]]], designs="abc"))
    >>> found = compromise(front, [[1, 5], [5, 1]])
    >>> found.order, found.separately.value, found.together.value
    (array([1, 0, 2]), 1.0, 0.0)
    """
    rows = as_rows(targets, front.samples.names, "The targets")
    total, designs = len(front.samples), designs_of(front.samples)
    found = [merits(front, target, "shortfall") for target in rows]
    losses, hits = np.array([each.loss for each in found]), np.array([each.hits for each in found])
    met = np.all([each.met for each in found], axis=0)
    of_all = np.bincount(designs.owners[met], minlength=len(designs))
    chances = (-sureness(designs, each) for each in (hits.min(axis=0), of_all))
    length = np.min([each.length for each in found], axis=0)
    gaps = [losses.max(axis=0), losses.sum(axis=0), -length]
    order = in_order([*chances, *gaps, -hits.sum(axis=0), found[0].standing], allowed)
    joint = _strictest(front, rows)

    def chance(share: float) -> Chance:
        return Chance(round(share * total), total)

    return Compromise(
        each=[chance(share) for share in front.probability(rows).tolist()],
        separately=chance(front.joint_probability(rows)),
        together=chance(front.joint_probability(joint)),
        joint=joint,
        order=order,
        loss=losses.max(axis=0)[order],
        hits=hits[:, order],
        hits_of_all=of_all[order],
    )


def concession(
    front: RandomFront,
    targets: Floats,
    share: float,
    firm: Mask | None = None,
    allowed: Mask | None = None,
) -> Concession | None:
    """The design that lets (T, M) `targets` stay furthest out, all met in `share` of the samples.

    Each moves back towards the reference by the same fraction, and then forward again in every
    limit that the design can spare. Constraints and the (T, M) `firm` limits never move. None if
    no easing will do.

    >>> from polar import Samples
    >>> front = RandomFront(Samples([[[1, 5], [3, 3], [5, 1]]], designs="abc"))
    >>> found = concession(front, np.array([[1, 5.0], [5, 2]]), 1)
    >>> found.design, found.targets.tolist()
    (1, [[3.0, 5.0], [5.0, 3.0]])
    """
    frame, values, designs = front._frame, front.samples._values, designs_of(front.samples)
    keep = np.broadcast_to(constraints(front) | (False if firm is None else firm), targets.shape)
    rays = (Ray.through(front, each, keep=kept) for each, kept in zip(targets, keep, strict=True))
    found = steadiest(front, np.min([ray.stretches(values) for ray in rays], 0), share, allowed)
    if found is None:
        return None
    signs, points = frame.orientation.signs, found[1]
    worst = (values[points] * signs).min(axis=0)
    moved = np.where(targets * signs > worst, eased(frame, worst * signs + 0.0), targets)
    design, joint = int(designs.owners[points[0]]), _strictest(front, moved)
    hits = int(meets(frame, values[designs.points(design)], joint).sum())
    return Concession(design, moved, joint, Chance(hits, int(designs.trials[design])))


def _strictest(front: RandomFront, targets: Floats) -> Floats:
    signs = front._frame.orientation.signs
    return np.asarray(np.fmax.reduce(targets * signs) * signs + 0.0)
