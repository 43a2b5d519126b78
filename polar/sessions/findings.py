"""The numbers for one question: small enough to keep, unlike the decision that they are from."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..base.arrays import Floats
from ..base.checks import InputError
from ..decide.chance import Chance
from ..decide.decision import Choice, Decision
from ..explore.axis_scale import Scale
from ..front import RandomFront
from .question import Question

Finder = Callable[[Question], "Findings"]


@dataclass(frozen=True, eq=False)
class Findings:
    """All but `scales` and `some` are about the question's design, or else the likeliest."""

    scales: list[Scale]
    some: Chance
    design: str
    chance: Chance | None
    """None if the design was seen once, or there is none."""
    met_once: bool | None
    """Whether a design that was seen once met the target."""
    typical: Floats
    bad_day: Floats
    bad_share: float
    inputs: dict[str, float | str]

    @classmethod
    def of(cls, question: Question, front: RandomFront) -> Self:
        decision = question.decision(front)
        choice = named(decision, question.design) if question.design else decision.likeliest
        once, blank = decision.designs.once, np.full(len(question.objectives), np.nan)
        return cls(
            scales=Scale.each_of(front),
            some=decision.some,
            design=choice.name if choice else "",
            chance=choice.chance if choice and not once else None,
            met_once=bool(choice.chance.hits) if choice and once else None,
            typical=decision.designs.assured(0.5)[choice.index].copy() if choice else blank,
            bad_day=decision.designs.assured(decision.bad_share)[choice.index].copy()
            if choice and not once
            else blank,
            bad_share=decision.bad_share,
            inputs=choice.inputs if choice else {},
        )


def named(decision: Decision, name: str) -> Choice:
    """The design with this name."""
    design = decision.designs.find(name)
    if design is None:
        noun = decision.front.samples._records.point_noun
        example = f' The first is "{decision.first.name}".' if decision.first else ""
        raise InputError(f'The data has no {noun} "{name}".{example}')
    return decision.choice(design)
