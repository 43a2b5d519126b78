"""What one fixed design can be counted on for, at some priorities."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..base.arrays import Floats, Indices
from ..base.lazy import cached_property
from ..front import RandomFront
from ..kernels.committed import Commitment
from ..kernels.lengths import reciprocal
from ..surface import Surface
from .chance import Chance
from .designs import designs_of
from .outlook import RIVALS, Outlook, of_a_promise
from .targets import eased, meets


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
        points = outcomes.points(outcomes.leaders(needed, direction, RIVALS))
        inverses = np.tile(reciprocal(direction), (len(points), 1))
        own = outcomes.lengths(outcomes.columns(points), inverses, np.arange(len(points)))
        lengths = np.zeros((len(points), outcomes.total))
        scores = np.full((*lengths.shape, len(direction)), -np.inf)
        known = points >= 0
        places = np.nonzero(known)[0], designs_of(self.front.samples).samples_of(points[known])
        lengths[places] = own[known]
        scores[places] = outcomes.values(points[known]) * outcomes.frame.orientation.signs
        return of_a_promise(self.chance, lengths, scores, needed)

    @cached_property
    def _points(self) -> Indices:
        return np.asarray(self.commitment.outcomes.points(self.commitment.chosen[:1])[0])
