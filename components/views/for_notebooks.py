"""Decide's and Compare's figures, from a viewpoint that has no page around it."""

from collections.abc import Callable
from typing import NamedTuple

from polar import InputError
from polar.base.arrays import Floats
from polar.comparing.comparison import Comparison
from polar.decide import wording
from polar.decide.decision import Decision, suggested
from polar.decide.limits import held_slice
from polar.decide.promise import shares_designs
from polar.decide.ranking import RANKINGS

from ..figures.fronts import Fronts
from ..figures.plot import Plot
from ..page.panel import Host
from ..page.viewpoint import Viewpoint
from .compare import cards
from .compare.state import Study
from .decide.trade_off_plot import HeldTradeOff

COMPARED: dict[str, tuple[str, Callable[[Study], cards.Card]]] = {
    "difference": ("Difference", cards.difference),
    "ranking": ("Ranking", cards.ranking),
    "groups": ("Trade-off", cards.trade_off),
}
"""By kind of plot: its title, and what draws it."""


class Drawn(NamedTuple):
    title: str
    finding: str
    plot: Plot
    guide: str = ""


def decided(
    context: Viewpoint, target: Floats | None, design: object, share: float, *, weighted: bool
) -> Drawn:
    """One design's outcomes against a target; by default, the best against Decide's suggestion."""
    front, pair, weights = context.front, context.chosen(), context.direction if weighted else None
    target = suggested(front, weights, share, as_explored=True) if target is None else target
    decision = Decision(front, target, share, RANKINGS[0], weights)
    choice = decision.first
    if design is not None:
        if (found := decision.designs.find(str(design))) is None:
            raise InputError(f'No design "{design}". Take one from polar.recommend(…).designs.')
        choice = decision.choice(found)
    section = held_slice(front, decision.target, pair, context.resolution)
    fronts = Fronts(section, (0.05, 0.95), share, noun=context.sample_noun)
    promises = decision.promises(pair, section) if shares_designs(front) else None
    style = context.style("held")
    plot = HeldTradeOff(fronts, promises, decision, choice, context.axes, pair, style)
    finding = [wording.answer(decision, choice)] if choice else []
    limits = ", ".join(wording.asked(decision)) or "none"
    guide = f"Target: {limits}. Hollow dots {context.side.miss}, in any objective."
    return Drawn("Trade-off", " ".join([*finding, wording.verdict(decision)]), plot, guide)


def compared(host: Host, comparison: Comparison, kind: str) -> Drawn:
    study, (title, draw) = Study(host, comparison), COMPARED[kind]
    card = draw(study)
    if card.plot is None or card.empty:
        raise InputError(card.empty)
    of_two = kind == "difference" or len(study.labels) == 2
    verdict = study.test.verdict if of_two and study.test else comparison.verdict
    return Drawn(title, verdict, card.plot, f"{card.finding} {card.guide}".strip())
