"""From the page's state to a decision, and back.

The keys are `target`, with a limit or "any" for each objective of the data set; `share`;
`score`; and `design`. Without a `target` there is a suggestion, which `limits.js` writes into the
state before a priority or a rule can move it.
"""

import math

import numpy as np

from polar import InputError
from polar.base.arrays import Floats
from polar.decide.decision import Choice, Decision, suggested
from polar.decide.ranking import RANKINGS

from ...page.context import Context
from ...page.state import State
from .narrowing import ranges_of

FREE = "any"


def decision_of(context: Context) -> Decision:
    """The target, the confidence and the ranking that the state asks for."""
    state = context.state
    share, ranking = state.number("share", 0.9, 0, 1), state.text("score", RANKINGS[0])
    if ranking not in RANKINGS:
        raise InputError(
            f'The link has "{ranking}" for "score". Make it one of: {", ".join(RANKINGS)}.'
        )
    weights = context.direction if state.text("w") else None
    if state.text("target"):
        parts = ["" if part == FREE else part for part in state.text("target").split(",")]
        places = [math.nan] * len(context.data.samples.names)
        target = np.array(State({"target": ",".join(parts)}).each("target", places))
        target = target[context.columns]
    else:
        target = suggested(context.front, weights, share, as_explored=state.flag("suggest"))
    return Decision(context.front, target, share, ranking, weights, ranges_of(context))


def choice_of(context: Context, decision: Decision) -> Choice | None:
    """The design that the state names, if it is in the data on show; or else the best."""
    name = context.state.text("design")
    design = decision.designs.find(name) if name else None
    return decision.first if design is None else decision.choice(design)


def aiming_at(context: Context, target: Floats) -> dict[int, str]:
    """The places of the state's `target` for these limits on the objectives in use."""
    return {
        column: FREE if math.isnan(limit) else repr(limit).removesuffix(".0")
        for column, limit in zip(context.columns, target.tolist(), strict=True)
    }
