"""Uncertainty: how sure each point of the trade-off is. A map leads, and the rest unfolds."""

from dash import html
from dash.development.base_component import Component

from polar import internal
from polar.base.lazy import cached_property

from ...figures.plot import Plot, Table
from ...page.controls import fold, optional, plot_card, text
from ...page.empty_states import instead, needs, needs_points
from ...page.panel import Panel, Shown
from ...page.view import View
from .bands import Band, Certainty, Enough
from .hypervolumes import Ranked, Single
from .maps import Chance, Deviation
from .spread import Greatest, Together

_FOLDS: dict[str, tuple[str, list[type[Panel]]]] = {
    "straying": ("How far can one {noun} stray from the average?", [Deviation, Band]),
    "enough": ("Do I have enough samples?", [Certainty, Enough]),
    "places": ("Where is the uncertainty greatest?", [Greatest, Together]),
    "luck": ("Which {nouns} are the best and the worst?", [Ranked, Single]),
}
_NEEDS = (
    "A column such as run or scenario tells them apart. For one table with inputs, the "
    "Experiments view finds the uncertainty with a model."
)
_KEY = {
    "ring": "Your priorities",
    "contours": "Contours",
    "mean": "Mean",
    "median": "Median",
    "vorobev": "Vorob’ev",
}


class Uncertainty(View):
    """A panel is computed only while its fold is open."""

    path = "uncertainty"
    title = "Uncertainty"
    purpose = "How sure is the front, and where is it least sure?"

    def layout(self) -> list[Component]:
        context, lead = self.context, self._lead
        key = [
            html.Div([html.H3(name, className=uid), text(f"{uid}-key", look="guide")])
            for uid, name in _KEY.items()
        ]
        cards = [
            plot_card(lead.name, lead.title, lead.tools()),
            optional("key", key, look="card key"),
        ]
        folds = [
            fold(
                title.format(noun=context.sample_noun, nouns=context.sample_nouns),
                [_card(panel(self)) for panel in panels],
                key=name,
                look="card panels",
            )
            for name, (title, panels) in _FOLDS.items()
        ]
        look = "summary" if len(context.names) <= 6 else "summary long"
        lack = f"This view needs several {context.sample_nouns}, and there is only one."
        example = {"bulk-carrier": "Try the bulk carrier"}
        return [
            instead("no-points", needs_points(context, self.path)),
            instead("few", needs(context, self.path, lack, _NEEDS, example)),
            text("chance-finding", look=look),
            html.Div(cards, className="lead"),
            *folds,
        ]

    def plots(self) -> dict[str, Plot]:
        return {panel.name: shown.plot for panel, shown in self._content.items() if shown.plot}

    def texts(self) -> dict[str, str]:
        texts = self._lead.key() if "key" in self.shown() else {}
        for panel, (sentence, plot) in self._content.items():
            texts[f"{panel.name}-finding"] = sentence if plot or panel is self._lead else ""
            texts[f"{panel.name}-guide"] = panel.guide() if plot else ""
            texts[f"{panel.name}-empty"] = "" if plot else sentence
        if not self._content[self._lead].plot:
            texts["chance-empty"] = "There is nothing to map."
        return texts

    def controls(self) -> dict[str, object]:
        panels = [self._lead, *(each(self) for _, panels in _FOLDS.values() for each in panels)]
        return {key: value for panel in panels for key, value in panel.controls().items()}

    def shown(self) -> list[str]:
        samples = self.context.front.samples
        if not len(internal.points(samples)):
            return ["no-points"]
        if len(samples) < 2:
            return ["few"]
        return ["key"] if self._content[self._lead].plot else []

    def table(self, name: str) -> Table | None:
        plot = next((panel.shown().plot for panel in self._open if panel.name == name), None)
        return plot.table() if plot else None

    @cached_property
    def _lead(self) -> Chance:
        return Chance(self)

    @property
    def _open(self) -> list[Panel]:
        folds = (panels for name, (_, panels) in _FOLDS.items() if self.context.state.flag(name))
        return [self._lead, *(panel(self) for panels in folds for panel in panels)]

    @cached_property
    def _content(self) -> dict[Panel, Shown]:
        return {each: each.shown() for each in self._open if each.follows or not self.dragging}


def _card(panel: Panel) -> Component:
    card = plot_card(panel.name, panel.title, panel.tools())
    return html.Div(
        [text(f"{panel.name}-finding", look="summary finding"), card], className="panel"
    )
