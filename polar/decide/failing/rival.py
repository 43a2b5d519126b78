"""The design that does best inside a box, against the one that fails there."""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Floats, Indices, Mask
from ...base.words import count
from ...statistics.distribution import rank
from ..decision import Choice, Decision
from ..wording import titled
from .boxes import Box, inside


@dataclass(frozen=True, eq=False)
class Contest:
    """The allowed designs against the whole target, in the samples of one box."""

    decision: Decision
    choice: Choice
    within: Mask
    """(N,)"""
    hits: Indices
    """(D,) in how many of those each design meets the target."""

    @classmethod
    def of(cls, decision: Decision, choice: Choice, box: Box) -> "Contest":
        samples, designs = decision.front.samples, decision.designs
        within, met = (
            inside(box, samples.factors, len(samples)),
            np.flatnonzero(decision.merits.met),
        )
        owners = designs.owners[met[within[designs.samples_of(met)]]]
        return cls(decision, choice, within, np.bincount(owners, minlength=len(designs)))

    @property
    def rival(self) -> Choice | None:
        """The best there, with ties going by rank; None unless it beats the choice."""
        order = self.decision.order
        best = int(order[self.hits[order].argmax()]) if len(order) else self.choice.index
        return (
            self.decision.choice(best) if self.hits[best] > self.hits[self.choice.index] else None
        )

    def sentence(self) -> str:
        """Nothing in the worst case, where no design is recommended."""
        records, rival, own = self.decision.front.samples._records, self.rival, self.choice
        if (
            self.decision.front.worst_case
            or len(self.decision.designs) < 2
            or not self.within.any()
        ):
            return ""
        these = count(int(self.within.sum()), records.sample_noun)
        if not rival:
            return (
                f"No {records.point_noun} does better inside the box, where this one meets the "
                f"whole target in {self.hits[own.index]:,} of {these}."
            )
        return (
            f"{titled(records.point_noun, rival.name)} does best inside the box: it meets the "
            f"whole target in {self.hits[rival.index]:,} of those {these}, against this one’s "
            f"{self.hits[own.index]:,}. Over all {own.chance.total:,}, it is {rival.chance.hits:,} "
            f"against {own.chance.hits:,}."
        )

    def typical(self, choice: Choice) -> Floats:
        """(M,) what a design matches or betters in half of the box; NaN if too often infeasible."""
        objectives = self.decision.front.samples._records.objectives
        signs = np.array([-1 if each.maximised else 1 for each in objectives])
        costs = np.sort(signs * choice.outcomes[self.within[choice.samples]], axis=0)
        place = rank(0.5, max(int(self.within.sum()), 1))
        return np.asarray(signs * costs[place - 1] if place <= len(costs) else signs * np.nan)
