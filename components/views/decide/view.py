"""The three steps, with the plots between the second and the third."""

import numpy as np
from dash.development.base_component import Component

from polar.decide.decision import Choice, Decision
from polar.decide.limits import held_slice
from polar.lazy import cached_property

from ...controls import objective_pair, plot_card, plot_pair
from ...figures.fronts import Fronts
from ...figures.held import HeldTradeOff
from ...figures.plot import Plot, Table
from ...figures.reach import Reach
from ..view import View
from . import chances, designs, target
from .asked import choice_of, decision_of

_BAND = (0.05, 0.95)


class Decide(View):
    """Say what is needed, see whether it can be had, and pick a design."""

    path = "decide"
    title = "Decide"

    def layout(self) -> list[Component]:
        context = self.context
        trade_off = plot_card("held", "Trade-off", objective_pair(context.names))
        plots = plot_pair("reach", "Reach", trade_off, len(context.names))
        return [target.layout(context), chances.layout(context), plots, designs.layout(context)]

    def plots(self) -> dict[str, Plot]:
        context, decision, choice = self.context, self.decision, self.choice
        if not len(context.in_use._values):
            return {}
        axes, pair = context.axes, context.chosen()
        return {
            "reach": Reach(decision, choice, axes, context.style("reach")),
            "held": HeldTradeOff(self._held, decision, choice, axes, pair, context.style("held")),
        }

    def texts(self) -> dict[str, str]:
        context, decision = self.context, self.decision
        nothing = "" if len(context.in_use._values) else "Nothing is reached."
        others = np.delete(decision.target, context.chosen())
        held = "Others are free. " if len(others) else ""
        held = held if np.isnan(others).all() else "Others keep their limits. "
        return {
            **target.texts(context, decision),
            **chances.texts(context, decision, self.choice),
            "reach-guide": "How far each can go while the others keep their limits. Up is better.",
            "reach-empty": nothing,
            "held-guide": f"{held}Hollow dots miss the target. Click to move it.",
            "held-empty": nothing or self._no_curve(),
            "designs-guide": designs.guide(context, decision),
        }

    def parts(self) -> dict[str, list[Component]]:
        context, decision, choice = self.context, self.decision, self.choice
        return {
            "presets": target.presets(context, decision),
            "offer": chances.offer(context, decision, choice),
            "designs": designs.listing(context, decision, choice),
        }

    def controls(self) -> dict[str, object]:
        context, decision = self.context, self.decision
        shown: dict[str, object] = {"share": f"{decision.share:g}", "score": decision.ranking}
        if weights := target.weights(context, decision):
            shown["w"] = dict(zip(map(str, context.columns), weights, strict=True))
        return shown | {k: context.names[m] for k, m in zip("xy", context.chosen(), strict=True)}

    def shown(self) -> list[str]:
        return ["spread"] if self.decision.some.total > 1 else []

    def table(self, name: str) -> Table | None:
        if name == "designs":
            return designs.table(self.context, self.decision)
        return super().table(name)

    @cached_property
    def decision(self) -> Decision:
        return decision_of(self.context)

    @cached_property
    def choice(self) -> Choice | None:
        """The selected design."""
        return choice_of(self.context, self.decision)

    @cached_property
    def _held(self) -> Fronts:
        context, decision = self.context, self.decision
        section = held_slice(context.front, decision.target, context.chosen(), context.resolution)
        return Fronts(section, _BAND, decision.share, noun=context.sample_noun)

    def _no_curve(self) -> str:
        context = self.context
        for m in context.chosen():
            if context.axes[m].constant:
                return f"There is no trade-off, because {context.names[m]} never varies."
        if self._held.section.lengths.any():
            return ""
        return f"No {context.point_noun} both beats the reference and keeps the other limits."
