"""A sentence for each missed limit, the picture of one of them, and who does better in its box.

The keys are `miss`, for the one that is drawn; `factor-x` and `factor-y`; `box`; and `versus`.
"""

from functools import partial

import numpy as np
import orjson
from dash import html
from dash.development.base_component import Component

from polar import internal
from polar.base.lazy import cached_property
from polar.base.words import count
from polar.decide.decision import Choice, Decision
from polar.decide.designs import designs_of
from polar.decide.failing import words
from polar.decide.failing.boxes import Box
from polar.decide.failing.causes import Cause, causes
from polar.decide.failing.failure import Failure, patterns
from polar.decide.failing.picture import Picture
from polar.decide.failing.rival import Contest
from polar.decide.failing.search import Pattern, searchable
from polar.decide.wording import titled

from ....figures.plot import Plot
from ....figures.style import shortened
from ....page.context import Context
from ....page.controls import aria, attributes, button, optional, part, plot_card, select, text
from ....page.view import View
from . import versus
from .plot import FactorPlot
from .state import FORGET, box_of, labels_of

_MOST_DOTS = 1_000


def layout(context: Context) -> list[Component]:
    """Nothing, if each design was seen once."""
    if designs_of(context.in_use).once:
        return []
    names = {name: shortened(name, 40) for name in searchable(context.data.samples.factors)}
    up, across = (
        select(f"{side} factor", f"factor-{key}", names, quiet=True, distinct="factors")
        for side, key in (("Vertical", "y"), ("Horizontal", "x"))
    )
    tools = [up, html.Span("against", className="muted"), across] if len(names) > 1 else []
    edges = html.Div(className="edges", disable_n_clicks=True, **attributes(place="edges"))
    sentences = [
        part("causes", look="causes"),
        part("failing", look="fails-about"),
        html.Span(hidden=True, **attributes(text="box")),
    ]
    picture = [plot_card("misses", "Factors", tools), edges, text("own-box", look="own")]
    plot = optional("factors", [*picture, part("forget")], look="factors")
    body = html.Div([html.Div(sentences, className="fails-words"), plot], className="fails-body")
    header = html.Header([html.H2(context.side.when_it_fails), text("fails-guide", look="guide")])
    return [html.Section([header, body], className="card fails", tabIndex=-1)]


