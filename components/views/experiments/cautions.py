"""What the user should know before acting on the believed front."""

import numpy as np
from dash import html
from dash.development.base_component import Component

from polar import internal
from polar.base.words import count
from polar.problems.demonstrations import DEMONSTRATIONS
from polar.readers.errors import listed
from polar.surrogate.belief import Belief

from ...page.controls import button
from .state import Asked
from .steps import trial

_WORST_CASE = (
    "The worst points are not shown here: the model and its suggestions always look for the best "
    "trade-offs."
)
_LETTERS = 70
_SKEW = 10
"""How many times the least result the greatest must be, for a floor to be offered."""


def cautions(asked: Asked, belief: Belief | None) -> list[Component]:
    found = []
    if asked.context.worst_case:
        found.append(_notice(_WORST_CASE, button("Turn it off", {"worst": "", "ref": ""})))
    if isinstance(asked.study, str):
        meanwhile = "You can still add results below. A demonstration shows what a model gives."
        found.append(_notice(meanwhile, *map(trial, DEMONSTRATIONS)))
    if belief and belief.model.cautions:
        found.append(_notice(" ".join(_briefly(each, asked) for each in belief.model.cautions)))
    if belief and not asked.problem and (negative := _below_zero(asked, belief)):
        names = listed([asked.context.names[m] for m in negative])
        names = names if len(names) <= _LETTERS else count(len(negative), "objective")
        floors = {asked.context.columns[m]: "0" for m in negative}
        sentence = f"The model expects values below 0 in {names}, though no result has one."
        found.append(_notice(sentence, button("They cannot be below 0", {"floor": floors})))
    return found


def _briefly(warning: str, asked: Asked) -> str:
    """With a count in place of a long list of objectives. The accuracy table names them."""
    names = [name for name in asked.context.names if f" {name}," in warning]
    every = ", ".join(names)
    return (
        warning.replace(every, count(len(names), "objective")) if len(every) > _LETTERS else warning
    )


def _below_zero(asked: Asked, belief: Belief) -> list[int]:
    """The objectives that look like losses or times, and that most draws take below 0."""
    results = internal.points(asked.observed)
    if not len(results):
        return []
    low, high = results.min(axis=0), results.max(axis=0)

    def below() -> list[float]:
        drawn = internal.records(belief.draws).values.reshape(len(belief.draws), -1, len(low))
        return list((drawn < 0).any(axis=1).mean(axis=0))

    key = ["below 0", internal.records(belief.draws).digest]
    often = np.array(asked.context.services.cache.local(key, below, lambda _: 0)) > 0.5
    doubtful = (low > 0) & (high > _SKEW * low) & often
    return [m for m, each in enumerate(doubtful) if each]


def _notice(sentence: str, *remedies: Component) -> Component:
    return html.Div([html.P(sentence), *remedies], className="notice")
