"""Several people's targets at once, and the designs that serve the worst-served best."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Floats, Indices
from ..base.checks import as_rows
from ..front import RandomFront
from .chance import Chance
from .designs import designs_of
from .ranking import best_first, merits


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
    losses: Floats
    """(T, D) each design's expected loss for each target."""
    hits: Indices
    """(T, D) the number of samples in which each fixed design meets each target."""
    hits_of_all: Indices
    """(D,) the number in which it meets them all."""

    @property
    def loss(self) -> Floats:
        """(D,) the worst of each design's losses."""
        return np.asarray(self.losses.max(axis=0))


def compromise(front: RandomFront, targets: ArrayLike, *, score: str = "shortfall") -> Compromise:
    """Rank the designs by their worst loss over (T, M) `targets`; ties go to the least sum.

    >>> from polar import Samples
    >>> front = RandomFront(Samples([[[1, 5], [3, 3], [5, 1]]], designs="abc"))
    >>> found = compromise(front, [[1, 5], [5, 1]])
    >>> found.order, found.separately.value, found.together.value
    (array([1, 0, 2]), 1.0, 0.0)
    """
    rows = as_rows(targets, front.samples.names, "The targets")
    total, signs = len(front.samples), front._frame.orientation.signs
    found = [merits(front, target, score) for target in rows]
    losses = np.array([each.loss for each in found])
    hits, lengths = np.array([each.hits for each in found]), [each.length for each in found]
    order = best_first(losses.sum(axis=0), np.min(lengths, axis=0), hits.min(axis=0))
    order = order[np.argsort(losses.max(axis=0)[order], kind="stable")]
    designs, met = designs_of(front.samples), np.all([each.met for each in found], axis=0)
    joint = np.fmax.reduce(rows * signs) * signs

    def chance(share: float) -> Chance:
        return Chance(round(share * total), total)

    return Compromise(
        each=[chance(share) for share in front.probability(rows).tolist()],
        separately=chance(front.joint_probability(rows)),
        together=chance(front.joint_probability(joint)),
        joint=joint,
        order=order,
        losses=losses[:, order],
        hits=hits[:, order],
        hits_of_all=np.bincount(designs.owners[met], minlength=len(designs))[order],
    )