class Card:
    """What the view sends for the card. In a drag it does nothing, unless there is an own box."""

    def __init__(self, view: View, decision: Decision, choice: Choice | None) -> None:
        self._view, self._context, self._decision = view, view.context, decision
        self._choice = None if decision.designs.once else choice
        state = view.context.state
        self._miss, self._comparing = state.text("miss"), state.flag("versus")
        self._pair = state.text("factor-x"), state.text("factor-y")

    def plots(self) -> dict[str, Plot]:
        context = self._context
        if not self._picture:
            return {}
        samples = context.front.samples
        return {"misses": FactorPlot(samples, self._picture, context.side, context.style("misses"))}

    def texts(self) -> dict[str, str]:
        context, own = self._context, ""
        if self._own is not None and self._cause:
            own = words.own_box(context.front, self._cause, self._own) if self._own else ""
        if self._view.dragging:
            return {"own-box": own} if own else {}
        picture, guide = self._picture, [f"Each mark is one {context.sample_noun}."]
        if picture:
            guide += ["Drag an edge of the box."] * bool(picture.box) + picture.remarks()
        name = titled(context.point_noun, self._choice.name) if self._choice else ""
        return {
            "fails-guide": shortened(name, 60),
            "own-box": own,
            "misses-finding": self._finding(own),
            "misses-guide": " ".join(guide),
            "box": orjson.dumps(picture and self._editable(picture)).decode(),
        }

    def parts(self) -> dict[str, list[Component]]:
        if designs_of(self._context.in_use).once:
            return {}
        found = self._found[self._place] if self._found and self._place is not None else None
        label = "Back to Polar’s box" if found and found.box else "Clear my box"
        forget = [] if self._own is None else [button(label, FORGET, look="link")]
        return {"causes": self._sentences(), "failing": self._about(), "forget": forget}

    def controls(self) -> dict[str, object]:
        picture = self._picture
        first = searchable(self._context.data.samples.factors)
        names = (picture.across.name, picture.up.name) if picture else first
        return dict(zip(("factor-x", "factor-y"), names, strict=False))

    def shown(self) -> list[str]:
        return ["factors"] if self._drawn else []

    def shortcut(self) -> list[Component]:
        """For the bar, since the card lies below the screen."""
        label = self._context.side.when_it_fails
        return [html.Button(label, className="link to-fails")] if self._causes else []

    @cached_property
    def _causes(self) -> list[Cause]:
        choice, decision = self._choice, self._decision
        return causes(decision.front, choice.index, decision.target) if choice else []

    @cached_property
    def _drawn(self) -> bool:
        return bool(self._causes and searchable(self._context.front.samples.factors))

    @cached_property
    def _found(self) -> list[Failure] | None:
        """One for each of the `_causes`; None until they are worked out."""
        front, wanted = self._decision.front, self._causes
        work = partial(patterns, front.samples.factors, wanted)
        # By the misses themselves, which many a change of the target leaves as they are.
        key = [np.packbits([each.missed, each.known]).tobytes().hex() for each in wanted]
        found = self._view.later("when it fails", work, _size, key=key) if self._drawn else work()
        if found is None:
            return None
        return [Failure(front, *each) for each in zip(wanted, found, strict=True)]

    @cached_property
    def _place(self) -> int | None:
        """Which cause is drawn: the state's, or else the first that has a box."""
        keys = list(map(self._key, self._causes))
        if self._miss in keys:
            return keys.index(self._miss)
        if not keys or self._view.dragging or self._found is None:
            return None
        return next((n for n, each in enumerate(self._found) if each.box), 0)

    @property
    def _cause(self) -> Cause | None:
        return None if self._place is None else self._causes[self._place]

    @cached_property
    def _own(self) -> Box | None:
        return box_of(self._context)

    @cached_property
    def _picture(self) -> Picture | None:
        if not (self._drawn and self._found and self._place is not None):
            return None
        factors = self._context.front.samples.factors
        box = self._found[self._place].box if self._own is None else self._own
        return Picture(factors, self._causes[self._place], box, _MOST_DOTS, self._pair)

    def _finding(self, own: str) -> str:
        """For the caption of a downloaded figure."""
        if not self._found or self._place is None:
            return ""
        if self._own is None:
            return str(self._found[self._place])
        return f"{words.event(self._context.front, self._causes[self._place])}. {own}"

    def _key(self, cause: Cause) -> str:
        """An objective keeps its place in the data set."""
        return cause.kind + ("" if cause.place is None else str(self._context.columns[cause.place]))

    def _sentences(self) -> list[Component]:
        context, found = self._context, self._found
        if not self._choice:
            return [html.P(f"No {context.point_noun} is selected.")]
        if not self._causes:
            among = count(self._choice.chance.total, context.sample_noun)
            return [html.P(f"In these {among}, it {context.side.never_fails}.")]
        if found is None:
            return [html.P(f"{words.event(context.front, each)}…") for each in self._causes]

        def sentence(failure: Failure, cause: Cause) -> Component:
            event = words.event(context.front, cause)
            return html.Span([html.B(event), str(failure).removeprefix(event)])

        pairs = list(zip(found, self._causes, strict=True))
        if not self._drawn or len(found) == 1:
            return [html.P(sentence(*each)) for each in pairs]
        return [
            html.Button(
                sentence(failure, cause),
                **aria(current=str(cause is self._cause).lower()),
                **attributes(set=orjson.dumps(FORGET | {"miss": self._key(cause)}).decode()),
            )
            for failure, cause in pairs
        ]

    def _about(self) -> list[Component]:
        context, picture, choice = self._context, self._picture, self._choice
        notes, more = [words.advice(context.front) if self._causes else ""], []
        if picture and choice and self._found and self._place is not None:
            found, first = self._found[self._place], [picture.across.name, picture.up.name]
            names = [n for n in dict.fromkeys([*first, *context.front.samples.factors]) if n]
            notes += [words.few(context.front, picture.cause, names)]
            if self._own is None:
                notes += [words.doubt(found.box, found.p_value)]
            if picture.box:
                contest = Contest.of(self._decision, choice, picture.box)
                more = versus.offer(context, contest, self._comparing)
        return [*(html.P(each, className="guide") for each in notes if each), *more]

    def _editable(self, picture: Picture) -> dict[str, object]:
        """For `box.page.mjs`: the factors that are drawn or limited, and their limits."""
        context = self._context
        every = list(internal.records(context.data.samples).factors)
        axes = [each for each in (picture.across, picture.up) if each.name]
        factors = [
            {
                "name": name,
                "place": every.index(name),
                "labels": labels_of(context, name),
                "limit": picture.box.get(name),
                "ends": next((each.ends for each in axes if each.name == name), None),
            }
            for name in dict.fromkeys([*(each.name for each in axes), *picture.box])
        ]
        return {"miss": self._key(picture.cause), "factors": factors, "axes": len(axes)}


def _size(found: list[Pattern]) -> int:
    return 1_000 * len(found)
