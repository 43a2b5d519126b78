"""The answer, the target beside its picture, the other designs, and when this one fails."""

import numpy as np
import orjson
from dash import Dash, html
from dash.development.base_component import Component

from polar import internal
from polar.base.lazy import cached_property
from polar.decide.decision import Choice, Decision, HeldPromises
from polar.decide.limits import held_slice
from polar.decide.promise import shares_designs
from polar.decide.wording import verdict
from polar.sessions.positions import Positions
from polar.sessions.session import Session

from ...figures.fronts import Fronts
from ...figures.plot import Plot, Table
from ...page.controls import attributes, objective_pair, plot_card
from ...page.empty_states import needs_points
from ...page.view import View
from ...services.container import Services
from ...services.library import legible
from ...storage import SESSION_KEY
from . import answer, designs, narrowing, target
from .failing import card as failing
from .session import positions, record, routes, shortlist
from .session.state import question_of, session_of
from .state import choice_of, decision_of
from .trade_off_plot import HeldTradeOff

_BAND = (0.05, 0.95)


class Decide(View):
    """Say what is needed, see whether it can be had, and pick a design."""

    path = "decide"
    title = "Decide"
    purpose = "Which design meets your target, and how sure is that?"
    sliders_do = "The sliders leave the target as it is, and break ties between designs."

    @classmethod
    def register(cls, app: Dash, services: Services) -> None:
        app.server.register_blueprint(routes.blueprint(services))

    def layout(self) -> list[Component]:
        context = self.context
        if self._barren:
            return [needs_points(context, self.path)]
        trade_off = plot_card("held", "Trade-off", objective_pair(context.names))
        session = self._session
        return [
            answer.layout(context),
            html.Div([target.layout(context), trade_off], className="aiming"),
            *(designs.layout(context), *failing.layout(context), shortlist.layout()),
            *(positions.layout(session), record.layout(session)),
            html.Span(hidden=True, **attributes(text="session")),
            shortlist.bar(),
        ]

    def plots(self) -> dict[str, Plot]:
        context, decision, choice = self.context, self.decision, self.choice
        if self._barren:
            return {}
        axes, pair = context.axes, context.chosen()
        everyone = [] if self.dragging else self._positions.people
        placed = [person for person in everyone if person.target is not None]
        style = context.style("held")
        plot = HeldTradeOff(self._held, self._promises, decision, choice, axes, pair, style, placed)
        return {"held": plot} | ({} if self.dragging else self._failing.plots())

    def texts(self) -> dict[str, str]:
        context, decision = self.context, self.decision
        if self._barren:
            return {"summary": verdict(decision)}
        others = np.delete(decision.target, [*context.chosen(), *np.flatnonzero(decision.settled)])
        held = "The others are free. " if len(others) else ""
        held = held if np.isnan(others).all() else "Curves keep the other limits. "
        side, free = context.side, np.isnan(decision.target[context.chosen()]).all()
        how = "Click to set limits." if free else "Drag the ring."
        texts = {
            **target.texts(context, decision),
            **answer.texts(decision, self.choice),
            **self._failing.texts(),
            "held-guide": f"{held}Hollow dots {side.miss}, in any objective. {how}",
            "held-empty": self._no_curve(),
        }
        if not self.dragging and (session := self._session):
            about = {"revision": len(session.edits), "title": legible(session.title)}
            texts["session"] = orjson.dumps(about).decode()
        return texts

    def parts(self) -> dict[str, list[Component]]:
        context, decision, choice = self.context, self.decision, self.choice
        if self._barren:
            return {}
        session = self._session
        shown = question_of(context, decision, choice.name if choice else "")
        return {
            "pinning": [*shortlist.pinning(context, session, shown), *self._failing.shortcut()],
            "shortlist": shortlist.listing(context, session, shown, decision),
            "people": positions.listing(context, session, self._positions, choice),
            "record": record.about(session),
            "history": record.history(session),
            "presets": target.presets(context, decision),
            "offer": answer.offer(context, decision, choice),
            "designs": designs.listing(context, decision, choice),
            **self._failing.parts(),
        }

    def controls(self) -> dict[str, object]:
        context, decision = self.context, self.decision
        shown: dict[str, object] = {"share": f"{decision.share:g}", "score": decision.ranking}
        shown |= narrowing.controls(context) | {"outcomes": context.state.text("outcomes")}
        shown |= self._failing.controls()
        return shown | {k: context.names[m] for k, m in zip("xy", context.chosen(), strict=True)}

    def shown(self) -> list[str]:
        session = self._session
        there = {
            "spread": self.decision.some.total > 1,
            "regret": designs.has_regret(self.decision),
            "session": session,
            "pins": session and session.shortlist,
        }
        return [name for name, present in there.items() if present] + self._failing.shown()

    def revision(self) -> int:
        key = self.context.data.key
        return (
            self.context.services.store.sessions.revision(key) if SESSION_KEY.fullmatch(key) else 0
        )

    def table(self, name: str) -> Table | None:
        if name == "designs":
            return designs.table(self.context, self.decision)
        if name == "shortlist" and self._session:
            return Table(*shortlist.of(self.context, self._session).sheet())
        return super().table(name)

    @cached_property
    def decision(self) -> Decision:
        return decision_of(self.context)

    @cached_property
    def choice(self) -> Choice | None:
        """The selected design."""
        return choice_of(self.context, self.decision)

    @cached_property
    def _failing(self) -> failing.Card:
        return failing.Card(self, self.decision, self.choice)

    @property
    def _barren(self) -> bool:
        return not len(internal.points(self.context.in_use))

    @cached_property
    def _session(self) -> Session | None:
        return session_of(self.context)

    @cached_property
    def _positions(self) -> Positions:
        return Positions(
            self._session.positions if self._session else [],
            self.context.front,
            share=self.decision.share,
            rules=self.context.rules,
            allowed=self.decision.allowed,
        )

    @cached_property
    def _promises(self) -> HeldPromises | None:
        context, decision, pair = self.context, self.decision, self.context.chosen()
        if not shares_designs(context.front):
            return None
        others = np.delete(decision.target, pair).tolist()
        return context.remember(
            ["held promises", pair, others, decision.share, decision.within],
            lambda: decision.promises(pair, self._held.section),
            lambda found: 4 * found.points.nbytes,
        )

    @cached_property
    def _held(self) -> Fronts:
        """Like `_promises`, it stays as it is while the target is dragged about the plot."""
        context, decision = self.context, self.decision
        front, pair, steps = context.front, context.chosen(), context.resolution

        def make() -> Fronts:
            section = held_slice(front, decision.target, pair, steps)
            return Fronts(section, _BAND, decision.share, noun=context.sample_noun)

        key = [
            "held fronts",
            pair,
            np.delete(decision.target, pair).tolist(),
            decision.share,
            steps,
        ]
        return context.remember(key, make, lambda found: 2 * found.section.lengths.nbytes)

    def _no_curve(self) -> str:
        context = self.context
        for m in context.chosen():
            if context.axes[m].constant:
                return f"There is no trade-off, because {context.names[m]} never varies."
        if self._held.section.lengths.any():
            return ""
        return f"No {context.point_noun} both beats the reference and keeps the other limits."
